//! The methods that say how a view takes room.

use meanwhile_picture::kurbo::Insets;
use meanwhile_picture::{Affine, Size};

use super::{Align, Layout, View, usable};

impl View {
    /// Adds room around it: one length, or two for the sides and for above and below.
    pub fn padding(self, insets: impl Into<Insets>) -> Self {
        let Insets { x0, y0, x1, y1 } = insets.into();
        let insets = Insets::new(usable(x0), usable(y0), usable(x1), usable(y1));
        self.wrap(Layout::Padded(insets), |size| size + insets.size())
    }

    /// Transforms it, and its input with it. It takes the room of what that gives.
    ///
    /// A view that is only scaled can still be stretched. Any other keeps its natural size.
    pub fn transformed(self, transform: Affine) -> Self {
        let is_upright = transform.as_coeffs()[1..3] == [0.0, 0.0];
        let outer = |size: Size| transform.transform_rect_bbox(size.to_rect()).size().ceil();
        self.wrap(Layout::Transformed(transform), outer).edit(|node| {
            if !is_upright {
                (node.claim.width, node.claim.height) = (None, None);
            }
        })
    }

    /// Fixes its width.
    pub fn width(self, width: f64) -> Self {
        self.edit(|node| node.claim.width = Some(usable(width) as f32))
    }

    /// Fixes its height.
    pub fn height(self, height: f64) -> Self {
        self.edit(|node| node.claim.height = Some(usable(height) as f32))
    }

    /// Takes the room that is left in a row or column, or widens its column of a grid.
    pub fn grow(self) -> Self {
        self.grow_by(1.0)
    }

    /// Like [`grow`](Self::grow). Those that grow share the room in proportion to their weights.
    pub fn grow_by(self, weight: f64) -> Self {
        // Taffy leaves room over if the weights add up to less than 1.
        self.edit(|node| node.claim.grow = usable(weight) as f32 * 1024.0)
    }

    /// Where it lies across its row or column, in its row of a grid, or both ways in a stack.
    pub fn align(self, align: Align) -> Self {
        self.edit(|node| node.claim.align = Some(align))
    }

    /// How many columns of a grid it takes.
    pub fn span(self, columns: u16) -> Self {
        self.edit(|node| node.claim.more_columns = columns.saturating_sub(1))
    }

    /// The room between its children, which is 8 unless set.
    pub fn gap(self, gap: f64) -> Self {
        self.edit_inner(&|node| node.spacing.gap = usable(gap) as f32)
    }

    /// The [alignment](Self::align) of the children that have none of their own.
    pub fn align_items(self, align: Align) -> Self {
        self.edit_inner(&|node| node.spacing.align = Some(align))
    }

    /// Where the children lie along a row or column, if none grows.
    pub fn justify(self, align: Align) -> Self {
        self.edit_inner(&|node| node.spacing.justify = Some(align))
    }

    /// Goes on in a new row or column when the children do not fit.
    pub fn wrapping(self) -> Self {
        self.edit_inner(&|node| node.spacing.wraps = true)
    }
}
