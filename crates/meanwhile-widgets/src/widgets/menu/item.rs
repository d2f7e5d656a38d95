//! One line of a menu.

use std::fmt;

use meanwhile_core::{Next, Sig, Source, Var, always, combine, race};
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Key, Modifiers};
use meanwhile_picture::Picture;

use crate::keys::shortcut_text;
use crate::paint::{block, tick};
use crate::signals::current;
use crate::{Binding, Control, ControlState, IntoProperty, IntoText, Property, Role, View, Widget};

/// A command in a [`Menu`](super::Menu). Clones are the same item, and one item can be in
/// several menus.
#[derive(Clone)]
#[must_use]
pub struct MenuItem {
    clicks: Source<()>,
    pub(super) text: Property<String>,
    pub(super) is_enabled: Property<bool>,
    checked: Option<Binding<bool>>,
    pub(super) shortcut: Option<(Modifiers, Key)>,
}

impl MenuItem {
    /// An item that is enabled.
    pub fn new(text: impl IntoText) -> Self {
        let is_enabled = true.into_property();
        Self {
            clicks: Source::new(),
            text: text.into_text(),
            is_enabled,
            checked: None,
            shortcut: None,
        }
    }

    /// Lets it be chosen only while `is_enabled`.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let paste = MenuItem::new("Paste").enabled(false);
    /// let mut gui = Harness::gui(menu_bar([("Edit", Menu::new().item(&paste))]));
    /// assert!(!gui.click_on(Role::MenuItem, "Edit").find(Role::MenuItem, "Paste").is_enabled());
    /// ```
    pub fn enabled(self, is_enabled: impl IntoProperty<bool>) -> Self {
        Self { is_enabled: is_enabled.into_property(), ..self }
    }

    /// Shows a check mark while `checked`, which choosing the item toggles. Call this before you
    /// put it in a menu, which keeps a clone.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let has_grid = Var::new(false);
    /// let menu = Menu::new().item(&MenuItem::new("Grid").bind(&has_grid));
    /// let mut gui = Harness::gui(menu_bar([("View", menu)]));
    /// gui.click_on(Role::MenuItem, "View").click_on(Role::MenuItemCheckBox, "Grid");
    /// assert!(has_grid.get());
    /// ```
    pub fn bind(self, checked: impl Into<Binding<bool>>) -> Self {
        Self { checked: Some(checked.into()), ..self }
    }

    /// Lets a key choose it while its menu is closed, unless the focused widget takes that key.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Modifiers}, meanwhile_widgets::*};
    /// let quit = MenuItem::new("Quit").shortcut(Modifiers::COMMAND, 'q');
    /// let bar = menu_bar([("File", Menu::new().item(&quit))]).meanwhile(quit.click());
    /// assert!(Harness::gui(bar).shortcut(Modifiers::COMMAND, 'q').is_done());
    /// ```
    pub fn shortcut(self, modifiers: Modifiers, key: impl Into<Key>) -> Self {
        Self { shortcut: Some((modifiers, key.into())), ..self }
    }

    /// Waits for it to be chosen.
    ///
    /// On a tie, all who wait see it.
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects neither the widget nor any other wait. A click that comes while the wait
    /// is frozen, or between one wait and the next, is missed.
    pub fn click(&self) -> Next<()> {
        self.clicks.next()
    }

    /// Emits each time that it is chosen, and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn clicks(&self) -> Sig<()> {
        self.clicks.occurrences()
    }

    pub(super) async fn is_available(&self) -> bool {
        current(self.is_enabled.signal()).await.unwrap_or(true)
    }

    pub(super) async fn choose(&self) {
        if self.is_available().await {
            self.checked.iter().for_each(|checked| checked.set(!checked.get()));
            self.clicks.send(());
        }
    }

    pub(super) fn views(
        &self,
        index: usize,
        current: &Var<Option<usize>>,
        chosen: &Source<usize>,
    ) -> Sig<View> {
        let checked =
            self.checked.as_ref().map_or_else(|| always(None), |checked| checked.map(Some));
        let data = combine((
            self.text.signal_or(String::new()),
            checked,
            current.map(move |at| at == Some(index)),
        ));
        let (shortcut, current, chosen) =
            (self.shortcut.map(shortcut_text), current.clone(), chosen.clone());
        let draw = move |(text, checked, is_current): (String, Option<bool>, bool),
                         state: &ControlState| {
            let (role, shortcut) = (
                if checked.is_some() { Role::MenuItemCheckBox } else { Role::MenuItem },
                shortcut.clone(),
            );
            let view = line(
                &text,
                shortcut.as_deref().unwrap_or_default(),
                checked == Some(true),
                is_current,
                state,
            );
            view.described(role, move |node| {
                node.set_label(&*text);
                node.set_selected(is_current);
                node.add_action(Action::Click);
                checked.into_iter().for_each(|checked| node.set_toggled(checked.into()));
                shortcut.iter().for_each(|shortcut| node.set_keyboard_shortcut(&**shortcut));
            })
        };
        let views = Control::unfocusable().run(data, draw, async move |control| {
            let (current, mut has_come) = (current.clone(), false);
            let pointing = control
                .hover()
                .map(|place| place.is_some())
                .dedup()
                .filter(move |&is_on| {
                    has_come |= is_on;
                    has_come
                })
                .for_each(move |is_on| {
                    current.update(|at| {
                        *at = if is_on { Some(index) } else { at.filter(|&at| at != index) }
                    });
                });
            race(pointing, control.activation()).await;
            chosen.send(index);
        });
        views.enabled(self.is_enabled.signal_or(true))
    }
}

fn line(
    text: &str,
    shortcut: &str,
    is_checked: bool,
    is_current: bool,
    state: &ControlState,
) -> View {
    let theme = *state.theme();
    let (ink, faint) =
        if is_current { (theme.on_accent, theme.on_accent) } else { (theme.text, theme.muted) };
    let (text, shortcut) = (state.look.caption(text, ink), state.look.caption(shortcut, faint));
    let (width, ink) =
        ((text.size.width + shortcut.size.width + 64.0).max(160.0), state.look.ink(ink));
    View::painted((width, theme.row_height()), move |size| {
        let rect = size.to_rect();
        Picture::stack([
            if is_current { block(rect, 4.0, theme.accent) } else { Picture::empty() },
            if is_checked { tick((13.0, rect.center().y), ink) } else { Picture::empty() },
            text.at(26.0, size.height),
            shortcut.at(size.width - shortcut.size.width - 10.0, size.height),
        ])
    })
}

impl fmt::Debug for MenuItem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MenuItem").field(&self.text).finish()
    }
}
