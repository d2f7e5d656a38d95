//! Buttons.

use meanwhile_core::{Next, Sig, Source};
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Cursor, Key, Modifiers};
use meanwhile_picture::{Picture, Size};

use crate::handle::handle;
use crate::keys::shortcut_text;
use crate::paint::{block, button_face, focus_ring, touched};
use crate::{Control, ControlState, IntoText, Property, Role, View};

/// A button, which a click, Space or Enter presses. Clones are the same button.
///
/// # Examples
///
/// A handle's events exist before its properties are set, so wiring can go in a circle:
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, PushButton, Role};
///
/// let button = PushButton::new("");
/// let count = button.clicks().scan(0, |n, ()| n + 1);
/// let mut gui = Harness::gui(button.label(count));
/// assert_eq!(gui.click_on(Role::Button, "0").names(Role::Button), ["1"]);
/// ```
#[derive(Clone)]
#[must_use]
pub struct PushButton {
    control: Control,
    clicks: Source<()>,
    text: Property<String>,
    is_primary: bool,
    shortcut: Option<(Modifiers, Key)>,
}

handle!(PushButton);

impl PushButton {
    /// A button with this text.
    pub fn new(text: impl IntoText) -> Self {
        let control = Control::new().with_cursor(Cursor::Hand);
        Self {
            control,
            clicks: Source::new(),
            text: text.into_text(),
            is_primary: false,
            shortcut: None,
        }
    }

    /// Replaces its text. See [`PushButton`] for an example.
    pub fn label(self, text: impl IntoText) -> Self {
        Self { text: text.into_text(), ..self }
    }

    /// Gives it the accent colour, as the main thing to do.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let mut gui = Harness::gui(PushButton::new("Send").primary());
    /// assert_eq!(gui.color_at((20.0, 20.0)), Theme::LIGHT.accent);
    /// ```
    pub fn primary(self) -> Self {
        Self { is_primary: true, ..self }
    }

    /// Lets a key press it while it is on show and enabled, unless the focused widget takes that
    /// key.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Modifiers}, meanwhile_widgets::*};
    /// let save = PushButton::new("Save").shortcut(Modifiers::COMMAND, 's');
    /// let mut gui = Harness::gui(save.meanwhile(save.click()));
    /// assert!(gui.shortcut(Modifiers::COMMAND, 's').is_done());
    /// ```
    pub fn shortcut(self, modifiers: Modifiers, key: impl Into<Key>) -> Self {
        Self { shortcut: Some((modifiers, key.into())), ..self }
    }

    /// Waits for it to be pressed.
    ///
    /// On a tie, all who wait see it.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let ok = PushButton::new("OK");
    /// assert!(Harness::gui(ok.meanwhile(ok.click())).click_on(Role::Button, "OK").is_done());
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects neither the widget nor any other wait. A click that comes while the wait
    /// is frozen, or between one wait and the next, is missed. To keep clicks while you await
    /// something else, use [`clicks`](Self::clicks) with [`Sig::for_each_queued`].
    pub fn click(&self) -> Next<()> {
        self.clicks.next()
    }

    /// Emits each time that it is pressed, and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn clicks(&self) -> Sig<()> {
        self.clicks.occurrences()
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
        let Self { control, clicks, text, is_primary, shortcut } = self;
        let draw = move |text: String, state: &ControlState| {
            let view = face(&text, is_primary, state).takes_keys(Control::is_activation_key);
            view.takes_shortcuts(shortcut).described(Role::Button, move |node| {
                node.set_label(&*text);
                node.add_action(Action::Click);
                shortcut.into_iter().for_each(|it| node.set_keyboard_shortcut(shortcut_text(it)));
            })
        };
        control.run(text.signal_or(String::new()).dedup(), draw, async move |control| {
            loop {
                control.activation().await;
                clicks.send(());
            }
        })
    }
}

fn face(text: &str, is_primary: bool, state: &ControlState) -> View {
    /// On each side of a text that is cut off.
    const MARGIN: f64 = 8.0;
    let (theme, is_primary) = (state.theme(), is_primary && state.is_enabled);
    let caption = state.look.caption(text, if is_primary { theme.on_accent } else { theme.text });
    let natural =
        ((caption.size.width + 28.0).max(theme.control_height()), caption.size.height + 12.0);
    let state = state.clone();
    View::painted(natural, move |size| {
        let (rect, theme) = (size.to_rect(), state.theme());
        let body = match is_primary {
            true => block(rect, theme.radius, touched(&state, theme.accent)),
            false => button_face(&state, rect),
        };
        let text = match size.width - caption.size.width {
            spare @ 0.0.. => caption.at(spare / 2.0, size.height),
            _ => caption.within(MARGIN, size - Size::new(MARGIN, 0.0)),
        };
        Picture::stack([focus_ring(&state, rect, theme.radius), body, text.clip(rect)])
    })
}
