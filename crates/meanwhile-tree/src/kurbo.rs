//! Conversions to and from the geometry that pictures use.

use crate::{Extent, Rect};

/// ```
/// use kurbo::{Rect, Size};
///
/// let layout = meanwhile_tree::Tidy::new().lay_out(0, |_| [], |_| Size::new(8.0, 2.0))?;
/// assert_eq!(Rect::from(layout.bounds()), Rect::new(-4.0, 0.0, 4.0, 2.0));
/// # Ok::<(), meanwhile_tree::LayoutError>(())
/// ```
impl From<Rect> for kurbo::Rect {
    fn from(rect: Rect) -> Self {
        Self::new(rect.x, rect.y, rect.right(), rect.bottom())
    }
}

impl From<kurbo::Size> for Extent {
    fn from(size: kurbo::Size) -> Self {
        Self::new(size.width, size.height)
    }
}
