//! Radio buttons.

use std::fmt::Display;
use std::rc::Rc;

use meanwhile_core::{Sig, always, combine};
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Cursor, Key};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::{Picture, Rect};

use super::checkbox::marked;
use crate::handle::handle;
use crate::keys::steps;
use crate::{Binding, Control, ControlInput, ControlState, Role, View};

/// A few options, of which one is chosen. It is one Tab stop, within which the arrows choose.
/// Clones are the same group.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, RadioGroup, Role};
///
/// let size = RadioGroup::new(["Small", "Large"]);
/// Harness::gui(&size).click_on(Role::RadioButton, "Large");
/// assert_eq!(size.selection().get(), 1);
/// ```
#[derive(Clone)]
#[must_use]
pub struct RadioGroup {
    control: Control,
    options: Rc<[String]>,
    selection: Binding<usize>,
    is_horizontal: bool,
}

handle!(RadioGroup);

impl RadioGroup {
    /// A column of options, with the first chosen.
    pub fn new(options: impl IntoIterator<Item: Display>) -> Self {
        let options = options.into_iter().map(|option| option.to_string()).collect();
        Self { control: Control::new(), options, selection: Binding::new(0), is_horizontal: false }
    }

    /// Puts the options in a row.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(RadioGroup::new(["Tea", "Coffee"]).horizontal());
    /// let [tea, coffee] = ["Tea", "Coffee"].map(|it| gui.find(Role::RadioButton, it).bounds());
    /// assert_eq!((coffee.x0, coffee.y0), (tea.x1 + 16.0, tea.y0));
    /// ```
    pub fn horizontal(self) -> Self {
        Self { is_horizontal: true, ..self }
    }

    /// Chooses an option at first. This takes the place of an earlier [`bind`](Self::bind).
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(RadioGroup::new(["Tea", "Coffee"]).starting_with(1));
    /// assert!(gui.find(Role::RadioButton, "Coffee").is_checked());
    /// ```
    pub fn starting_with(self, place: usize) -> Self {
        self.bind(Binding::new(place))
    }

    /// Keeps its state in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let drink = Var::new(0);
    /// Harness::gui(RadioGroup::new(["Tea", "Coffee"]).bind(&drink)).key(Key::Tab).key(Key::End);
    /// assert_eq!(drink.get(), 1);
    /// ```
    pub fn bind(self, selection: impl Into<Binding<usize>>) -> Self {
        Self { selection: selection.into(), ..self }
    }

    /// The place of the chosen option. One that is out of range shows as no choice.
    pub fn selection(&self) -> &Binding<usize> {
        &self.selection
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
        let Self { control, options, selection, is_horizontal } = self;
        let count = options.len();
        let buttons = (0..count).map(|index| {
            let text = always(options[index].clone());
            option(&control, &selection, index, text, |text, is_chosen, state| {
                let dot = |rect: Rect, state: &ControlState| {
                    let dot = Snapped::area(rect).grown(3.2 - rect.width() / 2.0).rounded(3.2);
                    Picture::fill(dot, state.theme().on_accent)
                };

                marked(&text, state, 8.0, is_chosen, dot).described(
                    Role::RadioButton,
                    move |node| {
                        node.set_label(&*text);
                        node.set_toggled(is_chosen.into());
                        node.add_action(Action::Click);
                    },
                )
            })
        });
        let buttons = Vec::from_iter(buttons);
        let group = if is_horizontal { crate::row(buttons) } else { crate::column(buttons) };
        let draw = move |view: View, _: &ControlState| {
            let view = view.gap(if is_horizontal { 16.0 } else { 2.0 }).takes_keys(steps);
            view.described(Role::RadioGroup, |_| {})
        };
        control
            .run(group, draw, async move |control| follow_steps(control, &selection, count).await)
    }
}

/// One of several options that share the focus of their `group`, such as a tab.
pub(super) fn option(
    group: &Control,
    selection: &Binding<usize>,
    index: usize,
    text: Sig<String>,
    draw: impl Fn(String, bool, &ControlState) -> View + 'static,
) -> Sig<View> {
    let is_chosen = selection.map(move |chosen| chosen == index).dedup();
    let (selection, owner) = (selection.clone(), group.clone());
    let draw = move |(text, is_chosen, is_focused): (String, bool, bool), state: &ControlState| {
        draw(
            text,
            is_chosen,
            &ControlState {
                shows_focus: is_chosen && is_focused && owner.shows_focus(),
                ..state.clone()
            },
        )
    };
    let button = Control::unfocusable().with_cursor(Cursor::Hand);
    button.run(combine((text, is_chosen, group.focus_var())), draw, async move |control| {
        loop {
            control.activation().await;
            selection.change(index);
        }
    })
}

/// Moves the selection by the keys that [`steps`] takes, round and round.
pub(super) async fn follow_steps(control: &Control, selection: &Binding<usize>, count: usize) {
    let Some(last) = count.checked_sub(1) else { return };
    loop {
        let ControlInput::Key(press) = control.input().await else { continue };
        selection.change(match (press.key, selection.get()) {
            (Key::ArrowLeft | Key::ArrowUp, at) if (1..=last).contains(&at) => at - 1,
            (Key::ArrowLeft | Key::ArrowUp | Key::End, _) => last,
            (Key::ArrowRight | Key::ArrowDown, at) if at < last => at + 1,
            _ => 0,
        });
    }
}
