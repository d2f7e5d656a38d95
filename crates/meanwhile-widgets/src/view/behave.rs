//! What a view says besides its looks: which keys it takes, what it is, and what floats over it.

use std::rc::Rc;

use meanwhile_input::accesskit::{Node, Role};
use meanwhile_input::{Key, KeyPress, Modifiers};
use meanwhile_picture::Size;

use super::{Caret, View};
use crate::Control;
use crate::popup::Popup;
use crate::scroller::Scroller;

type Describe = Rc<dyn Fn(&mut Node)>;

#[derive(Clone, Default)]
pub(crate) struct Conduct {
    pub(crate) hook: Option<Hook>,
    pub(crate) keys: Option<fn(KeyPress) -> bool>,
    pub(crate) shortcuts: Option<Rc<[(Modifiers, Key)]>>,
    pub(crate) caret: Option<Rc<Caret>>,
    pub(crate) scrolling: Option<Rc<Scrolling>>,
    pub(crate) popups: Option<Rc<[Popup]>>,
    pub(crate) role: Option<Role>,
    pub(crate) describe: Option<Describe>,
    /// Its number among the parts of the control around it.
    pub(crate) part: Option<usize>,
    pub(crate) takes_right_clicks: bool,
    pub(crate) is_tab_skipped: bool,
    pub(crate) is_passive: bool,
    /// Whether it keeps a label before it from naming what comes after it.
    pub(crate) is_separator: bool,
}

#[derive(Clone)]
pub(crate) struct Hook {
    pub(crate) control: Control,
    pub(crate) is_enabled: bool,
}

pub(crate) struct Scrolling {
    pub(crate) scroller: Scroller,
    /// `None` if it is the size of the view's child.
    pub(crate) extent: Option<Size>,
}

impl Conduct {
    pub(crate) fn enabled_control(&self) -> Option<&Control> {
        self.hook.as_ref().filter(|hook| hook.is_enabled).map(|hook| &hook.control)
    }

    pub(crate) fn focusable_control(&self) -> Option<&Control> {
        self.enabled_control().filter(|control| control.is_focusable() && !self.is_tab_skipped)
    }
}

impl View {
    /// Says which keys its [`Control`] takes, while it or something in it has the focus.
    ///
    /// A key goes to the innermost control that takes it. Any other can be a shortcut, or Tab.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let view = View::space((9.0, 9.0)).takes_keys(|press| press.key == Key::Home);
    /// let control = Control::new();
    /// let pad = control.run(always(view), |view, _| view, async |_| {});
    /// let mut gui = Harness::gui(pad.autofocus().meanwhile(control.input()));
    /// assert!(!gui.key(Key::End).is_done() && gui.key(Key::Home).is_done());
    /// ```
    pub fn takes_keys(self, takes: fn(KeyPress) -> bool) -> Self {
        self.conducted(|conduct| conduct.keys = Some(takes))
    }

    /// Gives its [`Control`] these key combinations wherever the focus is, unless a focused control
    /// takes them. Each comes as a [`ControlInput::Shortcut`](crate::ControlInput::Shortcut).
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::{Harness, Key, Modifiers};
    /// # use meanwhile_widgets::*;
    /// let view = View::space((9.0, 9.0)).takes_shortcuts([(Modifiers::ALT, Key::Home)]);
    /// let control = Control::new();
    /// let pad = control.run(always(view), |view, _| view, async |_| {});
    /// let mut gui = Harness::gui(pad.meanwhile(control.input()));
    /// assert_eq!(gui.shortcut(Modifiers::ALT, Key::Home).result(), Some(&ControlInput::Shortcut(0)));
    /// ```
    pub fn takes_shortcuts(self, shortcuts: impl IntoIterator<Item = (Modifiers, Key)>) -> Self {
        let mut shortcuts = shortcuts.into_iter().peekable();
        let shortcuts = shortcuts.peek().is_some().then(|| shortcuts.collect());
        self.conducted(|conduct| conduct.shortcuts = shortcuts)
    }

    /// Gives its [`Control`] each press of the right button that no view inside it takes, as a
    /// [`ControlInput::RightClick`](crate::ControlInput::RightClick).
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::{Harness, Button::Right};
    /// # use meanwhile_widgets::*;
    /// let view = View::space((9.0, 9.0)).takes_right_clicks();
    /// let control = Control::new();
    /// let pad = control.run(always(view), |view, _| view, async |_| {});
    /// let mut gui = Harness::gui(pad.meanwhile(control.input()));
    /// assert_eq!(gui.click(Right, (5.0, 5.0)).result(), Some(&ControlInput::RightClick));
    /// ```
    pub fn takes_right_clicks(self) -> Self {
        self.conducted(|conduct| conduct.takes_right_clicks = true)
    }

    /// Puts it in the accessibility tree, which is also where tests find it.
    ///
    /// `describe` sets its label, value and actions, and runs only when the tree is asked for. Its
    /// bounds, children and focus, and whether it is disabled, are set for you.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let chart = View::space((90.0, 60.0)).described(Role::Figure, |node| node.set_label("Sales"));
    /// assert_eq!(Harness::gui(always(chart)).names(Role::Figure), ["Sales"]);
    /// ```
    pub fn described(self, role: Role, describe: impl Fn(&mut Node) + 'static) -> Self {
        let is_taken = self.0.conduct.role.is_some();
        self.wrapped_if(is_taken).conducted(|conduct| {
            conduct.role = Some(role);
            conduct.describe = Some(Rc::new(describe));
        })
    }

    /// Numbers it as a part of the [`Control`] around it, such as a row of a list. An action on it
    /// reaches that control with this number.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let view = View::row([View::space((9.0, 9.0)).part(7).described(Role::Cell, |_| {})]);
    /// let control = Control::new();
    /// let pad = control.run(always(view), |view, _| view, async |_| {});
    /// let mut gui = Harness::gui(pad.meanwhile(control.input()));
    /// gui.act(Role::Cell, "", accesskit::Action::Click, None);
    /// assert!(matches!(gui.result(), Some(ControlInput::Action { part: Some(7), .. })));
    /// ```
    pub fn part(self, number: usize) -> Self {
        self.conducted(|conduct| conduct.part = Some(number))
    }

    /// Shows it, but keeps the pointer, the focus and screen readers out.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell.clone(), cell.passive()])));
    /// assert_eq!(gui.names(Role::Cell).len(), 1);
    /// ```
    pub fn passive(self) -> Self {
        self.wrapped_if(true).conducted(|conduct| conduct.is_passive = true)
    }

    /// Adds to the description of what its wrappers are around. If that has none, it is a group.
    pub(crate) fn amended(self, amend: impl Fn(&mut Node) + 'static) -> Self {
        let is_bare =
            self.0.layout.is_wrapper() && self.0.conduct.role.is_none_or(|it| it == Role::Group);
        if let Some(child) = self.0.children.get(0).filter(|_| is_bare).cloned() {
            return self.edit(|node| node.children.set(0, child.amended(amend)));
        }
        self.conducted(|conduct| {
            let earlier = conduct.describe.take();
            conduct.role.get_or_insert(Role::Group);
            conduct.describe = Some(Rc::new(move |node| {
                earlier.iter().for_each(|describe| describe(node));
                amend(node);
            }));
        })
    }

    pub(crate) fn scrolled_by(self, scroller: &Scroller, extent: Option<Size>) -> Self {
        let scrolling = Scrolling { scroller: scroller.clone(), extent };
        self.conducted(|conduct| conduct.scrolling = Some(Rc::new(scrolling)))
    }

    pub(crate) fn conducted(self, change: impl FnOnce(&mut Conduct)) -> Self {
        self.edit(|node| change(&mut node.conduct))
    }

    pub(crate) fn conduct(&self) -> &Conduct {
        &self.0.conduct
    }
}
