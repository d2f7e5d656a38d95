//! A stream as lines of text, however an editor saved it.

use std::io::{self, BufReader, Bytes, Chain, Cursor, Read};

/// The most bytes that a line may have in UTF-8, and the most code units in UTF-16.
pub(super) const LONGEST_LINE: usize = 4 << 20;

pub(super) struct Lines {
    bytes: Bytes<BufReader<Rejoined>>,
    encoding: Encoding,
    follows_return: bool,
    /// That of the line that was read last.
    pub(super) number: u64,
}

/// The bytes that showed the encoding, and the rest.
type Rejoined = Chain<Cursor<Vec<u8>>, Box<dyn Read>>;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

pub(super) struct Line {
    pub(super) text: String,
    /// False for a last line with no line break.
    pub(super) is_closed: bool,
}

pub(super) enum Fault {
    Io(io::Error),
    TooLong,
    Encoding,
}

impl Lines {
    pub(super) fn new(mut stream: Box<dyn Read>) -> io::Result<Self> {
        let mut start = Vec::new();
        stream.by_ref().take(2).read_to_end(&mut start)?;
        // With no mark, the first character is ASCII, and its zero byte shows the order.
        let encoding = match start[..] {
            [0xFF, 0xFE] | [1..=0x7F, 0] => Encoding::Utf16(u16::from_le_bytes),
            [0xFE, 0xFF] | [0, 1..=0x7F] => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Utf8,
        };
        let bytes = BufReader::new(Cursor::new(start).chain(stream)).bytes();
        Ok(Self { bytes, encoding, follows_return: false, number: 0 })
    }

    /// The next line that is not blank, trimmed.
    pub(super) fn next(&mut self) -> Result<Option<Line>, Fault> {
        // A crash can leave zeros at the end of a file.
        let is_padding = |it: char| it.is_whitespace() || matches!(it, '\u{FEFF}' | '\0' | '\x1A');
        loop {
            self.number += 1;
            let (units, is_closed) = self.units()?;
            let text = self.decode(&units, is_closed).ok_or(Fault::Encoding)?;
            match text.trim_matches(is_padding) {
                "" if is_closed => {}
                "" => return Ok(None),
                text => return Ok(Some(Line { text: text.into(), is_closed })),
            }
        }
    }

    fn units(&mut self) -> Result<(Vec<u16>, bool), Fault> {
        let mut units = Vec::new();
        while let Some(unit) = self.unit().transpose().map_err(Fault::Io)? {
            let follows_return = std::mem::replace(&mut self.follows_return, unit == 0x0D);
            match unit {
                0x0A if follows_return => {}
                0x0A | 0x0D => return Ok((units, true)),
                _ if units.len() == LONGEST_LINE => return Err(Fault::TooLong),
                _ => units.push(unit),
            }
        }
        Ok((units, false))
    }

    fn unit(&mut self) -> Option<io::Result<u16>> {
        let first = self.bytes.next()?;
        Some(match (self.encoding, first) {
            (Encoding::Utf16(join), Ok(first)) => self.bytes.next()?.map(|it| join([first, it])),
            (_, first) => first.map(u16::from),
        })
    }

    /// A line that is not closed may stop half-way through a character.
    fn decode(&self, units: &[u16], is_closed: bool) -> Option<String> {
        match self.encoding {
            Encoding::Utf8 => {
                let bytes: Vec<_> = units.iter().map(|&unit| unit as u8).collect();
                let whole = match str::from_utf8(&bytes) {
                    Err(error) if !is_closed && error.error_len().is_none() => error.valid_up_to(),
                    _ => bytes.len(),
                };
                str::from_utf8(&bytes[..whole]).ok().map(String::from)
            }
            Encoding::Utf16(_) => match units {
                [whole @ .., 0xD800..0xDC00] if !is_closed => String::from_utf16(whole).ok(),
                _ => String::from_utf16(units).ok(),
            },
        }
    }
}
