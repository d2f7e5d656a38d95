//! Drop-downs.

use std::fmt::Display;

use meanwhile_core::{IntoSig, Sig, Var, Winner, combine, race};
use meanwhile_input::accesskit::{Action, HasPopup};
use meanwhile_input::{Cursor, Key};
use meanwhile_picture::{Picture, Rect, Size};

use super::floating::floating_over;
use super::rows::INSET;
use crate::handle::handle;
use crate::keys::bare;
use crate::look::look;
use crate::paint::{button_face, chevron, focus_ring};
use crate::popup::{Anchor, Popups};
use crate::signals::{beside, current};
use crate::{
    Binding, Control, ControlInput, ControlState, IntoProperty, ListBox, Property, Role, View,
};

/// One of several options, with the others in a list that a click, Space or Enter opens. The up and
/// down arrows choose without opening it. Clones are the same drop-down.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{DropDown, GuiHarness, Role, label, row};
///
/// let unit = DropDown::new(["Meters", "Feet"]);
/// let mut gui = Harness::gui(row((label("Unit"), &unit)));
/// gui.click_on(Role::ComboBox, "Unit").click_on(Role::ListBoxOption, "Feet");
/// assert_eq!(unit.selection().get(), 1);
/// ```
#[derive(Clone)]
#[must_use]
pub struct DropDown {
    control: Control,
    options: Property<Vec<String>>,
    selection: Binding<usize>,
}

handle!(DropDown);

const ROWS_SHOWN: usize = 10;

/// It is as wide as the widest of this many options, and of the chosen one.
const OPTIONS_MEASURED: usize = 200;

impl DropDown {
    /// A drop-down with the first option chosen.
    pub fn new(options: impl IntoIterator<Item: Display>) -> Self {
        let options = Vec::from_iter(options.into_iter().map(|option| option.to_string()));
        let control = Control::new().with_cursor(Cursor::Hand);
        Self { control, options: options.into_property(), selection: Binding::new(0) }
    }

    /// Replaces its options.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let ports = Var::new(vec!["COM1".to_owned()]);
    /// let gui = Harness::gui(DropDown::new(["None"]).options(&ports).named("Port"));
    /// assert_eq!(gui.find(Role::ComboBox, "Port").value(), "COM1");
    /// ```
    pub fn options(self, options: impl IntoProperty<Vec<String>>) -> Self {
        Self { options: options.into_property(), ..self }
    }

    /// Chooses an option at first. This takes the place of an earlier [`bind`](Self::bind).
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(DropDown::new(["Meters", "Feet"]).starting_with(1).named("Unit"));
    /// assert_eq!(gui.find(Role::ComboBox, "Unit").value(), "Feet");
    /// ```
    pub fn starting_with(self, place: usize) -> Self {
        self.bind(Binding::new(place))
    }

    /// Keeps its state in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let unit = Var::new(0);
    /// Harness::gui(DropDown::new(["Meters", "Feet"]).bind(&unit)).key(Key::Tab).key(Key::ArrowDown);
    /// assert_eq!(unit.get(), 1);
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

    fn views(self) -> Sig<View> {
        let Self { control, options, selection } = self;
        let (popups, is_open) = (Popups::default(), Var::new(false));
        let options = move || options.signal_or(Vec::new());
        let (shown, data) = (popups.clone(), combine((options(), &selection, &is_open)));
        let draw = |(options, chosen, is_open): (Vec<String>, usize, bool),
                    state: &ControlState| {
            let value = options.get(chosen).cloned().unwrap_or_default();
            let keys = |press| {
                Control::is_activation_key(press)
                    || matches!(bare(press), Some(Key::ArrowUp | Key::ArrowDown))
            };
            face(&options, &value, state).takes_keys(keys).described(Role::ComboBox, move |node| {
                node.set_value(&*value);
                node.set_expanded(is_open);
                node.set_has_popup(HasPopup::Listbox);
                node.add_action(Action::Click);
            })
        };
        popups.over(control.run(data, draw, async move |control| {
            loop {
                is_open.set(false);
                let cause = race(control.activation(), control.input()).await;
                let count = current(options()).await.unwrap_or_default().len();
                match (cause, count.checked_sub(1)) {
                    (_, None) => {}
                    (Winner::Right(ControlInput::Key(press)), Some(last)) => match press.key {
                        Key::ArrowUp => {
                            selection.change(selection.get().saturating_sub(1).min(last))
                        }
                        Key::ArrowDown => {
                            selection.change(selection.get().saturating_add(1).min(last))
                        }
                        _ => {}
                    },
                    (Winner::Right(_), _) => {}
                    _ => {
                        is_open.set(true);
                        let list =
                            ListBox::new(options()).starting_with(selection.get()).in_popup();
                        let choice = list.activation();
                        let views = beside(list.into_sig(), look()).map(move |(view, look)| {
                            view.width(0.0).height(
                                look.theme().row_height() * count.min(ROWS_SHOWN) as f64
                                    + 2.0 * INSET,
                            )
                        });
                        if let Some(chosen) =
                            floating_over(&shown, Anchor::Below, views, choice).await
                        {
                            selection.change(chosen);
                        }
                    }
                }
            }
        }))
    }
}

fn face(options: &[String], value: &str, state: &ControlState) -> View {
    let (theme, state) = (state.theme(), state.clone());
    let caption = state.look.caption(value, theme.text);
    let widths = options
        .iter()
        .take(OPTIONS_MEASURED)
        .map(|it| state.look.caption(it, theme.text).size.width);
    let natural =
        Size::new(widths.fold(caption.size.width, f64::max) + 44.0, theme.control_height());
    View::flexible(natural, (60.0, natural.height)).behind(move |size| {
        let (rect, theme) = (size.to_rect(), state.theme());
        Picture::stack([
            focus_ring(&state, rect, theme.radius),
            button_face(&state, rect),
            caption.at(11.0, size.height).clip(Rect { x1: (rect.x1 - 26.0).max(0.0), ..rect }),
            chevron((rect.x1 - 16.0, rect.center().y), true, state.look.ink(theme.muted)),
        ])
    })
}
