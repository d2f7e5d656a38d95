//! Reading a PNG file.

use std::io::Cursor;

use crate::Result;

/// Red, green, blue and alpha.
pub(crate) type Pixel = [u8; 4];

/// Gives the width and height, and the pixels row by row.
pub(crate) fn decode(png: &[u8]) -> Result<((u32, u32), Vec<Pixel>)> {
    let unreadable = |cause| format!("it is not a PNG file: {cause}");
    let mut decoder = png::Decoder::new(Cursor::new(png));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().map_err(unreadable)?;
    let ((width, height), format) = (reader.info().size(), reader.output_color_type());
    if format != (png::ColorType::Rgba, png::BitDepth::Eight) {
        return Err(format!("its format is {format:?}, not 8-bit RGBA"));
    }
    let mut pixels = vec![[0; 4]; width as usize * height as usize];
    reader.next_frame(pixels.as_flattened_mut()).map_err(unreadable)?;
    Ok(((width, height), pixels))
}
