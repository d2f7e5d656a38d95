//! Finding the orientation in a block of EXIF.

use image::metadata::Orientation;

/// What the block begins with in a JPEG. Some programs put it into other formats too.
pub(super) const SIGNATURE: &[u8] = b"Exif\0\0";

const ORIENTATION: u32 = 0x112;

/// The standard asks for one number of two bytes, but some cameras write it wider or twice.
pub(super) fn orientation(block: &[u8]) -> Option<Orientation> {
    let block = block.strip_prefix(SIGNATURE).unwrap_or(block);
    let is_big_endian = match block.first_chunk()? {
        b"MM\0*" => true,
        b"II*\0" => false,
        _ => return None,
    };
    let number = |bytes: &[u8]| {
        let push = |number: u32, byte: &u8| number << 8 | u32::from(*byte);
        if is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
    };
    let directory = block.get(number(block.get(4..8)?) as usize..)?;
    let (count, entries) = directory.split_at_checked(2)?;
    // Each has a tag, a type, a count and a value.
    let mut entries = entries.as_chunks::<12>().0.iter().take(number(count) as usize);
    let entry = entries.find(|entry| number(&entry[..2]) == ORIENTATION)?;
    let width = match number(&entry[2..4]) {
        1 | 6 => 1,
        3 | 8 => 2,
        4 | 9 => 4,
        _ => return None,
    };
    Orientation::from_exif(number(&entry[8..8 + width]).try_into().ok()?)
}
