//! One version of a table's data, as rows of cells.

use std::iter;
use std::rc::Rc;

use meanwhile_input::accesskit::{Action, Node};
use meanwhile_input::{Key, KeyPress};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Picture, Rect, Size};

use super::{Column, Table};
use crate::look::Look;
use crate::paint::{block, rule, underline};
use crate::widgets::items::Items;
use crate::widgets::rows::{INSET, Model, Row, moves, moves_any_way};
use crate::{ControlInput, Role, View};

pub(super) struct Sheet<T: 'static> {
    pub(super) table: Rc<Table<T>>,
    pub(super) items: Items<T>,
    pub(super) current: usize,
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
        let edge = rule(Rect { x0: lead - 1.0, ..rect }, theme.border);
        let header = (lead > 0.0).then(|| {
            let field = Picture::fill(Snapped::area(rect), theme.field);
            Picture::stack([field, edge, name]).translate((left, 0.0))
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
            picture = picture.over(Picture::stack(rules.map(|rect| rule(rect, look.theme().rule))));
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
                    let path = Snapped::area(size.to_rect()).grown(-1.0).rounded(2.0);
                    Picture::stroke(path, 2.0, accent)
                });
            }
            let title = column.title.clone();
            view.part(index.saturating_mul(columns.len()).saturating_add(at)).described(
                Role::Cell,
                move |node| {
                    node.set_label(&*text);
                    // AccessKit gives AT-SPI no table in which to find the header.
                    node.set_description(&*title);
                    node.set_row_index(index);
                    node.set_column_index(at);
                    node.set_selected(is_selected);
                    node.add_action(Action::Click);
                },
            )
        });
        let paint =
            move |size: Size| fill.map(|it| block(size.to_rect(), 4.0, it)).unwrap_or_default();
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
        moves_any_way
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
