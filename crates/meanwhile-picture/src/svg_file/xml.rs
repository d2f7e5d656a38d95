//! From the bytes of an SVG file to its XML.

use std::borrow::Cow;

use roxmltree::{Document, Node, ParsingOptions};

use super::too_much;
use crate::ImageError;

pub(super) const MAX_BYTES: usize = 64 << 20;

/// Elements, with the text and comments between them.
const MAX_NODES: u32 = 2_000_000;

pub(super) const SVG: &str = "http://www.w3.org/2000/svg";
const XLINK: &str = "http://www.w3.org/1999/xlink";

pub(super) fn text(bytes: &[u8]) -> Result<Cow<'_, str>, ImageError> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        Ok(String::from_utf16_lossy(&units).into())
    };
    match bytes {
        _ if bytes.len() > MAX_BYTES => {
            Err(too_much(format!("it is over {} MiB", MAX_BYTES >> 20)))
        }
        [0x1f, 0x8b, ..] => Err(ImageError::unsupported("it is compressed", "unpack it with gzip")),
        [0xff, 0xfe, ..] | [b'<', 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, b'<', ..] => utf16(u16::from_be_bytes),
        _ => match (str::from_utf8(bytes), declared_encoding(bytes).as_deref()) {
            (_, Some("iso-8859-1" | "latin1")) => {
                Ok(bytes.iter().copied().map(char::from).collect())
            }
            (Ok(text), _) => Ok(text.into()),
            // Stray bytes are mostly in comments, and in text they show as U+FFFD.
            (_, None | Some("utf-8")) => Ok(String::from_utf8_lossy(bytes)),
            (_, Some(other)) => {
                Err(ImageError::unsupported(format!("its encoding is {other}"), "save it as UTF-8"))
            }
        },
    }
}

/// In lower case.
fn declared_encoding(bytes: &[u8]) -> Option<String> {
    let declaration = bytes.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let (_, rest) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
    Some(rest.split(['"', '\'']).nth(1)?.to_lowercase())
}

pub(super) fn parse(text: &str) -> Result<Document<'_>, ImageError> {
    check_entities(text)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..Default::default() };
    let text = text.trim_start_matches(['\u{feff}', ' ', '\t', '\r', '\n']);
    let document = Document::parse_with_options(text, options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => too_much(format!("it has over {MAX_NODES} nodes")),
        _ => ImageError::damaged(format!("it is not well-formed XML: {error}")),
    })?;
    match document.root_element() {
        root if name(root) == Some("svg") => Ok(document),
        root => Err(ImageError::damaged(format!("its root is {:?}, not SVG's", root.tag_name()))),
    }
}

/// Illustrator abbreviates with entities, so they are allowed, but not to multiply a file's size.
fn check_entities(text: &str) -> Result<(), ImageError> {
    let mut longest = 0;
    for (at, _) in text.match_indices("<!ENTITY") {
        let Some(quote) = text[at..].find(['"', '\'']).map(|found| at + found) else { break };
        let value = text[quote + 1..].split(&text[quote..=quote]).next().unwrap_or_default();
        if value.contains(['&', '<']) || text[at + 1..quote].contains('<') {
            return Err(too_much("it has an XML entity that holds markup or other entities"));
        }
        longest = value.len().max(longest);
    }
    if longest.saturating_mul(text.matches('&').count()) > MAX_BYTES {
        return Err(too_much(format!("its XML entities come to over {} MiB", MAX_BYTES >> 20)));
    }
    Ok(())
}

/// `None` for all but SVG's own elements. Editors add many others.
pub(super) fn name<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    let tag = node.tag_name();
    (node.is_element() && matches!(tag.namespace(), None | Some(SVG))).then(|| tag.name())
}

pub(super) fn href<'a>(element: Node<'a, '_>) -> Option<&'a str> {
    let in_namespace = |namespace| {
        let mut attributes = element.attributes();
        attributes.find(|it| it.name() == "href" && it.namespace() == namespace)
    };
    in_namespace(None).or_else(|| in_namespace(Some(XLINK))).map(|href| href.value().trim())
}
