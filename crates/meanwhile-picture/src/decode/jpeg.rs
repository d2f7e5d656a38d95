//! JPEG files.
//!
//! The decoder refuses some harmless slips that cameras and old programs make, and makes up pixels
//! where the data of a scan runs out. So it is given a copy of the file that allows for both.

use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::colors::{Samples, parse_profile};
use super::segments::{END_OF_IMAGE, START_OF_SCAN, Segment, Segments};
use super::{Source, Stored, exif};
use crate::{Image, ImageError};

const SEQUENTIAL: u8 = 0xc1;
const PROGRESSIVE: u8 = 0xc2;

/// The start of an image, and the mark of Motion JPEG, which lets the Huffman tables be left out.
const OPENING: &[u8] = b"\xff\xd8\xff\xe0\x00\x07AVI1\0";

/// Put after coded data. No Huffman code is all ones, so reading on into it is an error.
const TRIPWIRE: &[u8] = b"\xff\0\xff\0\xff\0\xff\0";

/// Each scan is a pass over the image, however few bytes it takes. Encoders make about ten.
const MAX_SCANS: usize = 256;

pub(super) fn decode(source: &mut dyn Source) -> Result<Stored, ImageError> {
    let mut file = Vec::new();
    source.read_to_end(&mut file).map_err(ImageError::damaged)?;
    let tidy = Tidy::new(&file)?;
    let frame = tidy.frame.as_ref().ok_or_else(|| ImageError::damaged("it has no header"))?;
    let has_inks = frame.components.len() == 4;
    // The size has been checked.
    let options = DecoderOptions::default()
        .set_max_width(usize::MAX)
        .set_max_height(usize::MAX)
        .set_strict_mode(true)
        .jpeg_set_max_scans(MAX_SCANS)
        .jpeg_set_out_colorspace(if has_inks { ColorSpace::CMYK } else { ColorSpace::RGB });
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(&tidy.bytes), options);
    let mut bytes = decoder.decode().map_err(|error| match error {
        DecodeErrors::FormatStatic("Missing samples") => {
            rare("its colours are sampled more finely than its brightness")
        }
        _ => ImageError::damaged(format!("cut short or corrupt: {error}")),
    })?;
    let samples = if has_inks {
        // A JPEG has 255 for no ink.
        bytes.iter_mut().for_each(|sample| *sample = !*sample);
        Samples::Cmyk(bytes)
    } else {
        Samples::from_channels(3, bytes)
    };
    let profile = parse_profile(decoder.icc_profile().as_deref())?;
    let exif = tidy.exif.map(Vec::from);
    Ok(Stored { width: frame.width, height: frame.height, samples, profile, exif })
}

fn rare(cause: impl std::fmt::Display) -> ImageError {
    ImageError::unsupported(cause, "save it again as an ordinary JPEG")
}

struct Frame<'a> {
    width: u32,
    height: u32,
    is_progressive: bool,
    /// For each its name, its sampling factors, and its table of quantisation.
    components: &'a [[u8; 3]],
}

impl<'a> Frame<'a> {
    fn new(marker: u8, body: &'a [u8]) -> Result<Self, ImageError> {
        let (&[bits, h1, h0, w1, w0, _], components) =
            body.split_first_chunk().ok_or_else(|| ImageError::damaged("its header is short"))?;
        let [width, height] = [[w1, w0], [h1, h0]].map(|side| u16::from_be_bytes(side).into());
        Image::check_size(width, height)?;
        let components = components.as_chunks::<3>().0;
        match (marker, bits, components.len()) {
            (0xc9.., ..) => Err(rare("it has arithmetic coding")),
            (0xc3.., ..) => Err(rare("it is a lossless or hierarchical JPEG")),
            _ if components.iter().any(|[_, factors, _]| factors >> 4 == 3) => {
                Err(rare("its colours are sampled in threes"))
            }
            (_, 8, 1 | 3 | 4) => {
                Ok(Self { width, height, is_progressive: marker == PROGRESSIVE, components })
            }
            (_, 8, count) => Err(rare(format!("it has {count} colour components"))),
            _ => Err(rare(format!("it has {bits} bits to a sample"))),
        }
    }
}

/// The copy for the decoder, and what was learnt in making it.
#[derive(Default)]
struct Tidy<'a> {
    bytes: Vec<u8>,
    frame: Option<Frame<'a>>,
    exif: Option<&'a [u8]>,
    /// The numbers of the parts of a colour profile so far.
    profile_parts: Vec<u8>,
    scans: usize,
    /// How many coefficients, of the 64 in each component, have had their last bit.
    finished: usize,
}

impl<'a> Tidy<'a> {
    fn new(file: &'a [u8]) -> Result<Self, ImageError> {
        let mut tidy = Self { bytes: OPENING.into(), ..Self::default() };
        let mut has_end = false;
        for segment in Segments::new(file) {
            match segment? {
                Segment { marker: END_OF_IMAGE, .. } => {
                    has_end = true;
                    break;
                }
                segment => tidy.add(segment)?,
            }
        }
        let needed = tidy.frame.as_ref().map_or(1, |frame| 64 * frame.components.len());
        if !has_end && tidy.finished < needed {
            return Err(ImageError::damaged("it is cut short"));
        }
        tidy.bytes.extend([0xff, END_OF_IMAGE]);
        Ok(tidy)
    }

    fn add(&mut self, Segment { marker, body, coded }: Segment<'a>) -> Result<(), ImageError> {
        match (marker, body) {
            (_, None) if coded.is_some() => self.bytes.extend([0xff, marker]),
            (0xc0..=0xc3 | 0xc5..=0xc7 | 0xc9..=0xcb | 0xcd..=0xcf, Some(body)) => {
                self.frame = Some(Frame::new(marker, body)?);
                // Baseline files often use more tables than they are allowed.
                self.write(marker.max(SEQUENTIAL), body);
            }
            (START_OF_SCAN, Some(body)) => self.add_scan(body)?,
            (0xdb, Some(body)) => self.write(marker, &without_zero_steps(body)),
            // Huffman tables, and the interval of restarts.
            (0xc4 | 0xdd, Some(body)) => self.write(marker, body),
            (0xe0, Some(body)) if body.starts_with(b"JFIF\0") => self.write(marker, body),
            (0xe1, Some(body)) => self.exif = self.exif.or(body.strip_prefix(exif::SIGNATURE)),
            // Some editors add a second profile, and the decoder would then take neither.
            (0xe2, Some(body))
                if let Some(&[part, ..]) = body.strip_prefix(b"ICC_PROFILE\0")
                    && !self.profile_parts.contains(&part) =>
            {
                self.profile_parts.push(part);
                self.write(marker, body);
            }
            (0xee, Some(body)) if body.starts_with(b"Adobe") => self.write(marker, body),
            _ => {}
        }
        if let Some(coded) = coded {
            self.bytes.extend_from_slice(coded);
            self.bytes.extend_from_slice(TRIPWIRE);
        }
        Ok(())
    }

    fn add_scan(&mut self, body: &[u8]) -> Result<(), ImageError> {
        let (Some(frame), Some((components @ &[count, _, ..], &part))) =
            (&self.frame, body.split_last_chunk())
        else {
            return Err(ImageError::damaged("a scan has no header"));
        };
        self.scans += 1;
        if self.scans > MAX_SCANS {
            return Err(rare(format!("it has over {MAX_SCANS} scans")));
        }
        // A sequential scan has all bits of all coefficients, whatever it says.
        let part @ [first, last, bits] = if frame.is_progressive { part } else { [0, 63, 0] };
        if bits & 0xf == 0 {
            self.finished += usize::from(count) * (first..=last).len();
        }
        self.write(START_OF_SCAN, &[components, &part].concat());
        Ok(())
    }

    fn write(&mut self, marker: u8, body: &[u8]) {
        self.bytes.extend([0xff, marker]);
        self.bytes.extend((body.len() as u16 + 2).to_be_bytes());
        self.bytes.extend_from_slice(body);
    }
}

/// Tables of quantisation with 1 for each 0. No coefficient can have been divided by 0, so it
/// stands only for those that are not used.
fn without_zero_steps(tables: &[u8]) -> Vec<u8> {
    let mut tables = tables.to_vec();
    let mut rest = &mut tables[..];
    while let [kind, after @ ..] = rest {
        let width = if *kind >> 4 == 0 { 1 } else { 2 };
        let steps;
        (steps, rest) = after.split_at_mut(after.len().min(64 * width));
        for step in steps.chunks_exact_mut(width).filter(|step| step.iter().all(|&byte| byte == 0))
        {
            step[width - 1] = 1;
        }
    }
    tables
}
