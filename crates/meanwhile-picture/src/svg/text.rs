//! Text in SVG.

use kurbo::Affine;
use peniko::Color;
use skrifa::attribute::Style;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider, Tag};
use unicode_bidi::{BidiClass, bidi_class};

use super::markup::{self, Escaped, Matrix};
use crate::canvas::GlyphRun;

/// A viewer shapes the text again, perhaps in another font, so it is told how long it must be.
pub(super) fn element(run: &GlyphRun, transform: Affine, color: Color) -> String {
    let font = FontRef::from_index(run.font.data.data(), run.font.index).ok();
    format!(
        "<text{}{}{} font-size=\"{}\" textLength=\"{}\" xml:space=\"preserve\">{}</text>",
        Matrix(transform),
        markup::color("fill", "fill-opacity", color),
        font.map(|font| font_attributes(&font, &run.variations)).unwrap_or_default(),
        run.size,
        run.advance,
        content(run),
    )
}

/// A viewer sees a run without the rest of its paragraph, so it must not work out the order itself.
fn content(run: &GlyphRun) -> String {
    // Half of a pair of these would upset the order.
    let text =
        run.text.replace(|it| matches!(it, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'), "");
    let goes_left = |it| matches!(bidi_class(it), BidiClass::R | BidiClass::AL | BidiClass::AN);
    if !run.is_rtl && !text.contains(goes_left) {
        return Escaped(&text).to_string();
    }
    // On the `text` element, a direction would also move the anchor, but only in some viewers.
    let direction = if run.is_rtl { "rtl" } else { "ltr" };
    format!(
        "<tspan direction=\"{direction}\" unicode-bidi=\"bidi-override\">{}</tspan>",
        Escaped(&text)
    )
}

fn font_attributes(font: &FontRef<'_>, variations: &[i16]) -> String {
    let names = [StringId::TYPOGRAPHIC_FAMILY_NAME, StringId::FAMILY_NAME];
    let name = names.into_iter().find_map(|id| font.localized_strings(id).english_or_first());
    // The name is inside a CSS string, which these would end or escape.
    let name: String =
        name.iter().flat_map(|name| name.chars()).filter(|c| !"'\\".contains(*c)).collect();
    let slant =
        if font.attributes().style == Style::Normal { "" } else { " font-style=\"italic\"" };
    format!(
        " font-family=\"'{}', sans-serif\" font-weight=\"{}\"{slant}",
        Escaped(&name),
        weight(font, variations).round(),
    )
}

/// A variable font's weight is found from its place on the axis, to the nearest that CSS names.
fn weight(font: &FontRef<'_>, variations: &[i16]) -> f32 {
    let axes = font.axes();
    let on_axis = axes.get_by_tag(Tag::new(b"wght")).and_then(|axis| {
        let place = i32::from(*variations.get(axis.index())?);
        let miss = |weight: &u16| {
            let location = axes.location([("wght", f32::from(*weight))]);
            (i32::from(location.coords()[axis.index()].to_bits()) - place).abs()
        };
        [400, 500, 300, 600, 200, 700, 100, 800, 900].into_iter().min_by_key(miss)
    });
    on_axis.map_or(font.attributes().weight.value(), f32::from)
}
