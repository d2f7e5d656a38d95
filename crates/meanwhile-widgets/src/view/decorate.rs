//! The methods that change how a view is drawn.

use std::rc::Rc;

use meanwhile_picture::{Picture, Size};

use super::View;

impl View {
    /// Paints behind it, for the size that it gets.
    pub fn behind(self, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        let is_taken = self.0.behind.is_some() || self.0.filter.is_some();
        self.wrapped_if(is_taken).edit(|node| node.behind = Some(Rc::new(paint)))
    }

    /// Paints in front of it, for the size that it gets.
    pub fn in_front(self, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        let is_taken = self.0.in_front.is_some() || self.0.filter.is_some();
        self.wrapped_if(is_taken).edit(|node| node.in_front = Some(Rc::new(paint)))
    }

    /// Cuts off its children at its edges, and so lets it be smaller than they need.
    pub fn clipped(self) -> Self {
        self.edit(|node| (node.is_clipped, node.claim.can_be_cut) = (true, true))
    }

    /// Shows what `filter` makes of its picture, such as the picture under a lens. The pointer
    /// follows, while layout, menus and the accessibility tree do not.
    pub fn map_picture(self, filter: impl Fn(Picture) -> Picture + 'static) -> Self {
        self.wrapped_if(true).edit(|node| node.filter = Some(Rc::new(filter)))
    }
}
