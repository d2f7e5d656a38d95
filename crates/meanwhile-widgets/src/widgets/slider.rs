//! Sliders.

use std::ops::RangeInclusive;

use meanwhile_core::{Next, Sig, Source, both};
use meanwhile_input::Button::Left;
use meanwhile_input::accesskit::{Action, ActionData, Node, Orientation};
use meanwhile_input::{Cursor, Key, press};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Circle, Picture, Rect, Size};

use crate::handle::handle;
use crate::keys::slides;
use crate::paint::{mix, round_focus_ring, touched};
use crate::{Binding, Control, ControlInput, ControlState, Role, View};

/// A number in a range, which follows the knob while that is dragged. The arrows, Page Up, Page
/// Down, Home and End move it too. Clones are the same slider.
///
/// # Examples
///
/// ```
/// use meanwhile_input::{Harness, Key};
/// use meanwhile_widgets::{GuiHarness, Slider};
///
/// let volume = Slider::new(0.0..=11.0).step(1.0).starting_with(10.0);
/// Harness::gui(&volume).key(Key::Tab).key(Key::ArrowRight).key(Key::ArrowRight);
/// assert_eq!(volume.value().get(), 11.0);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Slider {
    control: Control,
    scale: Scale,
    value: Binding<f64>,
    adjustments: Source<f64>,
}

handle!(Slider);

#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) start: f64,
    pub(super) end: f64,
    pub(super) step: Option<f64>,
}

const KNOB: f64 = 8.0;

impl Slider {
    /// A slider at the start of a range.
    ///
    /// # Panics
    ///
    /// If the range is not finite, or ends before it starts.
    #[track_caller]
    pub fn new(range: RangeInclusive<f64>) -> Self {
        let (start, end) = range.into_inner();
        assert!(
            start <= end && (end - start).is_finite(),
            "a slider cannot go from {start} to {end}: give finite bounds, the smaller first"
        );
        let control = Control::new().with_cursor(Cursor::Hand);
        Self {
            control,
            scale: Scale { start, end, step: None },
            value: Binding::new(start),
            adjustments: Source::new(),
        }
    }

    /// Allows only values that are a whole number of steps from the start, and the end. A step
    /// that is not above zero allows all.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Button::Left}, meanwhile_widgets::*};
    /// let level = Slider::new(0.0..=100.0).step(25.0);
    /// Harness::gui(&level).click(Left, (420.0, 300.0));
    /// assert_eq!(level.value().get(), 50.0);
    /// ```
    pub fn step(self, step: f64) -> Self {
        Self {
            scale: Scale { step: (step > 0.0 && step.is_finite()).then_some(step), ..self.scale },
            ..self
        }
    }

    /// Gives it its first value. This takes the place of an earlier [`bind`](Self::bind).
    pub fn starting_with(self, value: f64) -> Self {
        self.bind(Binding::new(value))
    }

    /// Keeps its state in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let level = Var::new(0.0);
    /// Harness::gui(Slider::new(0.0..=5.0).bind(&level)).key(Key::Tab).key(Key::End);
    /// assert_eq!(level.get(), 5.0);
    /// ```
    pub fn bind(self, value: impl Into<Binding<f64>>) -> Self {
        Self { value: value.into(), ..self }
    }

    /// Its value. One that a program sets out of range is kept, and shown at the nearer end.
    pub fn value(&self) -> &Binding<f64> {
        &self.value
    }

    /// Waits for a drag to end or a key to move it, and gives the value.
    ///
    /// On a tie, all who wait see it.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Button::Left}, meanwhile_widgets::*};
    /// let level = Slider::new(0.0..=5.0);
    /// let mut gui = Harness::gui(level.meanwhile(level.adjustment()));
    /// assert!(!gui.move_to((9.0, 9.0)).press(Left).move_to((799.0, 9.0)).is_done());
    /// assert_eq!(gui.release(Left).result(), Some(&5.0));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects neither the widget nor any other wait. An adjustment that comes while
    /// the wait is frozen, or between one wait and the next, is missed. The slider still moves, and
    /// [`value`](Self::value) has the result.
    pub fn adjustment(&self) -> Next<f64> {
        self.adjustments.next()
    }

    /// Emits each [`adjustment`](Self::adjustment), and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn adjustments(&self) -> Sig<f64> {
        self.adjustments.occurrences()
    }

    /// Gives it the focus. See [`Control::focus`].
    pub fn focus(&self) {
        self.control.focus();
    }

    /// Whether it has the focus, now and at each change. It never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn focused(&self) -> Sig<bool> {
        self.control.focused()
    }

    fn views(self) -> Sig<View> {
        let Self { control, scale, value, adjustments } = self;
        let draw = move |value: f64, state: &ControlState| {
            let (fraction, state) = (scale.fraction(value), state.clone());
            let view = View::flexible((160.0, 24.0), (4.0 * KNOB, 24.0))
                .behind(move |size| paint(fraction, size, &state));
            view.takes_keys(slides).described(Role::Slider, move |node| {
                scale.describe(value, node);
                node.set_orientation(Orientation::Horizontal);
            })
        };
        control.run(value.signal(), draw, async move |control| {
            let dragging = async {
                loop {
                    press(Left).await;
                    let (dragged, length) =
                        (value.clone(), (control.size().width - 2.0 * KNOB).max(1.0));
                    control.drag(move |to| dragged.change(scale.at((to.x - KNOB) / length))).await;
                    adjustments.send(value.get());
                }
            };
            let stepping = async {
                loop {
                    if let Some(new) = scale.moved(&control.input().await, value.get()) {
                        value.change(new);
                        adjustments.send(new);
                    }
                }
            };
            both(dragging, stepping).await;
        })
    }
}

impl Scale {
    pub(super) fn fraction(&self, value: f64) -> f64 {
        let fraction = (value - self.start) / (self.end - self.start);
        if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) }
    }

    fn at(&self, fraction: f64) -> f64 {
        self.nearest(self.start + fraction * (self.end - self.start))
    }

    fn nearest(&self, value: f64) -> f64 {
        // Dividing by the reciprocal gives 0.3 for three steps of 0.1, which multiplying does not.
        let stepped = self.step.map_or(value, |step| {
            self.start + ((value - self.start) / step).round() / step.recip()
        });
        if value >= self.end { self.end } else { stepped.max(self.start).min(self.end) }
    }

    fn small_step(&self) -> f64 {
        self.step.unwrap_or((self.end - self.start) / 100.0)
    }

    /// The value that a key or an action asks for.
    pub(super) fn moved(&self, input: &ControlInput, from: f64) -> Option<f64> {
        let (from, step) = (from.max(self.start).min(self.end), self.small_step());
        let page = ((self.end - self.start) / 10.0).max(step);
        Some(self.nearest(match *input {
            ControlInput::Key(press) => match press.key {
                Key::ArrowLeft | Key::ArrowDown => from - step,
                Key::ArrowRight | Key::ArrowUp => from + step,
                Key::PageDown => from - page,
                Key::PageUp => from + page,
                Key::Home => self.start,
                _ => self.end,
            },
            ControlInput::Action { action: Action::Decrement, .. } => from - step,
            ControlInput::Action { action: Action::Increment, .. } => from + step,
            ControlInput::Action { data: Some(ActionData::NumericValue(value)), .. }
                if !value.is_nan() =>
            {
                value
            }
            _ => return None,
        }))
    }

    pub(super) fn describe(&self, value: f64, node: &mut Node) {
        node.set_numeric_value(value);
        node.set_min_numeric_value(self.start);
        node.set_max_numeric_value(self.end);
        node.set_numeric_value_step(self.small_step());
        [Action::Increment, Action::Decrement, Action::SetValue]
            .into_iter()
            .for_each(|it| node.add_action(it));
    }
}

fn paint(fraction: f64, size: Size, state: &ControlState) -> Picture {
    let (theme, y) = (state.theme(), (size.height / 2.0).round());
    let x = KNOB + fraction * (size.width - 2.0 * KNOB).max(0.0);
    let track = |end: f64, color| {
        let track = Snapped::bar(Axis::Horizontal, Rect::new(0.0, y - 2.0, end, y + 2.0));
        Picture::fill(track.rounded(2.0), color)
    };
    let accent = if state.is_enabled {
        touched(state, theme.accent)
    } else {
        mix(theme.background, theme.accent, 0.42)
    };
    let knob = Circle::new((x, y), KNOB);
    Picture::stack([
        track(size.width, state.look.ink(theme.border)),
        track(x, accent),
        round_focus_ring(state, knob),
        Picture::fill(knob, accent),
        Picture::fill(
            Circle::new(knob.center, if state.is_hovered || state.is_pressed { 3.0 } else { 4.5 }),
            theme.surface,
        ),
    ])
}
