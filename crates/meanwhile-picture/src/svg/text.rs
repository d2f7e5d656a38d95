//! Text in SVG.

use kurbo::Affine;
use peniko::Color;
use skrifa::attribute::Style;
use skrifa::string::StringId;
use skrifa::{FontRef, MetadataProvider, Tag};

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
        Escaped(run.text.trim_end_matches(['\n', '\r'])),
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
