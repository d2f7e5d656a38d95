//! Menus that open on a widget.

use meanwhile_core::{Sig, both};
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Key, KeyPress, Modifiers, pointer};

use crate::popup::{Anchor, Popups};
use crate::signals::current;
use crate::{Control, ControlInput, ControlState, Menu, Role, View};

pub(crate) fn attach<R>(views: Sig<View, R>, menu: Menu) -> Sig<View, R> {
    let popups = Popups::default();
    let items = Vec::from_iter(menu.items().filter(|it| it.shortcut.is_some()).cloned());
    let shortcuts = Vec::from_iter(items.iter().filter_map(|it| it.shortcut));
    let draw = move |view: View, _: &ControlState| {
        let view = view.wrapped_if(true).takes_keys(opens).takes_right_clicks();
        view.takes_shortcuts(shortcuts.iter().copied())
            .described(Role::Group, |node| node.add_action(Action::ShowContextMenu))
    };
    let shown = popups.clone();
    popups.over(Control::unfocusable().run(views, draw, async move |control| {
        let opening = async {
            loop {
                let pointed = match control.input().await {
                    ControlInput::Shortcut(index) => {
                        items[index].choose().await;
                        continue;
                    }
                    ControlInput::RightClick => current(pointer()).await,
                    ControlInput::Key(_)
                    | ControlInput::Action { action: Action::ShowContextMenu, .. } => None,
                    _ => continue,
                };
                // Just off the pointer, so that no item starts under it.
                let place = pointed.map_or(control.size().to_rect().center(), |at| at + (1.0, 0.0));
                menu.open(&shown, Anchor::At(place, 1.0), pointed.is_none()).await;
            }
        };
        both(opening, menu.upkeep()).await;
    }))
}

fn opens(press: KeyPress) -> bool {
    press.key == Key::ContextMenu
        || (press.modifiers, press.key) == (Modifiers::SHIFT, Key::Function(10))
}
