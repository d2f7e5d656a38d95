//! Tables.

mod sheet;

use std::fmt::Display;
use std::rc::Rc;

use meanwhile_core::{Next, Sig};

use super::items::Data;
use super::rows::Rows;
use crate::handle::handle;
use crate::view::usable;
use crate::{Binding, IntoProperty, View};
use sheet::Sheet;

/// Items in rows, with a column for each thing to say about them. Clones are the same table.
///
/// Only the rows in view are made. It has the keys of a [`ListBox`](crate::ListBox), and the left
/// and right arrows scroll it, or move between its cells.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, Role, Table};
///
/// let planets = Table::new(vec![("Earth", 1), ("Mars", 2)])
///     .column("Planet", 120.0, |planet| planet.0)
///     .column("Moons", 80.0, |planet| planet.1);
/// Harness::gui(&planets).click_on(Role::Cell, "Mars");
/// assert_eq!(planets.selection().get(), Some(1));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Table<T: 'static> {
    rows: Rows,
    data: Data<T>,
    columns: Vec<Column<T>>,
    row_header: Option<Column<T>>,
    current_column: Binding<usize>,
    selects_cells: bool,
}

handle!(Table<T>);

#[derive(Clone)]
struct Column<T> {
    title: String,
    start: f64,
    width: f64,
    text: Rc<dyn Fn(&T) -> String>,
}

impl<T: Clone> Table<T> {
    /// A table of these items, with no columns yet.
    pub fn new(items: impl IntoProperty<Vec<T>>) -> Self {
        Self::of(Data::listed(items))
    }

    /// A table whose items are made from their places when they are needed.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let squares = Table::generated(1_000_000, |n| n * n).column("Square", 120.0, |&it| it);
    /// assert_eq!(Harness::gui(squares).names(Role::Cell)[..4], ["0", "1", "4", "9"]);
    /// ```
    pub fn generated(len: impl IntoProperty<usize>, item: impl Fn(usize) -> T + 'static) -> Self {
        Self::of(Data::generated(len, item))
    }

    fn of(data: Data<T>) -> Self {
        Self {
            rows: Rows::new(),
            data,
            columns: Vec::new(),
            row_header: None,
            current_column: Binding::new(0),
            selects_cells: false,
        }
    }

    /// Adds a column at the right, which shows `value` of each item.
    pub fn column<V: Display>(
        mut self,
        title: impl Display,
        width: f64,
        value: impl Fn(&T) -> V + 'static,
    ) -> Self {
        let start = self.columns.last().map_or(0.0, |last| last.start + last.width);
        let text = Rc::new(move |item: &T| value(item).to_string());
        self.columns.push(Column {
            title: title.to_string(),
            start,
            width: usable(width).round(),
            text,
        });
        self
    }

    /// Starts each row with a name, which stays in view and cannot be selected.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let planets = Table::new(vec![("Mars", 2)]).row_header(60.0, |planet| planet.0);
    /// let gui = Harness::gui(planets.column("Moons", 80.0, |planet| planet.1));
    /// assert!(gui.try_find(Role::Row, "Mars").is_some() && gui.names(Role::Cell) == ["2"]);
    /// ```
    pub fn row_header<V: Display>(self, width: f64, name: impl Fn(&T) -> V + 'static) -> Self {
        let text = Rc::new(move |item: &T| name(item).to_string());
        Self {
            row_header: Some(Column {
                title: String::new(),
                start: 0.0,
                width: usable(width).round(),
                text,
            }),
            ..self
        }
    }

    /// Selects single cells and draws lines between them, as a spreadsheet does.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let sheet = Table::new(vec![(1, 2)]).selecting_cells();
    /// let sheet = sheet.column("A", 60.0, |row| row.0).column("B", 60.0, |row| row.1);
    /// Harness::gui(&sheet).click_on(Role::Cell, "2");
    /// assert_eq!(sheet.current_column().get(), 1);
    /// ```
    pub fn selecting_cells(self) -> Self {
        Self { selects_cells: true, ..self }
    }

    /// Makes the selection follow its item, as [`ListBox::keyed`](crate::ListBox::keyed) does.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use {meanwhile_core::Var, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let names = Var::new(vec!["Bob"]);
    /// let table = Table::new(&names).column("Name", 90.0, |&it| it).keyed(|&it| it).starting_with(0);
    /// let mut gui = Harness::gui(table);
    /// names.set(vec!["Ann", "Bob"]);
    /// assert!(gui.advance(Duration::ZERO).find(Role::Cell, "Bob").is_selected());
    /// ```
    pub fn keyed<K: PartialEq>(self, key: impl Fn(&T) -> K + 'static) -> Self {
        Self { data: self.data.keyed(key), ..self }
    }

    /// Selects an item at first. This takes the place of an earlier [`bind`](Self::bind).
    pub fn starting_with(self, place: usize) -> Self {
        self.bind(Binding::new(Some(place)))
    }

    /// Keeps its selection in a variable or binding of yours. Call this before you place, clone
    /// or read it: what was made earlier keeps the old binding.
    pub fn bind(mut self, selection: impl Into<Binding<Option<usize>>>) -> Self {
        self.rows.selection = selection.into();
        self
    }

    /// The place of the selected row.
    pub fn selection(&self) -> &Binding<Option<usize>> {
        &self.rows.selection
    }

    /// The place of the column in which a cell was last selected.
    pub fn current_column(&self) -> &Binding<usize> {
        &self.current_column
    }

    /// The selected item, now and whenever the selection or the items change. It never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn selected(&self) -> Sig<Option<T>> {
        self.data.selected(self.selection())
    }

    /// Waits for Enter or a double click, and gives the place of the row.
    ///
    /// On a tie, all who wait see it.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let table = Table::new(vec!["Ann", "Bob"]).column("Name", 90.0, |&name| name);
    /// let mut gui = Harness::gui(table.meanwhile(table.activation()));
    /// assert_eq!(gui.click_on(Role::Cell, "Bob").key(Key::Enter).result(), Some(&1));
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

    fn views(self) -> Sig<View> {
        let (rows, table) = (self.rows.clone(), Rc::new(self));
        let data = table.data.tracking(&rows.selection).zip(&table.current_column);
        rows.views(data.map(move |(items, current)| {
            Rc::new(Sheet { table: table.clone(), items, current }) as _
        }))
    }
}
