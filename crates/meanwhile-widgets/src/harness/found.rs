//! What a test can see of a widget.

use meanwhile_input::accesskit::{Node, NodeId, Role, Toggled};
use meanwhile_picture::Rect;

/// A widget as it was when a [`GuiHarness`](super::GuiHarness) found it.
#[derive(Clone, Debug)]
pub struct Found {
    pub(super) id: NodeId,
    pub(super) node: Node,
    pub(super) is_focused: bool,
}

impl Found {
    /// What kind of widget it is.
    pub fn role(&self) -> Role {
        self.node.role()
    }

    /// What a screen reader calls it: what [`named`](crate::Widget::named) gave it, its own text, or
    /// that of a label just before it. It is empty if it has none.
    pub fn name(&self) -> &str {
        let text = self.node.value().filter(|_| self.role() == Role::Label);
        self.node.label().or(text).unwrap_or_default()
    }

    /// The text of a label, field or cell, or the choice of a drop-down. It is empty if it has
    /// none.
    pub fn value(&self) -> &str {
        self.node.value().unwrap_or_default()
    }

    /// The value of a slider or gauge.
    pub fn number(&self) -> Option<f64> {
        self.node.numeric_value()
    }

    /// Whether it takes input.
    pub fn is_enabled(&self) -> bool {
        !self.node.is_disabled()
    }

    /// Whether it has the keyboard focus.
    pub fn is_focused(&self) -> bool {
        self.is_focused
    }

    /// Whether a checkbox, radio button or menu item is checked.
    pub fn is_checked(&self) -> bool {
        self.node.toggled() == Some(Toggled::True)
    }

    /// Whether a row, cell or tab is selected.
    pub fn is_selected(&self) -> bool {
        self.node.is_selected() == Some(true)
    }

    /// Whether a field is marked as invalid.
    pub fn is_invalid(&self) -> bool {
        self.node.invalid().is_some()
    }

    /// A rectangle around it, in the window's logical pixels.
    pub fn bounds(&self) -> Rect {
        self.node.bounds().map_or(Rect::ZERO, |it| Rect::new(it.x0, it.y0, it.x1, it.y1))
    }

    /// All its properties.
    pub fn node(&self) -> &Node {
        &self.node
    }
}
