//! Checkboxes.

use meanwhile_core::Sig;
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Cursor, Key};
use meanwhile_picture::{Picture, Rect};

use crate::handle::handle;
use crate::keys::bare;
use crate::paint::{block, focus_ring, panel, tick, touched};
use crate::{Binding, Control, ControlState, IntoText, Property, Role, View};

/// A box that a click or Space checks and clears. Clones are the same checkbox.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Var;
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{Checkbox, GuiHarness, Role};
///
/// let is_muted = Var::new(false);
/// Harness::gui(Checkbox::new("Mute").bind(&is_muted)).click_on(Role::CheckBox, "Mute");
/// assert!(is_muted.get());
/// ```
#[derive(Clone)]
#[must_use]
pub struct Checkbox {
    control: Control,
    text: Property<String>,
    checked: Binding<bool>,
}

handle!(Checkbox);

impl Checkbox {
    /// A checkbox that is not checked.
    pub fn new(text: impl IntoText) -> Self {
        let control = Control::new().with_cursor(Cursor::Hand);
        Self { control, text: text.into_text(), checked: Binding::new(false) }
    }

    /// Checks or clears it at first. This takes the place of an earlier [`bind`](Self::bind).
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(Checkbox::new("Milk").starting_with(true));
    /// assert!(gui.find(Role::CheckBox, "Milk").is_checked());
    /// ```
    pub fn starting_with(self, is_checked: bool) -> Self {
        self.bind(Binding::new(is_checked))
    }

    /// Keeps its state in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    pub fn bind(self, checked: impl Into<Binding<bool>>) -> Self {
        Self { checked: checked.into(), ..self }
    }

    /// Whether it is checked.
    pub fn checked(&self) -> &Binding<bool> {
        &self.checked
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

    fn views(self) -> Sig<View, impl Sized> {
        let Self { control, text, checked } = self;
        let draw = |(text, is_checked): (String, bool), state: &ControlState| {
            let view = marked(&text, state, 4.0, is_checked, |rect, state| {
                tick(rect.center(), state.theme().on_accent)
            });
            view.takes_keys(|press| bare(press) == Some(Key::Space)).described(
                Role::CheckBox,
                move |node| {
                    node.set_label(&*text);
                    node.set_toggled(is_checked.into());
                    node.add_action(Action::Click);
                },
            )
        };
        control.run(text.signal_or(String::new()).zip(&checked), draw, async move |control| {
            loop {
                control.activation().await;
                checked.set(!checked.get());
            }
        })
    }
}

/// Text after a small box, which is filled and has a `mark` while it `is_on`.
pub(super) fn marked(
    text: &str,
    state: &ControlState,
    radius: f64,
    is_on: bool,
    mark: fn(Rect, &ControlState) -> Picture,
) -> View {
    const SIDE: f64 = 16.0;
    let (caption, state) = (state.look.caption(text, state.theme().text), state.clone());
    let width = if text.is_empty() { SIDE } else { SIDE + 8.0 + caption.size.width };
    View::painted((width, caption.size.height.max(SIDE) + 4.0), move |size| {
        let (theme, top) = (state.theme(), ((size.height - SIDE) / 2.0).round());
        let rect = Rect::new(0.0, top, SIDE, top + SIDE);
        let body = match is_on {
            true => mark(rect, &state).over(block(rect, radius, touched(&state, theme.accent))),
            false => panel(
                rect,
                radius,
                touched(&state, theme.field),
                state.look.ink(theme.muted.multiply_alpha(0.75)),
            ),
        };
        Picture::stack([focus_ring(&state, rect, radius), body, caption.within(SIDE + 8.0, size)])
    })
}
