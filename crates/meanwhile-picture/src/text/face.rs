//! One font, and what is asked of it before it is used.

use fontique::{CharmapIndex, QueryFont};
use parley_engine::shape::{CharCluster, Coverage};
use parley_engine::{AnalysisDataSources, FontData, FontInstance};
use skrifa::instance::{LocationRef, Size};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, MetadataProvider};

pub(super) struct Face {
    pub(super) font: FontInstance,
    charmap: CharmapIndex,
    pub(super) has_color: bool,
    /// Whether it has all the printable ASCII characters.
    pub(super) has_ascii: bool,
    /// The width of a space, in ems.
    pub(super) space: f64,
}

impl Face {
    /// `None` if the font cannot be read.
    pub(super) fn new(found: &QueryFont) -> Option<Self> {
        let file = FontRef::from_index(found.blob.data(), found.index).ok()?;
        let charmap = found.charmap()?;
        let widths = file.glyph_metrics(Size::new(1024.0), LocationRef::default());
        let space = charmap.map(' ').and_then(|glyph| widths.advance_width(glyph.into()));
        Some(Self {
            font: FontInstance {
                font: FontData::new(found.blob.clone(), found.index),
                synthesis: found.synthesis,
            },
            charmap: found.charmap_index,
            has_color: has_color(&file),
            has_ascii: (' '..='~').all(|it| charmap.map(it).is_some_and(|glyph| glyph != 0)),
            space: space.filter(|&width| width > 0.0).map_or(0.25, |it| f64::from(it) / 1024.0),
        })
    }

    /// Such a font has digits, `#` and a space too, but only as parts of emoji.
    pub(super) fn is_only_emoji(&self) -> bool {
        self.has_color && !self.has_ascii
    }

    pub(super) fn coverage(&self, grapheme: &mut CharCluster) -> Coverage {
        let Some(charmap) = self.charmap.charmap(self.font.font.data.data()) else {
            return Coverage::NONE;
        };
        let has = |character| charmap.map(character).is_some_and(|glyph| glyph != 0);
        grapheme.calculate_coverage(has, &AnalysisDataSources::new())
    }
}

/// Whether a font has glyphs that are more than an outline.
pub(super) fn has_color(font: &FontRef<'_>) -> bool {
    font.colr().is_ok() || font.cbdt().is_ok() || font.sbix().is_ok()
}
