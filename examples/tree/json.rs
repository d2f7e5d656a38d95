//! JSON as entries. It is taken apart one level at a time, so that members keep their order and
//! their duplicates, numbers keep their digits, and nesting has no limit.

use std::fmt;

use serde::de::{Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::entry::{Entry, shorten};

pub(crate) fn document(bytes: &[u8]) -> Result<Vec<Entry>, String> {
    let text = decode(bytes)?;
    let value: &RawValue =
        serde_json::from_str(text.trim_start_matches('\u{FEFF}')).map_err(malformed)?;
    if value.get().starts_with(['{', '[']) {
        members(value)
    } else {
        Ok(vec![Entry::leaf(value.get())])
    }
}

/// Without a byte-order mark, zero bytes show the encoding, as JSON begins with ASCII (RFC 4627).
fn decode(bytes: &[u8]) -> Result<String, String> {
    let refusal = |encoding| format!("not valid {encoding}: save the file as UTF-8");
    let utf16 = |unit: fn([u8; 2]) -> u16| match bytes.as_chunks() {
        (pairs, []) => {
            char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
        }
        _ => None,
    };
    match bytes {
        [0, 0, ..] | [_, _, 0, 0, ..] => Err(refusal("UTF-8 or UTF-16".into())),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(u16::from_be_bytes).ok_or(refusal("UTF-16".into())),
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(u16::from_le_bytes).ok_or(refusal("UTF-16".into())),
        _ => str::from_utf8(bytes).map(String::from).map_err(|cause| {
            let lines = bytes[..cause.valid_up_to()].split(|&byte| byte == b'\n');
            refusal(format!("UTF-8 at line {}", lines.count()))
        }),
    }
}

fn members(value: &RawValue) -> Result<Vec<Entry>, String> {
    value.deserialize_any(Members).map_err(malformed)
}

fn member(name: &str, value: Box<RawValue>) -> Entry {
    let (name, text) = (shorten(name, 40), value.get());
    match text.as_bytes() {
        [b'{', ..] => Entry::parent(&format!("{name} {{}}"), move || members(&value)),
        [b'[', ..] => Entry::parent(&format!("{name} []"), move || members(&value)),
        _ => match serde_json::from_str::<String>(text) {
            Ok(string) => Entry::leaf(&format!("{name}: \"{string}\"")),
            Err(_) => Entry::leaf(&format!("{name}: {text}")),
        },
    }
}

fn malformed(cause: serde_json::Error) -> String {
    format!("malformed JSON: {cause}")
}

struct Members;

impl<'de> Visitor<'de> for Members {
    type Value = Vec<Entry>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Vec<Entry>, A::Error> {
        let mut entries = Vec::new();
        while let Some((name, value)) = object.next_entry::<String, _>()? {
            entries.push(member(&name, value));
        }
        Ok(entries)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut array: A) -> Result<Vec<Entry>, A::Error> {
        let mut entries = Vec::new();
        while let Some(value) = array.next_element()? {
            entries.push(member(&entries.len().to_string(), value));
        }
        Ok(entries)
    }
}
