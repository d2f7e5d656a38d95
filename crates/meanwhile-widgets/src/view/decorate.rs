//! The methods that change how a view is drawn.

use std::rc::Rc;

use meanwhile_picture::{Picture, Size};

use super::View;

impl View {
    /// Paints behind it, for the size that it gets.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::{Picture, Size, colors};
    /// # use meanwhile_widgets::*;
    /// let paint = |color| move |size: Size| Picture::fill(size.to_rect(), color);
    /// let view = View::painted((9.0, 9.0), paint(colors::RED)).padding(5.0).behind(paint(colors::BLUE));
    /// let mut gui = Harness::gui(always(view));
    /// assert_eq!([2.0, 9.0].map(|x| gui.color_at((x, 9.0))), [colors::BLUE, colors::RED]);
    /// ```
    pub fn behind(self, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        let is_taken = self.0.behind.is_some() || self.0.filter.is_some();
        self.wrapped_if(is_taken).edit(|node| node.behind = Some(Rc::new(paint)))
    }

    /// Paints in front of it, for the size that it gets.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::{Picture, Size, colors};
    /// # use meanwhile_widgets::*;
    /// let paint = |color| move |size: Size| Picture::fill(size.to_rect(), color);
    /// let view = View::painted((9.0, 9.0), paint(colors::RED)).in_front(paint(colors::BLUE));
    /// assert_eq!(Harness::gui(always(view)).color_at((9.0, 9.0)), colors::BLUE);
    /// ```
    pub fn in_front(self, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        let is_taken = self.0.in_front.is_some() || self.0.filter.is_some();
        self.wrapped_if(is_taken).edit(|node| node.in_front = Some(Rc::new(paint)))
    }

    /// Cuts off its children at its edges, and so lets it be smaller than they need.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::{Picture, Rect, colors};
    /// # use meanwhile_widgets::*;
    /// let wide = View::picture(Picture::fill(Rect::new(0.0, 0.0, 200.0, 20.0), colors::RED));
    /// let mut gui = Harness::gui(always(View::row([View::row([wide]).width(50.0).clipped()])));
    /// let colors = [40.0, 60.0].map(|x| gui.color_at((x, 300.0)));
    /// assert_eq!(colors, [colors::RED, Theme::LIGHT.background]);
    /// ```
    pub fn clipped(self) -> Self {
        self.edit(|node| (node.is_clipped, node.claim.can_be_cut) = (true, true))
    }

    /// Shows what `filter` makes of its picture, such as the picture under a lens. The pointer
    /// follows, while layout, menus and the accessibility tree do not.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::{Picture, Circle, colors};
    /// # use meanwhile_widgets::*;
    /// let dot = View::picture(Picture::fill(Circle::new((0.0, 0.0), 9.0), colors::RED));
    /// let mut gui = Harness::gui(always(dot.map_picture(|it| it.recolor(colors::BLUE))));
    /// assert_eq!(gui.color_at((400.0, 300.0)), colors::BLUE);
    /// ```
    pub fn map_picture(self, filter: impl Fn(Picture) -> Picture + 'static) -> Self {
        self.wrapped_if(true).edit(|node| node.filter = Some(Rc::new(filter)))
    }
}
