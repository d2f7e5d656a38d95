//! The limits of vello that it does not check itself. Beyond them it panics, or draws something
//! wrong and reports success.

use std::collections::HashMap;

use vello::Scene;
use vello::low_level::vello_encoding::{DrawTag, Encoding, Patch};

use crate::Viewport;

/// Facts about each draw share a buffer of 2¹⁸ words with the bins that draws are sorted into.
const MAX_DRAW_WORDS: u64 = 3 << 16;

/// More segments than this overflow the buffer of lines anyway.
const MAX_SEGMENTS: usize = 1 << 21;

/// Glyphs become segments only later, so they are counted at a generous average.
const SEGMENTS_PER_GLYPH: usize = 32;

/// Clips and layers are matched up by 256 workgroups of 256, on a stack of 256.
const MAX_CLIP_EDGES: u32 = 256 * 256;
const MAX_CLIP_DEPTH: i32 = 250;

/// Each gradient is a row of one texture.
const MAX_GRADIENTS: usize = 2048;

/// Each tile of 16×16 pixels takes 64 of 2²³ command words before anything is drawn.
const MAX_TILES: u32 = (1 << 23) / 64 - 1;

/// Images share an atlas of 8192×8192 with those of the last two scenes, so more than a quarter of it
/// is not worth a try. Less may [find no room](super::atlas) either.
const MAX_IMAGE_AREA: u64 = 4096 * 4096;

/// Whether vello can be given the scene.
pub(super) fn admits(scene: &Scene, viewport: Viewport) -> bool {
    let encoding = scene.encoding();
    let resources = &encoding.resources;
    let gradients = resources.patches.iter().filter(|patch| matches!(patch, Patch::Ramp { .. }));
    let draw_words: u64 = encoding.draw_tags.iter().map(|tag| u64::from(tag.info_size())).sum();
    viewport.width.div_ceil(16) * viewport.height.div_ceil(16) <= MAX_TILES
        && draw_words <= MAX_DRAW_WORDS
        && encoding.path_tags.len() + resources.glyphs.len() * SEGMENTS_PER_GLYPH <= MAX_SEGMENTS
        && encoding.n_clips <= MAX_CLIP_EDGES
        && clip_depth(encoding) <= MAX_CLIP_DEPTH
        && gradients.count() <= MAX_GRADIENTS
        && image_area(encoding) <= MAX_IMAGE_AREA
}

fn image_area(encoding: &Encoding) -> u64 {
    let areas = encoding.resources.patches.iter().filter_map(|patch| match patch {
        Patch::Image { image, .. } => {
            Some((image.data.id(), u64::from(image.width) * u64::from(image.height)))
        }
        _ => None,
    });
    areas.collect::<HashMap<_, _>>().into_values().sum()
}

fn clip_depth(encoding: &Encoding) -> i32 {
    let depths = encoding.draw_tags.iter().scan(0, |depth, &tag| {
        *depth += i32::from(tag == DrawTag::BEGIN_CLIP) - i32::from(tag == DrawTag::END_CLIP);
        Some(*depth)
    });
    depths.max().unwrap_or(0)
}
