//! Menus, and the two ways in which they open.

mod bar;
mod context;
mod item;

use meanwhile_core::{Sig, Source, Var, Winner, dyn_list, race};
use meanwhile_input::{Key, KeyPress};

use super::floating::floating_over;
use crate::keys::steps;
use crate::popup::{Anchor, Popups};
use crate::{Control, ControlInput, ControlState, Role, View, Widget, column, divider};
pub use bar::menu_bar;
pub(crate) use context::attach;
pub use item::MenuItem;

/// Items for a [`menu_bar`] or a [context menu](Widget::context_menu).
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

    fn items(&self) -> impl Iterator<Item = &MenuItem> {
        self.entries.iter().flatten()
    }

    /// Keeps the items' properties running while the menu is closed, so that they miss nothing.
    fn upkeep(&self) -> impl Future<Output = ()> + use<> {
        let properties = self.items().map(|item| item.text.signal().zip(item.is_enabled.signal()));
        dyn_list(Sig::from_iter(Vec::from_iter(properties))).result()
    }

    /// Shows it until it is closed. Gives the left or right arrow, if that is what closed it.
    async fn open(&self, popups: &Popups, anchor: Anchor, is_by_keyboard: bool) -> Option<Key> {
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
