//! Emoji that their font holds as PNG files. As text, librsvg draws those in one colour.

use base64::Engine;
use kurbo::{Affine, Vec2};
use skrifa::bitmap::{BitmapData, BitmapFormat, BitmapGlyph, BitmapStrikes};
use skrifa::instance::Size;
use skrifa::{FontRef, GlyphId};

use super::Document;
use super::markup::Matrix;
use crate::canvas::GlyphRun;

/// The identity of a font's file, the font's index in that, and a glyph.
pub(super) type GlyphKey = (u64, u32, u32);

impl Document {
    /// Shows a run as an image, and says whether it could.
    pub(super) fn emoji(&mut self, run: &GlyphRun, transform: Affine) -> bool {
        let [glyph] = run.glyphs[..] else { return false };
        let Some(bitmap @ BitmapGlyph { data: BitmapData::Png(png), width, height, .. }) =
            largest_bitmap(run, glyph.id)
        else {
            return false;
        };
        let key = (run.font.data.id(), run.font.index, glyph.id);
        let id = self.emoji.get(&key).copied().unwrap_or_else(|| {
            let (id, data) = (self.new_id(), base64::engine::general_purpose::STANDARD.encode(png));
            self.line(format!(
                "<defs><image id=\"m{id}\" width=\"{width}\" height=\"{height}\" \
                 xlink:href=\"data:image/png;base64,{data}\"/></defs>"
            ));
            self.emoji.insert(key, id);
            id
        });
        let corner = Vec2::new(bitmap.inner_bearing_x.into(), (-bitmap.inner_bearing_y).into());
        let [across, down] = [bitmap.ppem_x, bitmap.ppem_y].map(|em| f64::from(run.size / em));
        let placement = Affine::translate(corner)
            .then_scale_non_uniform(across, down)
            .then_translate(Vec2::new(glyph.x.into(), glyph.y.into()));
        self.line(format!("<use xlink:href=\"#m{id}\"{}/>", Matrix(transform * placement)));
        true
    }
}

/// Apple's format is left out, because its tables do not say where Apple's own emoji go.
fn largest_bitmap(run: &GlyphRun, glyph: u32) -> Option<BitmapGlyph<'_>> {
    let font = FontRef::from_index(run.font.data.data(), run.font.index).ok()?;
    let strikes = BitmapStrikes::with_format(&font, BitmapFormat::Cbdt)?;
    let bitmap = strikes.glyph_for_size(Size::unscaled(), GlyphId::new(glyph))?;
    (bitmap.ppem_x > 0.0 && bitmap.ppem_y > 0.0).then_some(bitmap)
}
