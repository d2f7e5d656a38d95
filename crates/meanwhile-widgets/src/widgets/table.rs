//! Tables.

use std::fmt::Display;
use std::iter;
use std::rc::Rc;

use meanwhile_core::{Next, Sig};
use meanwhile_input::accesskit::{Action, Node};
use meanwhile_input::{Key, KeyPress};
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Picture, Rect, Size};

use super::items::{Data, Items};
use super::rows::{INSET, Model, Row, Rows, moves};
use crate::handle::handle;
use crate::keys::bare;
use crate::look::Look;
use crate::paint::underline;
use crate::view::usable;
use crate::{Binding, ControlInput, IntoProperty, Role, View};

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

    /// Keeps its selection in a variable or binding of yours.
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
    /// On a tie, all who wait see it. Frozen, it sees none, and dropping it only ends the wait.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let table = Table::new(vec!["Ann", "Bob"]).column("Name", 90.0, |&name| name);
    /// let mut gui = Harness::gui(table.meanwhile(table.activation()));
    /// assert_eq!(gui.click_on(Role::Cell, "Bob").key(Key::Enter).result(), Some(&1));
    /// ```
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

struct Sheet<T: 'static> {
    table: Rc<Table<T>>,
    items: Items<T>,
    current: usize,
}

impl<T: Clone> Sheet<T> {
    /// The width of the row headers.
    fn lead(&self) -> f64 {
        self.table.row_header.as_ref().map_or(0.0, |header| header.width)
    }

    /// Cells in a row, behind a header that is `left` along it.
    fn line(&self, cells: impl Iterator<Item = View>, name: &str, left: f64, look: &Look) -> View {
        let (theme, lead) = (look.theme(), self.lead());
        let (rect, cells) = (
            Rect::new(0.0, 0.0, lead, theme.row_height()),
            iter::once(View::space((lead, 0.0))).chain(cells),
        );
        let name = look.shaped(name, theme.muted, true).at(8.0, rect.height()).clip(rect);
        let rule = Picture::fill(Rect { x0: lead - 1.0, ..rect }, theme.border);
        let header = (lead > 0.0).then(|| {
            Picture::stack([Picture::fill(rect, theme.field), rule, name]).translate((left, 0.0))
        });
        View::row(cells)
            .gap(0.0)
            .height(rect.height())
            .in_front(move |_| header.clone().unwrap_or_default())
    }

    fn width(&self) -> f64 {
        self.lead() + self.table.columns.last().map_or(0.0, |last| last.start + last.width)
    }

    fn select_column(&self, index: usize) {
        if let Some(column) = self.table.columns.get(index) {
            self.table.current_column.change(index);
            let end = column.start + column.width + self.lead() + 2.0 * INSET;
            self.table.rows.scroller.reveal_along(Axis::Horizontal, column.start, end);
        }
    }

    fn cell(&self, column: &Column<T>, text: Picture, look: &Look) -> View {
        let (height, width) = (look.theme().row_height(), column.width);
        let mut picture = text.clip(Rect::new(0.0, 0.0, width - 4.0, height));
        if self.table.selects_cells {
            let rules = [
                Rect::new(width - 1.0, 0.0, width, height),
                Rect::new(0.0, height - 1.0, width, height),
            ];
            picture = picture
                .over(Picture::stack(rules.map(|rule| Picture::fill(rule, look.theme().rule))));
        }
        View::painted((width, height), move |_| picture.clone())
    }
}

impl<T: Clone> Model for Sheet<T> {
    fn len(&self) -> usize {
        self.items.len
    }

    fn row(&self, index: usize, row: &Row<'_>) -> View {
        let Some(item) = self.items.get(index) else { return View::empty() };
        let (Table { columns, selects_cells, .. }, theme) = (&*self.table, row.look.theme());
        let (is_row_selected, is_whole) = (row.is_selected, row.is_selected && !selects_cells);
        let (fill, ink) = row.colors(is_whole);
        let cells = columns.iter().enumerate().map(|(at, column)| {
            let (text, is_selected) =
                ((column.text)(&item), is_whole || is_row_selected && at == self.current);
            let caption = row.look.caption(text.lines().next().unwrap_or_default(), ink);
            let mut view = self.cell(column, caption.at(8.0, theme.row_height()), row.look);
            if is_selected && !is_whole {
                let accent = row.look.ink(theme.accent);
                view = view.in_front(move |size| {
                    Picture::stroke(size.to_rect().inset(-1.0).to_rounded_rect(2.0), 2.0, accent)
                });
            }
            view.part(index.saturating_mul(columns.len()).saturating_add(at)).described(
                Role::Cell,
                move |node| {
                    node.set_label(&*text);
                    node.set_row_index(index);
                    node.set_column_index(at);
                    node.set_selected(is_selected);
                    node.add_action(Action::Click);
                },
            )
        });
        let paint = move |size: Size| {
            fill.map(|it| Picture::fill(size.to_rect().to_rounded_rect(4.0), it))
                .unwrap_or_default()
        };
        let name = self.table.row_header.as_ref().map(|header| (header.text)(&item));
        let line = self.line(cells, name.as_deref().unwrap_or_default(), row.left, row.look);
        line.behind(paint).described(Role::Row, move |node| {
            name.iter().for_each(|name| node.set_label(&**name));
            node.set_row_index(index);
            node.set_selected(is_row_selected);
        })
    }

    fn role(&self) -> Role {
        Role::Grid
    }

    fn describe(&self, node: &mut Node) {
        node.set_row_count(self.len());
        node.set_column_count(self.table.columns.len());
    }

    fn header(&self, look: &Look, left: f64) -> Option<(View, f64)> {
        let theme = *look.theme();
        let titles = self.table.columns.iter().map(|column| {
            let title = column.title.clone();
            let view = self.cell(
                column,
                look.shaped(&title, theme.muted, true).at(8.0, theme.row_height()),
                look,
            );
            view.described(Role::ColumnHeader, move |node| node.set_label(&*title))
        });
        let rule = move |size: Size| underline(size, theme.border);
        Some((
            self.line(titles, "", left, look).in_front(rule).described(Role::Row, |_| {}),
            self.width(),
        ))
    }

    fn keys(&self) -> fn(KeyPress) -> bool {
        |press| moves(press) || matches!(bare(press), Some(Key::ArrowLeft | Key::ArrowRight))
    }

    fn press(&self, _: usize, x: f64) -> bool {
        let x = x - self.lead();
        if self.table.selects_cells && x >= self.table.rows.scroller.get().offset().x {
            self.select_column(
                self.table.columns.partition_point(|column| column.start + column.width <= x),
            );
        }
        false
    }

    fn input(&self, input: &ControlInput) -> bool {
        let Table { rows, columns, selects_cells, .. } = &*self.table;
        match *input {
            ControlInput::Key(press) if !moves(press) && !selects_cells => {
                rows.scroller.obey(input)
            }
            ControlInput::Key(press) if press.key == Key::ArrowLeft => {
                self.select_column(self.current.saturating_sub(1))
            }
            ControlInput::Key(press) if press.key == Key::ArrowRight => {
                self.select_column(self.current.saturating_add(1))
            }
            ControlInput::Action { action: Action::Click, part: Some(part), .. } => {
                let (row, column) = (part / columns.len(), part % columns.len());
                if (rows.selection.get(), self.current) == (Some(row), column) {
                    rows.activations.send(row);
                }
                rows.selection.change(Some(row));
                self.select_column(column);
            }
            _ => return false,
        }
        true
    }
}
