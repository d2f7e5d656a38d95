//! What Meanwhile's other crates need of this one. It is outside the compatibility promise: any
//! release may change or remove it.

use kurbo::Rect;
pub use parley;
use parley::{FontContext, Layout, LayoutContext};
use peniko::Color;

use crate::Picture;
pub use crate::brush::displayable;
use crate::node::Kind;
pub use crate::replacement::{Replacement, is_same};
pub use crate::shader::unpremultiply;
pub use crate::snap::Snapped;
pub use crate::stack::Layers;
use crate::text::{Shaper, Text};

/// Lends out the calling thread's fonts, for laying out text with parley itself, as an editor does.
///
/// # Panics
///
/// If `shape` makes a picture of text, which needs the same fonts.
pub fn lend_fonts<T>(shape: impl FnOnce(&mut FontContext, &mut LayoutContext<()>) -> T) -> T {
    Shaper::with(|shaper| shape(&mut shaper.fonts, &mut shaper.layouts))
}

/// `text`, as it was laid out with [`lend_fonts`]. Glyphs far outside `visible` are left out, and
/// the rest is not clipped.
pub fn text_layout(text: &str, layout: &Layout<()>, visible: Rect, color: Color) -> Picture {
    let text = Text::excerpt(text, layout, visible, color);
    text.map_or_else(Picture::empty, |(text, bounds)| Picture::new(bounds, Kind::Text(text)))
}
