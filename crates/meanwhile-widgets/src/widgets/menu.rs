//! Menus, and what opens them other than a menu bar.

use std::fmt;
use std::rc::Rc;

use meanwhile_core::{Next, Sig, Source, Var, Winner, always, both, dyn_list, provide, race};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Key, KeyPress, Modifiers, pointer, press};
use meanwhile_picture::{Color, Picture, Size};

use super::radio::steps;
use crate::control::bare;
use crate::look::look;
use crate::paint::{floating, tick};
use crate::popup::{Anchor, Backdrop, Popup, Popups};
use crate::signals::beside;
use crate::{
    Binding, Control, ControlInput, ControlState, IntoProperty, IntoText, Property, Role, View,
    Widget, column, divider,
};

/// A command in a [`Menu`]. Clones are the same item, and one item can be in several menus.
#[derive(Clone)]
#[must_use]
pub struct MenuItem {
    clicks: Source<()>,
    text: Property<String>,
    pub(super) is_enabled: Property<bool>,
    checked: Option<Binding<bool>>,
    pub(super) shortcut: Option<(Modifiers, Key)>,
}

/// Items for a [`menu_bar`](crate::menu_bar) or a [context menu](Widget::context_menu).
///
/// While it is open the arrows, Home and End move in it, Enter and Space choose, and Escape closes
/// it.
///
/// # Examples
///
/// ```
/// use meanwhile_input::{Button::Right, Harness};
/// use meanwhile_widgets::{GuiHarness, Menu, MenuItem, Role, Widget, label};
///
/// let remove = MenuItem::new("Remove");
/// let note = label("Buy milk").context_menu(Menu::new().item(&remove)).meanwhile(remove.click());
/// let mut gui = Harness::gui(note);
/// gui.click(Right, (20.0, 20.0));
/// assert!(gui.click_on(Role::MenuItem, "Remove").is_done());
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Menu {
    /// `None` is a separator.
    entries: Vec<Option<MenuItem>>,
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
    pub fn enabled(self, is_enabled: impl IntoProperty<bool>) -> Self {
        Self { is_enabled: is_enabled.into_property(), ..self }
    }

    /// Shows a check mark while `checked`, which choosing the item toggles.
    pub fn bind(self, checked: impl Into<Binding<bool>>) -> Self {
        Self { checked: Some(checked.into()), ..self }
    }

    /// Lets a key choose it while its menu is closed, unless the focused widget takes that key.
    pub fn shortcut(self, modifiers: Modifiers, key: impl Into<Key>) -> Self {
        Self { shortcut: Some((modifiers, key.into())), ..self }
    }

    /// Waits for it to be chosen.
    pub fn click(&self) -> Next<()> {
        self.clicks.next()
    }

    /// Emits each time that it is chosen, and never ends.
    pub fn clicks(&self) -> Sig<()> {
        self.clicks.occurrences()
    }

    async fn is_available(&self) -> bool {
        self.is_enabled.signal().at(async {}).await.unwrap_or(true)
    }

    pub(super) async fn choose(&self) {
        if self.is_available().await {
            self.checked.iter().for_each(|checked| checked.set(!checked.get()));
            self.clicks.send(());
        }
    }

    fn views(
        &self,
        index: usize,
        current: &Var<Option<usize>>,
        chosen: &Source<usize>,
    ) -> Sig<View> {
        let checked =
            self.checked.as_ref().map_or_else(|| always(None), |checked| checked.map(Some));
        let data = self
            .text
            .signal_or(String::new())
            .zip(checked.zip(current.map(move |at| at == Some(index))));
        let (shortcut, current, chosen) =
            (self.shortcut.map(shortcut_text), current.clone(), chosen.clone());
        let draw = move |(text, (checked, is_current)): (String, (Option<bool>, bool)),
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
        views.map_result(drop).enabled(self.is_enabled.signal_or(true))
    }
}

impl Menu {
    /// A menu with nothing in it yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds an item.
    pub fn item(mut self, item: &MenuItem) -> Self {
        self.entries.push(Some(item.clone()));
        self
    }

    /// Adds a line between two groups of items.
    pub fn separator(mut self) -> Self {
        self.entries.push(None);
        self
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &MenuItem> {
        self.entries.iter().flatten()
    }

    /// Keeps the items' properties running while the menu is closed, so that they miss nothing.
    pub(super) fn upkeep(&self) -> impl Future<Output = ()> + use<> {
        let properties = Vec::from_iter(
            self.items().map(|item| item.text.signal().zip(item.is_enabled.signal())),
        );
        dyn_list(Sig::new(async |out| {
            for property in properties {
                out.emit(property).await;
            }
        }))
        .result()
    }

    /// Shows it until it is closed. Gives the left or right arrow, if that is what closed it.
    pub(super) async fn open(
        &self,
        popups: &Popups,
        anchor: Anchor,
        is_by_keyboard: bool,
    ) -> Option<Key> {
        let (control, chosen) = (Control::new(), Source::new());
        let current = Var::new(if is_by_keyboard { self.next(None, true).await } else { None });
        let entries = self.entries.iter().enumerate().map(|(index, entry)| match entry {
            Some(item) => item.views(index, &current, &chosen),
            None => divider().padding((6.0, 4.0)),
        });
        let draw = |view: View, _: &ControlState| {
            view.gap(0.0).padding(4.0).takes_keys(navigates).described(Role::Menu, |_| {})
        };
        let views = control.run(column(Vec::from_iter(entries)), draw, async |_| {});
        let keys = async {
            loop {
                let ControlInput::Key(KeyPress { key, .. }) = control.input().await else {
                    continue;
                };
                match (key, current.get()) {
                    (Key::ArrowLeft | Key::ArrowRight, _) if matches!(anchor, Anchor::Along(_)) => {
                        return key;
                    }
                    (Key::Enter | Key::Space, Some(index)) => chosen.send(index),
                    (Key::ArrowDown | Key::ArrowUp, at) => {
                        current.set(self.next(at, key == Key::ArrowDown).await)
                    }
                    (Key::Home | Key::End, _) => {
                        current.set(self.next(None, key == Key::Home).await)
                    }
                    _ => {}
                }
            }
        };
        match floating_over(popups, anchor, views, race(chosen.next(), keys)).await? {
            Winner::Left(index) | Winner::Tie(index, _) => {
                self.entries[index].as_ref()?.choose().await
            }
            Winner::Right(arrow) => return Some(arrow),
        }
        None
    }

    /// The next item that can be chosen, going round.
    async fn next(&self, from: Option<usize>, is_forward: bool) -> Option<usize> {
        let count = self.entries.len();
        for steps in 1..=count {
            let index = match is_forward {
                true => (from.unwrap_or(count - 1) + steps) % count,
                false => (from.unwrap_or(0) + count - steps) % count,
            };
            if let Some(item) = &self.entries[index]
                && item.is_available().await
            {
                return Some(index);
            }
        }
        None
    }
}

fn navigates(press: KeyPress) -> bool {
    steps(press) || Control::is_activation_key(press)
}

/// Shows a list that has the keyboard, until `outcome` or else Escape, Tab or a press outside it.
pub(super) async fn floating_over<T>(
    popups: &Popups,
    anchor: Anchor,
    views: Sig<View>,
    outcome: impl Future<Output = T>,
) -> Option<T> {
    let (backdrop, frame) = (Control::unfocusable(), Control::unfocusable());
    let (outside, drawn) =
        (provide(backdrop.region(), race(press(Left), press(Right))), frame.clone());
    let popup = beside(views, look()).map(move |(view, look)| {
        let body =
            move |size: Size| floating(look.theme(), size.to_rect(), look.theme().radius + 2.0);
        let view = view
            .wrapped_if(true)
            .behind(body)
            .takes_keys(|press| press.key == Key::Tab || bare(press) == Some(Key::Escape));
        let backdrop = Backdrop { control: backdrop.clone(), shade: Color::TRANSPARENT };
        Popup { view: drawn.attach(view, true), anchor, backdrop: Some(backdrop) }
    });
    let dismissal = race(race(outside, frame.input()), look().find(|look| !look.is_enabled));
    race(race(popups.show(popup), dismissal), outcome).await.right()
}

pub(crate) fn attach<R>(views: Sig<View, R>, menu: Menu) -> Sig<View, R> {
    let (popups, items) = (
        Popups::default(),
        Vec::from_iter(menu.items().filter(|it| it.shortcut.is_some()).cloned()),
    );
    let (shown, shortcuts) =
        (popups.clone(), Rc::<[_]>::from_iter(items.iter().filter_map(|it| it.shortcut)));
    let draw = move |view: View, _: &ControlState| {
        let opens = |press: KeyPress| {
            press.key == Key::ContextMenu
                || (press.modifiers, press.key) == (Modifiers::SHIFT, Key::Function(10))
        };
        let view = view.wrapped_if(true).takes_keys(opens).conducted(|conduct| {
            (conduct.shortcuts, conduct.has_context_menu) = (Some(shortcuts.clone()), true)
        });
        view.described(Role::Group, |node| node.add_action(Action::ShowContextMenu))
    };
    popups.over(Control::unfocusable().run(views, draw, async move |control| {
        let opening = async {
            loop {
                let pointed = match control.input().await {
                    ControlInput::Shortcut(index) => {
                        items[index].choose().await;
                        continue;
                    }
                    ControlInput::RightClick => pointer().at(async {}).await,
                    _ => None,
                };
                // Just off the pointer, so that no item starts under it.
                let place = pointed.map_or(control.size().to_rect().center(), |at| at + (1.0, 0.0));
                menu.open(&shown, Anchor::At(place, 1.0), pointed.is_none()).await;
            }
        };
        both(opening, menu.upkeep()).await;
    }))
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
            if is_current {
                Picture::fill(rect.to_rounded_rect(4.0), theme.accent)
            } else {
                Picture::empty()
            },
            if is_checked { tick((13.0, rect.center().y), ink) } else { Picture::empty() },
            text.at(26.0, size.height),
            shortcut.at(size.width - shortcut.size.width - 10.0, size.height),
        ])
    })
}

/// A shortcut as a menu shows it.
pub(super) fn shortcut_text((modifiers, key): (Modifiers, Key)) -> String {
    let meta = if cfg!(target_os = "macos") { "Cmd+" } else { "Meta+" };
    let names = [
        (Modifiers::CONTROL, "Ctrl+"),
        (Modifiers::ALT, "Alt+"),
        (Modifiers::SHIFT, "Shift+"),
        (Modifiers::META, meta),
    ];
    let held: String =
        names.iter().filter(|(it, _)| modifiers.contains(*it)).map(|(_, name)| *name).collect();
    match key {
        Key::Character(character) => format!("{held}{}", character.to_uppercase()),
        Key::Function(number) => format!("{held}F{number}"),
        key => format!("{held}{}", format!("{key:?}").trim_start_matches("Arrow")),
    }
}

impl fmt::Debug for MenuItem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("MenuItem").field(&self.text).finish()
    }
}
