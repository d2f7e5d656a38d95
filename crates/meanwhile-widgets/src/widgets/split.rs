//! Split panes.

use std::fmt;

use meanwhile_core::{IntoSig, Sig, both};
use meanwhile_input::Button::Left;
use meanwhile_input::accesskit::Orientation;
use meanwhile_input::{Cursor, Key, press};
use meanwhile_picture::Size;
use meanwhile_picture::kurbo::Axis;

use super::slider::Scale;
use crate::keys::steps;
use crate::paint::rule;
use crate::{Align, Binding, Control, ControlInput, ControlState, Role, View, Widget, column, row};

/// Two widgets that share some room, with a divider that the pointer or the arrows move. It grows,
/// and never ends.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Var;
/// use meanwhile_input::{Button::Left, Harness};
/// use meanwhile_widgets::{GuiHarness, Split, label};
///
/// let fraction = Var::new(0.5);
/// let mut gui = Harness::gui(Split::row(label("Files"), label("Text")).bind(&fraction));
/// gui.drag(Left, (400.0, 300.0), (202.0, 300.0));
/// assert!((fraction.get() - 0.25).abs() < 0.01);
/// ```
#[must_use]
pub struct Split {
    axis: Axis,
    panes: [Sig<View>; 2],
    fraction: Binding<f64>,
}

const THICKNESS: f64 = 9.0;
const FRACTIONS: Scale = Scale { start: 0.0, end: 1.0, step: Some(0.02) };

impl Split {
    /// Side by side, in halves.
    pub fn row(left: impl IntoSig<Form = View>, right: impl IntoSig<Form = View>) -> Self {
        let panes = [left.into_sig().map_result(drop), right.into_sig().map_result(drop)];
        Self { axis: Axis::Horizontal, panes, fraction: Binding::new(0.5) }
    }

    /// One above the other, in halves.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(Split::column(label("Text"), label("Log")));
    /// assert_eq!(gui.find(Role::Splitter, "Divider").bounds().width(), 800.0);
    /// ```
    pub fn column(top: impl IntoSig<Form = View>, bottom: impl IntoSig<Form = View>) -> Self {
        Self { axis: Axis::Vertical, ..Self::row(top, bottom) }
    }

    /// Gives it its first fraction. This takes the place of an earlier [`bind`](Self::bind).
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(Split::row(label("Files"), label("Text")).starting_with(0.25));
    /// assert_eq!(gui.find(Role::Label, "Files").bounds().width(), 198.0);
    /// ```
    pub fn starting_with(self, fraction: f64) -> Self {
        self.bind(Binding::new(fraction))
    }

    /// Keeps its state in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    pub fn bind(self, fraction: impl Into<Binding<f64>>) -> Self {
        Self { fraction: fraction.into(), ..self }
    }

    /// How much of the room the first pane has, from 0 to 1.
    pub fn fraction(&self) -> &Binding<f64> {
        &self.fraction
    }
}

impl IntoSig for Split {
    type Form = View;
    type Output = ();

    fn into_sig(self) -> Sig<View> {
        let Self { axis, panes: [first, second], fraction } = self;
        let pane = |views: Sig<View>, weight: fn(f64) -> f64| {
            // With no weight at all it would take the size of its contents.
            let weights =
                fraction.map(move |fraction| weight(FRACTIONS.fraction(fraction)).max(1e-6));
            views.map(|view| view.wrapped_if(true).clipped().align(Align::Stretch)).grow_by(weights)
        };
        let (whole, first, second) =
            (Control::unfocusable(), pane(first, |it| it), pane(second, |it| 1.0 - it));
        let parts = [first, divider(axis, fraction, whole.clone()), second];
        let parts = if axis == Axis::Horizontal { row(parts) } else { column(parts) };
        whole.run(parts, |view, _| view.gap(0.0).grow().align(Align::Stretch), async |_| {})
    }
}

fn divider(axis: Axis, fraction: Binding<f64>, whole: Control) -> Sig<View> {
    let (cursor, orientation) = match axis {
        Axis::Horizontal => (Cursor::ResizeHorizontal, Orientation::Vertical),
        Axis::Vertical => (Cursor::ResizeVertical, Orientation::Horizontal),
    };
    let draw = move |fraction: f64, state: &ControlState| {
        let is_lit = state.is_hovered || state.is_pressed || state.shows_focus;
        let (width, color) =
            if is_lit { (3.0, state.theme().accent) } else { (1.0, state.theme().rule) };
        let view = View::painted((THICKNESS, THICKNESS), move |size| {
            let mut margin = Size::ZERO;
            margin.set_coord(axis, (width - THICKNESS) / 2.0);
            rule(size.to_rect().inflate(margin.width, margin.height), color)
        });
        view.align(Align::Stretch).takes_keys(steps).described(Role::Splitter, move |node| {
            node.set_label("Divider");
            node.set_orientation(orientation);
            FRACTIONS.describe(fraction, node);
        })
    };
    Control::new().with_cursor(cursor).run(fraction.signal(), draw, async move |control| {
        let dragging = async {
            loop {
                // Places come as if the divider had stayed where it was pressed.
                let (grip, from) = (press(Left).await, FRACTIONS.fraction(fraction.get()));
                let (fraction, room) =
                    (fraction.clone(), (whole.size().get_coord(axis) - THICKNESS).max(1.0));
                control
                    .drag(move |to| {
                        fraction
                            .change(FRACTIONS.fraction(from + (to - grip).get_coord(axis) / room))
                    })
                    .await;
            }
        };
        let stepping = async {
            loop {
                let mut input = control.input().await;
                // To a slider, up is more.
                if let ControlInput::Key(press) = &mut input {
                    press.key = match press.key {
                        Key::ArrowUp => Key::ArrowLeft,
                        Key::ArrowDown => Key::ArrowRight,
                        key => key,
                    };
                }
                FRACTIONS
                    .moved(&input, fraction.get())
                    .into_iter()
                    .for_each(|new| fraction.change(new));
            }
        };
        both(dragging, stepping).await;
    })
}

impl Widget for Split {}

impl fmt::Debug for Split {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Split").field("fraction", &self.fraction).finish_non_exhaustive()
    }
}
