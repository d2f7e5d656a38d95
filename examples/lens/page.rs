//! What lies still under the lens.

use meanwhile::picture::ImageError;
use meanwhile::prelude::*;

const HELP: &str = "Wheel: magnification    N: next norm    P: next profile";
const PROSE: &str = "A magnifying glass hides what lies just around the thing that it shows. This \
    lens squeezes all of that into its rim, so that nothing is lost. Letters are bent while they \
    are still curves, and only then turned into pixels, so they are sharp however far you go. ";

pub(crate) fn page(image: Image) -> Picture {
    let fit = (380.0 / image.size().width).min(510.0 / image.size().height);
    let text =
        |size, times| Picture::text(PROSE.repeat(times), TextStyle::new(size).serif().wrap(360.0));
    Picture::stack([
        Picture::text(HELP, TextStyle::new(14.0).color(colors::DIM_GRAY)).translate((20.0, 36.0)),
        text(15.0, 2).translate((20.0, 70.0)),
        text(7.0, 4).translate((20.0, 330.0)),
        text(3.0, 20).translate((20.0, 470.0)),
        Picture::image(image).scale(fit).translate((400.0, 70.0)),
    ])
}

/// A Julia set.
pub(crate) fn fractal() -> Result<Image, ImageError> {
    let (width, height) = (570, 765);
    let pixel = |at: u32| {
        let (mut re, mut im) =
            (f64::from(at / width) / 255.0 - 1.5, f64::from(at % width) / 255.0 - 1.1);
        let mut steps = 0u8;
        while steps < 60 && re * re + im * im < 4.0 {
            (re, im, steps) = (re * re - im * im - 0.8, 2.0 * re * im + 0.156, steps + 1);
        }
        [15 + steps * 4, 40 + steps * 3, 110 + steps, 255]
    };
    Image::from_rgba(width, height, (0..width * height).flat_map(pixel).collect())
}
