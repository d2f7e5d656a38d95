//! Testing a GUI as a user would, with no display.

use std::collections::HashMap;
use std::ops::{Deref, DerefMut};

use meanwhile_core::IntoSig;
use meanwhile_input::accesskit::{
    Action, ActionData, ActionRequest, Node, NodeId, Role, Toggled, TreeId,
};
use meanwhile_input::{Button, Event, Harness, Key, Modifiers};
use meanwhile_picture::Rect;

use crate::look::Look;
use crate::{IntoProperty, Property, Theme, View, gui};

/// A [`Harness`] that finds widgets as a screen reader does: by role and label.
///
/// It dereferences to that harness, for keys, time, windows and screenshots.
///
/// # Panics
///
/// The methods that look for a widget panic if there is none, and list those that there are.
///
/// # Examples
///
/// ```
/// use meanwhile_widgets::{GuiHarness, Role, ask};
///
/// let mut gui = GuiHarness::new(ask("Name?"));
/// gui.type_text("Ada");
/// assert_eq!(gui.find(Role::TextInput, "Name?").value(), "Ada");
/// assert_eq!(gui.click_on(Role::Button, "OK").result(), Some(&Some("Ada".to_owned())));
/// ```
#[derive(Debug)]
pub struct GuiHarness<R: 'static = ()>(Harness<R>);

/// A widget as it was when a [`GuiHarness`] found it.
#[derive(Clone, Debug)]
pub struct Found {
    id: NodeId,
    node: Node,
    is_focused: bool,
}

impl<R> GuiHarness<R> {
    /// Starts a widget in a window of 800×600, in the light theme and with the built-in fonts.
    #[track_caller]
    pub fn new(widget: impl IntoSig<Form = View, Output = R>) -> Self {
        let look: Property<Look> = Look::new(Theme::LIGHT, true).into_property();
        Self(Harness::new(gui(widget).provide(look)))
    }

    /// All that is in the window's accessibility tree, in reading order.
    pub fn all(&self) -> Vec<Found> {
        let update = self.window().accessibility_tree();
        let mut nodes = HashMap::<_, _>::from_iter(update.nodes);
        let (mut waiting, mut all) =
            (Vec::from_iter(update.tree.map(|tree| tree.root)), Vec::new());
        while let Some((id, node)) = waiting.pop().and_then(|id| nodes.remove_entry(&id)) {
            waiting.extend(node.children().iter().rev());
            all.push(Found { id, node, is_focused: id == update.focus });
        }
        all
    }

    /// The labels of all widgets with a role, in reading order.
    pub fn labels(&self, role: Role) -> Vec<String> {
        self.all().iter().filter(|it| it.role() == role).map(|it| it.label().into()).collect()
    }

    /// The first widget with this role and label, if there is one.
    pub fn try_find(&self, role: Role, label: &str) -> Option<Found> {
        self.all().into_iter().find(|it| it.role() == role && it.label() == label)
    }

    /// The first widget with this role and label.
    #[track_caller]
    pub fn find(&self, role: Role, label: &str) -> Found {
        let Some(found) = self.try_find(role, label) else {
            panic!(
                "no {role:?} has the label {label:?}: the labels of that role are {:?}",
                self.labels(role)
            );
        };
        found
    }

    /// The widget that has the focus, if any does.
    pub fn focused(&self) -> Option<Found> {
        self.all().into_iter().find(|it| it.is_focused && it.role() != Role::Window)
    }

    /// Scrolls to a widget, and moves the pointer to its middle.
    #[track_caller]
    pub fn hover_on(&mut self, role: Role, label: &str) -> &mut Self {
        let middle =
            self.act(role, label, Action::ScrollIntoView, None).find(role, label).bounds().center();
        self.move_to(middle);
        self
    }

    /// Clicks the middle of a widget. As for a user, whatever covers it gets the click.
    #[track_caller]
    pub fn click_on(&mut self, role: Role, label: &str) -> &mut Self {
        self.hover_on(role, label).press(Button::Left).release(Button::Left);
        self
    }

    /// Clicks the single-line field with this label, and types `text` over all that it holds.
    #[track_caller]
    pub fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        let is_secret = self.try_find(Role::PasswordInput, label).is_some();
        self.click_on(if is_secret { Role::PasswordInput } else { Role::TextInput }, label);
        self.shortcut(Modifiers::COMMAND, 'a');
        match text {
            "" => self.key(Key::Backspace),
            _ => self.type_text(text),
        };
        self
    }

    /// Asks something of a widget, as a screen reader would.
    #[track_caller]
    pub fn act(
        &mut self,
        role: Role,
        label: &str,
        action: Action,
        data: Option<ActionData>,
    ) -> &mut Self {
        let target_node = self.find(role, label).id;
        self.feed(Event::Accessibility(ActionRequest {
            action,
            target_tree: TreeId::ROOT,
            target_node,
            data,
        }));
        self
    }
}

impl Found {
    /// What kind of widget it is.
    pub fn role(&self) -> Role {
        self.node.role()
    }

    /// Its label, which for a label is its text. It is empty if it has none.
    pub fn label(&self) -> &str {
        let text = self.node.value().filter(|_| self.role() == Role::Label);
        self.node.label().or(text).unwrap_or_default()
    }

    /// The text of a label, field or cell, or the choice of a drop-down. It is empty if it has
    /// none.
    pub fn value(&self) -> &str {
        self.node.value().unwrap_or_default()
    }

    /// The value of a slider or gauge.
    pub fn number(&self) -> Option<f64> {
        self.node.numeric_value()
    }

    /// Whether it takes input.
    pub fn is_enabled(&self) -> bool {
        !self.node.is_disabled()
    }

    /// Whether it has the keyboard focus.
    pub fn is_focused(&self) -> bool {
        self.is_focused
    }

    /// Whether a checkbox, radio button or menu item is checked.
    pub fn is_checked(&self) -> bool {
        self.node.toggled() == Some(Toggled::True)
    }

    /// Whether a row, cell or tab is selected.
    pub fn is_selected(&self) -> bool {
        self.node.is_selected() == Some(true)
    }

    /// Whether a field is marked as invalid.
    pub fn is_invalid(&self) -> bool {
        self.node.invalid().is_some()
    }

    /// A rectangle around it, in the window's logical pixels.
    pub fn bounds(&self) -> Rect {
        self.node.bounds().map_or(Rect::ZERO, |it| Rect::new(it.x0, it.y0, it.x1, it.y1))
    }

    /// All its properties.
    pub fn node(&self) -> &Node {
        &self.node
    }
}

/// For a program that calls [`gui`] itself.
impl<R> From<Harness<R>> for GuiHarness<R> {
    fn from(harness: Harness<R>) -> Self {
        Self(harness)
    }
}

impl<R> Deref for GuiHarness<R> {
    type Target = Harness<R>;

    fn deref(&self) -> &Harness<R> {
        &self.0
    }
}

impl<R> DerefMut for GuiHarness<R> {
    fn deref_mut(&mut self) -> &mut Harness<R> {
        &mut self.0
    }
}
