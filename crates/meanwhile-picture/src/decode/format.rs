//! Telling a file's format from its first bytes.

use crate::ImageError;
use crate::image::NOT_A_FORMAT;

pub(super) enum Format {
    Png,
    Jpeg,
    Gif,
    WebP,
    Bmp,
}

impl Format {
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        let has = |at, signature| has(start, at, signature);
        // A text can begin with these two's letters, so they count only with a header after them.
        let is_gif = (has(0, b"GIF87a") || has(0, b"GIF89a")) && start.len() >= 13;
        let is_bmp = has(0, b"BM") && has(15, &[0; 3]);
        let signs = [
            (has(0, b"\x89PNG"), Self::Png),
            (has(0, b"\xff\xd8"), Self::Jpeg),
            (is_gif, Self::Gif),
            (has(0, b"RIFF") && has(8, b"WEBP"), Self::WebP),
            (is_bmp, Self::Bmp),
        ];
        signs.into_iter().find_map(|(matches, format)| matches.then_some(format))
    }
}

/// Formats that people take for images, with the place and bytes of their signatures.
const OTHERS: [(&str, usize, &[u8]); 14] = [
    ("TIFF", 0, b"II*\0"),
    ("TIFF", 0, b"MM\0*"),
    ("AVIF", 4, b"ftypavi"),
    ("HEIF", 4, b"ftyphe"),
    ("HEIF", 4, b"ftypmif1"),
    ("JPEG XL", 0, b"\xff\x0a"),
    ("JPEG XL", 4, b"JXL "),
    ("JPEG 2000", 4, b"jP  "),
    ("ICO", 0, b"\0\0\x01\0"),
    ("Photoshop", 0, b"8BPS"),
    ("OpenEXR", 0, b"v/1\x01"),
    ("QOI", 0, b"qoif"),
    ("PDF", 0, b"%PDF"),
    ("Netpbm", 0, b"P6\n"),
];

/// The error for a file that has no [`Format`].
pub(super) fn refusal(start: &[u8]) -> ImageError {
    let other = OTHERS.iter().find(|&&(_, at, signature)| has(start, at, signature));
    let text = String::from_utf8_lossy(start);
    let is_svg = text.contains("<svg") && !text.contains("<html");
    let (name, way_out) = match other {
        Some(&(name, ..)) => (name, "convert it to one of those"),
        None if is_svg => ("SVG", "use `Picture::load_svg`, which the feature `svg` adds"),
        None => return ImageError::Format,
    };
    ImageError::unsupported(format!("its format is {name}, which is {NOT_A_FORMAT}"), way_out)
}

fn has(bytes: &[u8], at: usize, signature: &[u8]) -> bool {
    bytes.get(at..).is_some_and(|rest| rest.starts_with(signature))
}
