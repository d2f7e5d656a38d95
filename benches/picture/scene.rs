//! Text over an image, and the lens on it.

use meanwhile_picture::{Image, Lens, Picture, Point, TextStyle, profile};
use meanwhile_render::Viewport;

pub(crate) const VIEWPORT: Viewport = Viewport::new(1600, 1000);
pub(crate) const CENTER: Point = Point::new(800.0, 500.0);
pub(crate) const RIM: u32 = 200;

/// Round and Gaussian, as in the paper.
pub(crate) fn lens(magnification: f64) -> Lens {
    Lens::new(CENTER, 100.0, RIM.into()).profile(profile::gaussian).magnification(magnification)
}

/// Both fill the viewport, the image at one pixel to a pixel.
pub(crate) fn text_over_image() -> Picture {
    let (width, height) = (VIEWPORT.width(), VIEWPORT.height());
    let pixel = |at: u32| {
        let (x, y) = (f64::from(at % width), f64::from(at / width));
        let ripple = |phase: f64| (190.0 + 60.0 * phase.sin()) as u8;
        [ripple(x / 23.0), ripple(y / 17.0), ripple(x.hypot(y) / 9.0), 255]
    };
    let pixels = (0..width * height).flat_map(pixel).collect();
    let image = Image::from_rgba(width, height, pixels).unwrap();
    let prose = "A lens shows one part in detail, and also how that part fits into the whole. ";
    let text = Picture::text(prose.repeat(90), TextStyle::new(20.0).wrap(width.into()));
    assert!(text.bounds().height() >= height.into());
    text.over(Picture::image(image))
}
