//! GIF files.

use gif::{ColorOutput, DecodeOptions};

use super::colors::{Samples, parse_profile};
use super::{Source, Stored};
use crate::{Image, ImageError};

/// The first frame, in its place on a transparent screen.
pub(super) fn decode(source: &mut dyn Source) -> Result<Stored, ImageError> {
    let mut options = DecodeOptions::new();
    options.set_color_output(ColorOutput::Indexed);
    options.allow_unknown_blocks(true);
    let mut decoder = options.read_info(source).map_err(ImageError::damaged)?;
    let frame = decoder.next_frame_info().map_err(ImageError::damaged)?.cloned();
    let frame = frame.filter(|frame| frame.width > 0 && frame.height > 0);
    let frame = frame.ok_or_else(|| ImageError::damaged("it has no frame"))?;

    // As in browsers, the screen grows to hold a frame that reaches beyond it.
    let side = |screen: u16, start: u16, length: u16| {
        u32::from(screen).max(u32::from(start) + u32::from(length))
    };
    let width = side(decoder.width(), frame.left, frame.width);
    let height = side(decoder.height(), frame.top, frame.height);
    Image::check_size(width, height)?;

    let palette = decoder.palette().map_err(ImageError::damaged)?.as_chunks().0;
    let mut colors = [None; 256];
    for (color, &[red, green, blue]) in colors.iter_mut().zip(palette) {
        *color = Some([red, green, blue, u8::MAX]);
    }
    if let Some(index) = frame.transparent {
        colors[usize::from(index)] = Some([0; 4]);
    }
    let mut indices = vec![0; decoder.buffer_size()];
    decoder.read_into_buffer(&mut indices).map_err(ImageError::damaged)?;

    let mut screen = vec![[0; 4]; width as usize * height as usize];
    let rows = screen.chunks_mut(width as usize).skip(frame.top.into());
    for (row, indices) in rows.zip(indices.chunks(frame.width.into())) {
        for (pixel, &index) in row[frame.left.into()..].iter_mut().zip(indices) {
            *pixel = colors[usize::from(index)]
                .ok_or_else(|| ImageError::damaged("a pixel's colour is not in the palette"))?;
        }
    }
    let profile = parse_profile(decoder.icc_profile())?;
    let samples = Samples::Rgba(screen.into_flattened());
    Ok(Stored { width, height, samples, profile, exif: None })
}
