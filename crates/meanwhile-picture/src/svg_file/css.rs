//! Writing a document's CSS again, in the part of the language that usvg reads.
//!
//! usvg drops a rule whose selector it does not know, and the rest of a block after a declaration
//! that it cannot read, without a word. Here those are put plainly, left out if they draw nothing,
//! or refused.

use std::ops::Range;

use roxmltree::{Document, Node};
use simplecss::{DeclarationTokenizer, Selector};

use super::xml::SVG;
use super::{cannot_draw, links_out};
use crate::ImageError;

/// The time to read a style sheet grows with the square of its length, so a long one is cut up.
const SHEET_BYTES: usize = 2048;

/// What the names of properties begin with that do nothing in a still picture. A variable matters
/// only where it is used.
const IDLE_PROPERTIES: [&str; 7] =
    ["-", "animation", "transition", "cursor", "pointer-events", "user-select", "will-change"];

/// A selector with one of these matches nothing in a still picture.
const IDLE_SELECTORS: [&str; 7] =
    ["::", ":before", ":after", ":hover", ":focus", ":active", ":target"];

/// The text of the document, with nothing changed but its styles.
pub(super) fn rewrite(document: &Document<'_>) -> Result<String, ImageError> {
    let (source, mut text, mut copied) = (document.input_text(), String::new(), 0);
    for element in document.descendants().filter(Node::is_element) {
        for (old, new) in edits(element)? {
            // What is inside a `<style>` has gone with it.
            if old.start >= copied {
                text.extend([&source[copied..old.start], &new]);
                copied = old.end;
            }
        }
    }
    Ok(text + &source[copied..])
}

/// In the order of the text.
fn edits(element: Node<'_, '_>) -> Result<Vec<(Range<usize>, String)>, ImageError> {
    if element.tag_name().name() == "style" {
        let is_css = |kind: &str| kind.is_empty() || kind.eq_ignore_ascii_case("text/css");
        let texts = element.children().filter(Node::is_text).filter_map(|node| node.text());
        let css: String = texts.filter(|_| element.attribute("type").is_none_or(is_css)).collect();
        let tag = |sheet: &String| format!("<style xmlns='{SVG}'>{}</style>", escaped(sheet));
        return Ok(vec![(element.range(), sheets(&css)?.iter().map(tag).collect())]);
    }
    let mut edits = Vec::new();
    for attribute in element.attributes().filter(|it| it.namespace().is_none()) {
        let (name, old) = (attribute.name(), attribute.value());
        let new = match name {
            "style" => declarations(&without_comments(old))?,
            _ => color_keyword(name, old).unwrap_or(old).into(),
        };
        if new != old {
            edits.push((attribute.range(), format!("{name}=\"{}\"", escaped(&new))));
        }
    }
    Ok(edits)
}

/// There is at least one. `@media`, `@font-face` and the like are left out, as librsvg does.
fn sheets(css: &str) -> Result<Vec<String>, ImageError> {
    let css = without_comments(css);
    let (mut rest, mut sheets, mut sheet) = (css.trim_start(), Vec::new(), String::new());
    while !rest.is_empty() {
        let (head, end, after) = until(rest, if rest.starts_with('@') { b"{;" } else { b"{" });
        let (block, _, after) =
            if end == Some(b'{') { until(after, b"}") } else { ("", end, after) };
        rest = after.trim_start();
        if let Some(link) = head.strip_prefix("@import") {
            return Err(links_out(link.trim()));
        } else if !head.starts_with('@') {
            sheet += &rule(head, block)?;
        }
        if sheet.len() > SHEET_BYTES {
            sheets.push(std::mem::take(&mut sheet));
        }
    }
    sheets.push(sheet);
    Ok(sheets)
}

fn rule(selectors: &str, block: &str) -> Result<String, ImageError> {
    let (block, mut kept) = (declarations(block)?, Vec::new());
    for selector in split(selectors, b',').filter(|_| !block.is_empty()) {
        if Selector::parse(selector).is_some() {
            kept.push(selector);
        } else if selector.contains(":not(")
            || !IDLE_SELECTORS.iter().any(|idle| selector.contains(idle))
        {
            return Err(cannot_draw(format!("the CSS selector `{selector:.100}`")));
        }
    }
    Ok(if kept.is_empty() { String::new() } else { format!("{}{{{block}}}", kept.join(",")) })
}

fn declarations(block: &str) -> Result<String, ImageError> {
    let mut kept = Vec::new();
    for (name, value) in split(block, b';').filter_map(|it| it.split_once(':')) {
        let name = name.trim().to_ascii_lowercase();
        if IDLE_PROPERTIES.iter().any(|idle| name.starts_with(idle)) {
            continue;
        }
        let (value, mark, _) = until(value, b"!");
        let value = match (color_keyword(&name, value), until(value, b"/")) {
            (Some(keyword), _) => keyword.into(),
            // The height of a line means nothing in SVG.
            (_, (size, Some(_), after)) if name == "font" => {
                format!("{} {}", size.trim(), until(after.trim(), b" \t\r\n").2.trim())
            }
            _ => value.trim().into(),
        };
        let declaration = format!("{name}:{value}{}", mark.map_or("", |_| "!important"));
        if DeclarationTokenizer::from(&*declaration).next().is_some_and(|it| it.value == value) {
            kept.push(declaration);
        } else if value.contains(['(', '{']) || name.contains('{') {
            // Anything else is a slip, which every viewer passes over.
            return Err(cannot_draw(format!("`{name:.100}: {value:.100}`")));
        }
    }
    Ok(kept.join(";"))
}

/// usvg takes these in only one spelling, or in none.
fn color_keyword(name: &str, value: &str) -> Option<&'static str> {
    let spellings =
        [("currentcolor", "currentColor"), ("none", "none"), ("rebeccapurple", "#663399")];
    let (_, known) = spellings.iter().find(|(word, _)| value.trim().eq_ignore_ascii_case(word))?;
    matches!(name, "fill" | "stroke" | "color" | "stop-color").then_some(known)
}

/// The parts that are not blank.
fn split(mut rest: &str, separator: u8) -> impl Iterator<Item = &str> {
    let parts = std::iter::from_fn(move || {
        let (part, _, after) = (!rest.is_empty()).then(|| until(rest, &[separator]))?;
        rest = after;
        Some(part.trim())
    });
    parts.filter(|part| !part.is_empty())
}

/// The first of `ends` that is outside strings and brackets, with what is before and after it.
fn until<'a>(css: &'a str, ends: &[u8]) -> (&'a str, Option<u8>, &'a str) {
    let (mut at, mut depth) = (0, 0usize);
    while let Some(&byte) = css.as_bytes().get(at) {
        match byte {
            _ if depth == 0 && ends.contains(&byte) => {
                return (&css[..at], Some(byte), &css[at + 1..]);
            }
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += token_length(&css.as_bytes()[at..]);
    }
    (css, None, "")
}

fn without_comments(mut css: &str) -> String {
    let (mut plain, mut at) = (String::new(), 0);
    while let Some(rest @ [_, ..]) = css.as_bytes().get(at..) {
        if rest.starts_with(b"/*") {
            plain += &css[..at];
            (css, at) = (css[at + 2..].split_once("*/").map_or("", |(_, after)| after), 0);
        } else {
            at += token_length(rest);
        }
    }
    plain + css
}

/// That of the string or escape that some CSS begins with, or else 1.
fn token_length(css: &[u8]) -> usize {
    match css[0] {
        b'\\' => 2,
        quote @ (b'"' | b'\'') => {
            let mut at = 1;
            while let Some(&byte) = css.get(at).filter(|&&byte| byte != quote && byte != b'\n') {
                at += if byte == b'\\' { 2 } else { 1 };
            }
            at + 1
        }
        _ => 1,
    }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
