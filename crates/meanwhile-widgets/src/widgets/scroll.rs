//! Scroll areas.

use meanwhile_core::{IntoSig, Sig, both};
use meanwhile_picture::Vec2;

use crate::keys::slides;
use crate::paint::focus_ring;
use crate::scroller::{Scrolled, Scroller};
use crate::signals::beside;
use crate::{Align, Control, ControlState, Role, View};

/// A window on a widget, which is as wide as the area and as tall as it likes. The area grows, and
/// ends when the widget does.
///
/// It follows the wheel, its bar, the focus, and the keys that the focused widget does not take.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, Role, column, label, scroll};
///
/// let numbers = Vec::from_iter((0..100).map(|n| label(n.to_string())));
/// let mut gui = Harness::gui(scroll(column(numbers)));
/// gui.move_to((50.0, 50.0)).wheel((0.0, 10_000.0));
/// assert_eq!(gui.find(Role::Label, "99").bounds().y1, 600.0);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn scroll<W: IntoSig<Form = View>>(widget: W) -> Sig<View, W::Output> {
    area(widget.into_sig(), false)
}

/// Like [`scroll`], for a widget that is also as wide as it likes.
///
/// ```
/// # use {meanwhile_input::Harness, meanwhile_widgets::*};
/// let mut gui = Harness::gui(scroll_both_ways(label("Wide").width(2000.0)));
/// gui.move_to((50.0, 50.0)).wheel((10_000.0, 0.0));
/// assert_eq!(gui.find(Role::Label, "Wide").bounds().x1, 800.0);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn scroll_both_ways<W: IntoSig<Form = View>>(widget: W) -> Sig<View, W::Output> {
    area(widget.into_sig(), true)
}

fn area<R>(views: Sig<View, R>, is_wide: bool) -> Sig<View, R> {
    let (scroller, control) = (Scroller::new(), Control::new());
    let (drawn, data) = (scroller.clone(), beside(views, scroller.signal()));
    let draw = move |(view, now): (View, Scrolled), state: &ControlState| {
        let view = view
            .overflowing(is_wide, now.offset())
            .scrolled_by(&drawn, None)
            .grow()
            .align(Align::Stretch);
        let ring = focus_ring(state, now.viewport.to_rect().inset(-3.0), state.theme().radius);
        let view = drawn.with_bars(view, now, state, ring).takes_keys(slides);
        let view = view.conducted(|conduct| conduct.is_tab_skipped = now.range() == Vec2::ZERO);
        view.described(Role::ScrollView, move |node| now.describe(node))
    };
    control.run(data, draw, async move |control| {
        let keys = async {
            loop {
                scroller.obey(&control.input().await);
            }
        };
        both(keys, scroller.follow_bars()).await;
    })
}
