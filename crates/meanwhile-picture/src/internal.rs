//! What Meanwhile's other crates need of this one. It is outside the compatibility promise: any
//! release may change or remove it.

pub use crate::brush::displayable;
pub use crate::replacement::{Replacement, is_same};
pub use crate::shader::unpremultiply;
pub use crate::snap::Snapped;
pub use crate::stack::Layers;
pub use crate::text::{Direction, Grapheme, TextLayout, TextLine, paragraph_around};
