//! What the picture of `consumer/main.rs` must be.

use crate::Result;
use crate::pixels::{Pixel, decode};

const SIZE: (u32, u32) = (800, 600);
/// Above this row is the line of help, and below it every pixel is known.
const HELP_BOTTOM: u32 = 60;
const WHITE: Pixel = [255; 4];

/// A red box over a yellow one. A third has been deleted.
fn expected(x: u32, y: u32) -> Pixel {
    match (x, y) {
        (200..400, 200..400) => [255, 99, 71, 255],
        (100..300, 100..300) => [255, 215, 0, 255],
        _ => WHITE,
    }
}

pub(super) fn check(png: &[u8]) -> Result {
    let (size, pixels) = decode(png)?;
    if size != SIZE {
        return Err(format!("its size is {size:?}, not {SIZE:?}"));
    }
    let (help, boxes) = pixels.split_at((HELP_BOTTOM * SIZE.0) as usize);
    for (&found, (x, y)) in boxes.iter().zip(places(HELP_BOTTOM)) {
        if found != expected(x, y) {
            return Err(format!("the pixel at ({x}, {y}) is {found:?}, not {:?}", expected(x, y)));
        }
    }
    match help.iter().filter(|&&pixel| pixel != WHITE).count() {
        1_000..10_000 => Ok(()),
        inked => Err(format!("the line of help has {inked} pixels of ink, so it is not text")),
    }
}

fn places(first_row: u32) -> impl Iterator<Item = (u32, u32)> {
    (first_row..SIZE.1).flat_map(|y| (0..SIZE.0).map(move |x| (x, y)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check_drawing(color: impl Fn(u32, u32) -> Pixel) -> Result {
        let mut png = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, SIZE.0, SIZE.1);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::NoCompression);
        let pixels: Vec<_> = places(0).map(|(x, y)| color(x, y)).collect();
        encoder.write_header().unwrap().write_image_data(pixels.as_flattened()).unwrap();
        check(&png)
    }

    #[test]
    fn one_wrong_pixel_or_missing_text_fails() {
        let right = |x, y| if (20..23).contains(&y) { [0, 0, 0, 255] } else { expected(x, y) };
        assert_eq!(check_drawing(right), Ok(()));
        let holed = |x, y| if (x, y) == (399, 399) { WHITE } else { right(x, y) };
        assert!(check_drawing(holed).unwrap_err().contains("(399, 399)"));
        assert!(check_drawing(expected).unwrap_err().contains("0 pixels of ink"));
        assert!(check(b"GIF89a").unwrap_err().contains("not a PNG"));
    }
}
