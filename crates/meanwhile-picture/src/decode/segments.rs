//! Splitting a JPEG file into its segments.

use std::ops::RangeInclusive;

use crate::ImageError;

pub(super) const END_OF_IMAGE: u8 = 0xd9;
pub(super) const START_OF_SCAN: u8 = 0xda;
const RESTARTS: RangeInclusive<u8> = 0xd0..=0xd7;

pub(super) struct Segment<'a> {
    pub(super) marker: u8,
    /// What its length covers. `None` for a marker that stands alone.
    pub(super) body: Option<&'a [u8]>,
    /// The coded pixels that follow the start of a scan, or a restart within one.
    pub(super) coded: Option<&'a [u8]>,
}

/// Holds what is left of the file. Stray bytes between segments are passed over, as libjpeg does.
pub(super) struct Segments<'a> {
    rest: &'a [u8],
    is_in_scan: bool,
}

impl<'a> Segments<'a> {
    pub(super) fn new(file: &'a [u8]) -> Self {
        Self { rest: file, is_in_scan: false }
    }

    /// Goes to the next marker or the end, and gives the bytes on the way there.
    fn skip_to_marker(&mut self) -> &'a [u8] {
        let is_marker = |pair: &[u8]| pair[0] == 0xff && !matches!(pair[1], 0 | 0xff);
        let at = self.rest.windows(2).position(is_marker).unwrap_or(self.rest.len());
        let mut skipped;
        (skipped, self.rest) = self.rest.split_at(at);
        // A marker may be padded with more of its first byte.
        while let [before @ .., 0xff] = skipped {
            skipped = before;
        }
        skipped
    }

    fn body(&mut self) -> Option<&'a [u8]> {
        let (&length, rest) = self.rest.split_first_chunk()?;
        let body;
        (body, self.rest) =
            rest.split_at_checked(u16::from_be_bytes(length).saturating_sub(2).into())?;
        Some(body)
    }
}

impl<'a> Iterator for Segments<'a> {
    type Item = Result<Segment<'a>, ImageError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.skip_to_marker();
        let (&[_, marker], rest) = self.rest.split_first_chunk()?;
        self.rest = rest;
        let stands_alone = matches!(marker, 0x01 | 0xd0..=END_OF_IMAGE);
        let body = if stands_alone { None } else { self.body() };
        if body.is_none() && !stands_alone {
            return Some(Err(ImageError::damaged("it is cut short")));
        }
        self.is_in_scan = marker == START_OF_SCAN || self.is_in_scan && RESTARTS.contains(&marker);
        let coded = self.is_in_scan.then(|| self.skip_to_marker());
        Some(Ok(Segment { marker, body, coded }))
    }
}
