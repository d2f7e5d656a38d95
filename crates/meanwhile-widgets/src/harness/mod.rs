//! Testing a GUI as a user would, with no display.

mod found;

use std::collections::HashMap;

use meanwhile_core::IntoSig;
use meanwhile_input::accesskit::{Action, ActionData, ActionRequest, Role, TreeId};
use meanwhile_input::{Button, Event, Harness, Key, Modifiers};

use crate::look::Look;
use crate::{IntoProperty, Property, Theme, View, gui};
pub use found::Found;

mod sealed {
    pub trait Sealed {}

    impl<R> Sealed for meanwhile_input::Harness<R> {}
}

/// The methods by which a [`Harness`] finds widgets as a screen reader does: by role and
/// [name](Found::name). It is sealed.
///
/// # Panics
///
/// The methods that need a widget panic if there is none, and list those that there are.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, Role, ask};
///
/// let mut gui = Harness::gui(ask("Name?"));
/// assert_eq!(gui.type_text("Ada").find(Role::TextInput, "Name?").value(), "Ada");
/// assert_eq!(gui.click_on(Role::Button, "OK").result(), Some(&Some("Ada".to_owned())));
/// ```
pub trait GuiHarness: sealed::Sealed {
    /// The result of the program.
    type Output: 'static;

    /// Like `Harness::new(gui(widget))`, but in the light theme whichever the user prefers.
    fn gui(widget: impl IntoSig<Form = View, Output = Self::Output>) -> Self;

    /// All that is in the window's accessibility tree, in reading order.
    fn widgets(&self) -> Vec<Found>;

    /// The names of all widgets with a role, in reading order.
    fn names(&self, role: Role) -> Vec<String>;

    /// The first widget with this role and name, if there is one.
    fn try_find(&self, role: Role, name: &str) -> Option<Found>;

    /// The first widget with this role and name.
    fn find(&self, role: Role, name: &str) -> Found;

    /// The widget that has the focus, if any does.
    fn focused(&self) -> Option<Found>;

    /// Scrolls to a widget, and moves the pointer to its middle.
    fn hover_on(&mut self, role: Role, name: &str) -> &mut Self;

    /// Clicks the middle of a widget. As for a user, whatever covers it gets the click.
    fn click_on(&mut self, role: Role, name: &str) -> &mut Self;

    /// Clicks the field or editor with this name, and types `text` over all that it holds.
    fn fill(&mut self, name: &str, text: &str) -> &mut Self;

    /// Asks something of a widget, as a screen reader would.
    fn act(
        &mut self,
        role: Role,
        name: &str,
        action: Action,
        data: Option<ActionData>,
    ) -> &mut Self;
}

impl<R> GuiHarness for Harness<R> {
    type Output = R;

    #[track_caller]
    fn gui(widget: impl IntoSig<Form = View, Output = R>) -> Self {
        let look: Property<Look> = Look::new(Theme::LIGHT, true).into_property();
        Self::new(gui(widget).provide(look))
    }

    fn widgets(&self) -> Vec<Found> {
        let update = self.window().accessibility_tree();
        let mut nodes = HashMap::<_, _>::from_iter(update.nodes);
        let mut waiting = Vec::from_iter(update.tree.map(|tree| tree.root));
        let mut all = Vec::new();
        while let Some((id, node)) = waiting.pop().and_then(|id| nodes.remove_entry(&id)) {
            waiting.extend(node.children().iter().rev());
            all.push(Found { id, node, is_focused: id == update.focus });
        }
        all
    }

    fn names(&self, role: Role) -> Vec<String> {
        self.widgets().iter().filter(|it| it.role() == role).map(|it| it.name().into()).collect()
    }

    fn try_find(&self, role: Role, name: &str) -> Option<Found> {
        self.widgets().into_iter().find(|it| it.role() == role && it.name() == name)
    }

    #[track_caller]
    fn find(&self, role: Role, name: &str) -> Found {
        let Some(found) = self.try_find(role, name) else {
            panic!("no {role:?} is named {name:?}: those there are named {:?}", self.names(role));
        };
        found
    }

    fn focused(&self) -> Option<Found> {
        self.widgets().into_iter().find(|it| it.is_focused && it.role() != Role::Window)
    }

    #[track_caller]
    fn hover_on(&mut self, role: Role, name: &str) -> &mut Self {
        self.act(role, name, Action::ScrollIntoView, None);
        self.move_to(self.find(role, name).bounds().center())
    }

    #[track_caller]
    fn click_on(&mut self, role: Role, name: &str) -> &mut Self {
        self.hover_on(role, name).press(Button::Left).release(Button::Left)
    }

    #[track_caller]
    fn fill(&mut self, name: &str, text: &str) -> &mut Self {
        let roles = [Role::TextInput, Role::PasswordInput, Role::MultilineTextInput];
        let role = roles.into_iter().find(|&role| self.try_find(role, name).is_some());
        self.click_on(role.unwrap_or(Role::TextInput), name).shortcut(Modifiers::COMMAND, 'a');
        match text {
            "" => self.key(Key::Backspace),
            _ => self.type_text(text),
        }
    }

    #[track_caller]
    fn act(
        &mut self,
        role: Role,
        name: &str,
        action: Action,
        data: Option<ActionData>,
    ) -> &mut Self {
        let (target_tree, target_node) = (TreeId::ROOT, self.find(role, name).id);
        self.feed(Event::Accessibility(ActionRequest { action, target_tree, target_node, data }))
    }
}
