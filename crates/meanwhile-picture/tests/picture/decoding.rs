//! The JPEG files were made with `convert`: 16×8 pixels, red beside blue, or plain grey.

use meanwhile_picture::{Image, ImageError};
use png::{BitDepth, ColorType};

use crate::magick::pixels;

const JPEG: &[u8] = include_bytes!("images/color.jpg");

fn png(width: u32, color: ColorType, depth: BitDepth, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, 1);
    encoder.set_color(color);
    encoder.set_depth(depth);
    if color == ColorType::Indexed {
        encoder.set_palette(&[0, 0, 0, 9, 8, 7][..]);
    }
    encoder.write_header().unwrap().write_image_data(data).unwrap();
    bytes
}

#[test]
fn every_kind_of_png_becomes_rgba() {
    let cases: [(_, _, &[u8], _); 6] = [
        (ColorType::Rgba, BitDepth::Eight, &[1, 2, 3, 4], [1, 2, 3, 4]),
        (ColorType::Rgb, BitDepth::Eight, &[1, 2, 3], [1, 2, 3, 255]),
        (ColorType::Rgb, BitDepth::Sixteen, &[1, 0, 2, 0, 3, 0], [1, 2, 3, 255]),
        (ColorType::Grayscale, BitDepth::One, &[0x80], [255; 4]),
        (ColorType::GrayscaleAlpha, BitDepth::Eight, &[5, 6], [5, 5, 5, 6]),
        (ColorType::Indexed, BitDepth::Eight, &[1], [9, 8, 7, 255]),
    ];
    for (color, depth, data, expected) in cases {
        assert_eq!(pixels(Image::decode(&png(1, color, depth, data)).unwrap()), expected);
    }
}

#[test]
fn every_kind_of_jpeg_is_loaded() {
    let (red, blue, gray) = ([200, 50, 20, 255], [20, 50, 200, 255], [128, 128, 128, 255]);
    for (name, ends) in [("color", [red, blue]), ("progressive", [red, blue]), ("gray", [gray; 2])]
    {
        let path = format!("{}/tests/picture/images/{name}.jpg", env!("CARGO_MANIFEST_DIR"));
        let found = pixels(Image::load(path).unwrap());
        assert_eq!(found.len(), 16 * 8 * 4);
        let mut pairs = found[..4].iter().chain(&found[60..64]).zip(ends.as_flattened());
        assert!(pairs.all(|(a, b)| a.abs_diff(*b) < 6), "{name}: {:?}", &found[..64]);
    }
}

#[test]
fn an_oversized_image_is_refused_from_its_header() {
    let wide = png(65_536, ColorType::Grayscale, BitDepth::One, &[0; 8192]);
    assert!(matches!(
        Image::decode(&wide[..40]),
        Err(ImageError::Size { width: 65_536, height: 1, .. })
    ));

    let mut huge = JPEG.to_vec();
    let frame = huge.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
    huge[frame + 5..frame + 9].fill(0xf0);
    assert!(matches!(
        Image::decode(&huge),
        Err(ImageError::Size { width: 0xf0f0, height: 0xf0f0, .. })
    ));
}

#[test]
fn a_damaged_file_is_an_error_and_never_a_panic() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for whole in [&png(9, ColorType::Rgb, BitDepth::Eight, &[7; 27]), JPEG] {
        for length in 4..whole.len() - 16 {
            let result = Image::decode(&whole[..length]);
            assert!(matches!(result, Err(ImageError::Damaged { .. })), "cut to {length}");
        }
        let mut refused = 0;
        for _ in 0..200 {
            let mut bytes = whole.to_vec();
            bytes[rng.usize(..whole.len())] ^= rng.u8(1..16);
            refused += usize::from(Image::decode(&bytes).is_err());
        }
        assert!(refused > 20);
    }
    assert!(matches!(Image::decode(&[]), Err(ImageError::Format)));
    let missing = Image::load("no/such.png").unwrap_err().to_string();
    assert!(missing.contains("cannot read the image no/such.png"), "{missing}");
}
