//! Lists.

use std::fmt::Display;
use std::rc::Rc;

use meanwhile_core::{Next, Sig};
use meanwhile_input::accesskit::Node;
use meanwhile_picture::Picture;

use super::items::{Data, Items};
use super::rows::{Model, Row, Rows, describe_row};
use crate::handle::handle;
use crate::{Binding, IntoProperty, Role, View};

/// Lines of text, of which one can be selected. Clones are the same list.
///
/// Only the rows in view are made, so its length costs nothing. The arrows, Page Up, Page Down,
/// Home and End move the selection, and so does typing the start of an item.
///
/// # Examples
///
/// ```
/// use meanwhile_input::{Harness, Key};
/// use meanwhile_widgets::{GuiHarness, ListBox, Role};
///
/// let squares = ListBox::generated(1_000_000, |n| n * n);
/// let mut gui = Harness::gui(&squares);
/// gui.key(Key::Tab).key(Key::End);
/// assert!(gui.find(Role::ListBoxOption, "999998000001").is_selected());
/// assert_eq!(squares.selection().get(), Some(999_999));
/// ```
#[derive(Clone)]
#[must_use]
pub struct ListBox<T: 'static> {
    rows: Rows,
    data: Data<T>,
    text: Rc<dyn Fn(&T) -> String>,
}

handle!(ListBox<T>);

impl<T: Clone> ListBox<T> {
    /// A list of these items, as they display themselves.
    pub fn new(items: impl IntoProperty<Vec<T>>) -> Self
    where
        T: Display,
    {
        Self::labelled(items, T::to_string)
    }

    /// A list of these items, each shown as `text` of it.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let list = ListBox::labelled(vec![("Ada", 1815)], |(name, born)| format!("{name}, {born}"));
    /// assert_eq!(Harness::gui(list).names(Role::ListBoxOption), ["Ada, 1815"]);
    /// ```
    pub fn labelled(
        items: impl IntoProperty<Vec<T>>,
        text: impl Fn(&T) -> String + 'static,
    ) -> Self {
        Self { rows: Rows::new(), data: Data::listed(items), text: Rc::new(text) }
    }

    /// A list whose items are made from their places when they are needed.
    pub fn generated(len: impl IntoProperty<usize>, item: impl Fn(usize) -> T + 'static) -> Self
    where
        T: Display,
    {
        Self { rows: Rows::new(), data: Data::generated(len, item), text: Rc::new(T::to_string) }
    }

    /// Makes the selection follow the item with the same key when the items change, and go when
    /// that does. Otherwise it stays at its place for as long as there is one.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use {meanwhile_core::Var, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let names = Var::new(vec!["Bob"]);
    /// let list = ListBox::new(&names).keyed(|&name| name).starting_with(0);
    /// let mut gui = Harness::gui(&list);
    /// names.set(vec!["Ann", "Bob"]);
    /// assert!(gui.advance(Duration::ZERO).find(Role::ListBoxOption, "Bob").is_selected());
    /// ```
    pub fn keyed<K: PartialEq>(self, key: impl Fn(&T) -> K + 'static) -> Self {
        Self { data: self.data.keyed(key), ..self }
    }

    /// Selects an item at first. This takes the place of an earlier [`bind`](Self::bind).
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(ListBox::new(vec!["Ann", "Bob"]).starting_with(1));
    /// assert!(gui.find(Role::ListBoxOption, "Bob").is_selected());
    /// ```
    pub fn starting_with(self, place: usize) -> Self {
        self.bind(Binding::new(Some(place)))
    }

    /// Keeps its selection in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    ///
    /// ```
    /// # use {meanwhile_core::Var, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let place = Var::new(None);
    /// Harness::gui(ListBox::new(vec!["Ann", "Bob"]).bind(&place)).click_on(Role::ListBoxOption, "Bob");
    /// assert_eq!(place.get(), Some(1));
    /// ```
    pub fn bind(mut self, selection: impl Into<Binding<Option<usize>>>) -> Self {
        self.rows.selection = selection.into();
        self
    }

    /// The place of the selected item.
    pub fn selection(&self) -> &Binding<Option<usize>> {
        &self.rows.selection
    }

    /// The selected item, now and whenever the selection or the items change. It never ends.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let list = ListBox::new(vec!["Ann", "Bob"]);
    /// let mut gui = Harness::gui(row((&list, label(list.selected().map(|it| it.unwrap_or(""))))));
    /// assert_eq!(gui.key(Key::Tab).key(Key::End).names(Role::Label), ["Bob"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn selected(&self) -> Sig<Option<T>> {
        self.data.selected(self.selection())
    }

    /// Waits for Enter or a double click, and gives the place of the item.
    ///
    /// On a tie, all who wait see it.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let list = ListBox::new(vec!["Ann", "Bob"]);
    /// let mut gui = Harness::gui(list.meanwhile(list.activation()));
    /// assert_eq!(gui.click_on(Role::ListBoxOption, "Bob").key(Key::Enter).result(), Some(&1));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects neither the widget nor any other wait. An activation that comes while
    /// the wait is frozen, or between one wait and the next, is missed.
    pub fn activation(&self) -> Next<usize> {
        self.rows.activations.next()
    }

    /// Emits each [`activation`](Self::activation), and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn activations(&self) -> Sig<usize> {
        self.rows.activations.occurrences()
    }

    /// Gives it the focus. See [`Control::focus`](crate::Control::focus).
    pub fn focus(&self) {
        self.rows.control.focus();
    }

    /// Whether it has the focus, now and at each change. It never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn focused(&self) -> Sig<bool> {
        self.rows.control.focused()
    }

    pub(super) fn in_popup(mut self) -> Self {
        self.rows.is_popup = true;
        self
    }

    fn views(self) -> Sig<View> {
        let Self { rows, data, text } = self;
        rows.views(
            data.tracking(&rows.selection)
                .map(move |items| Rc::new(Lines { items, text: text.clone() }) as _),
        )
    }
}

struct Lines<T> {
    items: Items<T>,
    text: Rc<dyn Fn(&T) -> String>,
}

impl<T> Model for Lines<T> {
    fn len(&self) -> usize {
        self.items.len
    }

    fn row(&self, index: usize, row: &Row<'_>) -> View {
        let (text, is_selected) = (self.text(index).unwrap_or_default(), row.is_selected);
        let view = row.line(&text, 8.0, Picture::empty()).part(index);
        view.described(Role::ListBoxOption, move |node| {
            describe_row(node, &text, index, is_selected)
        })
    }

    fn role(&self) -> Role {
        Role::ListBox
    }

    fn describe(&self, node: &mut Node) {
        node.set_size_of_set(self.len());
    }

    fn text(&self, index: usize) -> Option<String> {
        self.items.get(index).map(|item| (self.text)(&item))
    }
}
