//! The methods that say how a view takes room.

use meanwhile_picture::kurbo::Insets;
use meanwhile_picture::{Affine, Size};

use super::{Align, Layout, View, usable};

impl View {
    /// Adds room around it: one length, or two for the sides and for above and below.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(cell.padding((30.0, 10.0))));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().origin(), (30.0, 10.0).into());
    /// ```
    pub fn padding(self, insets: impl Into<Insets>) -> Self {
        let Insets { x0, y0, x1, y1 } = insets.into();
        let insets = Insets::new(usable(x0), usable(y0), usable(x1), usable(y1));
        self.wrap(Layout::Padded(insets), |size| size + insets.size())
    }

    /// Transforms it, and its input with it. It takes the room of what that gives.
    ///
    /// A view that is only scaled can still be stretched. Any other keeps its natural size.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::Affine;
    /// # use meanwhile_widgets::*;
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.transformed(Affine::scale(2.0))])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().width(), 100.0);
    /// ```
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
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.width(90.0)])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().width(), 90.0);
    /// ```
    pub fn width(self, width: f64) -> Self {
        self.edit(|node| node.claim.width = Some(usable(width) as f32))
    }

    /// Fixes its height.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.height(90.0)])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().height(), 90.0);
    /// ```
    pub fn height(self, height: f64) -> Self {
        self.edit(|node| node.claim.height = Some(usable(height) as f32))
    }

    /// Takes the room that is left in a row or column, or widens its column of a grid.
    ///
    /// In a row or grid that is too narrow it gives way, down to a width of 64, and is cut off.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.grow()])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().width(), 800.0);
    /// ```
    pub fn grow(self) -> Self {
        self.grow_by(1.0)
    }

    /// Like [`grow`](Self::grow). Those that grow share the room in proportion to their weights.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.grow_by(3.0), View::space((0.0, 0.0)).grow()])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().width(), 594.0);
    /// ```
    pub fn grow_by(self, weight: f64) -> Self {
        // Taffy leaves room over if the weights add up to less than 1.
        self.edit(|node| node.claim.grow = usable(weight) as f32 * 1024.0)
    }

    /// Where it lies across its row or column, in its row of a grid, or both ways in a stack.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.align(Align::End)])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().y1, 600.0);
    /// ```
    pub fn align(self, align: Align) -> Self {
        self.edit(|node| node.claim.align = Some(align))
    }

    /// How many columns of a grid it takes.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::grid(2, [View::space((9.0, 9.0)).span(2), cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().x0, 0.0);
    /// ```
    pub fn span(self, columns: u16) -> Self {
        self.edit(|node| node.claim.more_columns = columns.saturating_sub(1))
    }

    /// The room between its children, which is 8 unless set.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([View::space((9.0, 9.0)), cell]).gap(1.0)));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().x0, 10.0);
    /// ```
    pub fn gap(self, gap: f64) -> Self {
        self.edit_inner(&|node| node.spacing.gap = usable(gap) as f32)
    }

    /// The [alignment](Self::align) of the children that have none of their own.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell]).align_items(Align::Start)));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().y0, 0.0);
    /// ```
    pub fn align_items(self, align: Align) -> Self {
        self.edit_inner(&|node| node.spacing.align = Some(align))
    }

    /// Where the children lie along a row or column, if none grows.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell]).justify(Align::End)));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().x1, 800.0);
    /// ```
    pub fn justify(self, align: Align) -> Self {
        self.edit_inner(&|node| node.spacing.justify = Some(align))
    }

    /// Goes on in a new row or column when the children do not fit.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([View::space((790.0, 9.0)), cell]).wrapping()));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().x0, 0.0);
    /// ```
    pub fn wrapping(self) -> Self {
        self.edit_inner(&|node| node.spacing.wraps = true)
    }
}
