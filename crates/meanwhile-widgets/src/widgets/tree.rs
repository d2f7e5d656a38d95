//! Trees over a program's own data.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use meanwhile_core::{React, Sig, Var};
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Key, KeyPress};

use super::rows::{Model, Row, Rows, describe_row, moves, moves_any_way};
use crate::handle::handle;
use crate::paint::chevron;
use crate::{ControlInput, Role, View};

/// An outline of any data, given its root and how to find an item's label and children. Clones are
/// the same tree.
///
/// An item's children are asked for once, when its row first shows, so the data can be endless. It
/// has the keys of a [`ListBox`](crate::ListBox); the right and left arrows open and close an item.
///
/// # Examples
///
/// ```
/// use meanwhile_input::{Harness, Key};
/// use meanwhile_widgets::{GuiHarness, Role, TreeView};
///
/// let mut gui = Harness::gui(TreeView::new(1, u64::to_string, |n| [2 * n, 2 * n + 1]));
/// gui.click_on(Role::TreeItem, "2").key(Key::ArrowRight);
/// assert_eq!(gui.names(Role::TreeItem), ["1", "2", "4", "5", "3"]);
/// ```
#[derive(Clone)]
#[must_use]
pub struct TreeView<T: 'static> {
    rows: Rows,
    shape: Rc<Shape<T>>,
    /// The items whose parents are all open, from top to bottom.
    listed: Var<Rc<Vec<Rc<Entry<T>>>>>,
}

handle!(TreeView<T>);

type ChildrenOf<T> = Box<dyn Fn(&T) -> Vec<T>>;

struct Shape<T> {
    label: Box<dyn Fn(&T) -> String>,
    children: ChildrenOf<T>,
}

struct Entry<T> {
    item: T,
    depth: usize,
    is_open: Cell<bool>,
    children: OnceCell<Vec<Rc<Self>>>,
}

const INDENT: f64 = 18.0;

impl<T> Entry<T> {
    fn new(item: T, depth: usize) -> Rc<Self> {
        Rc::new(Self { item, depth, is_open: Cell::new(false), children: OnceCell::new() })
    }

    fn children(&self, shape: &Shape<T>) -> &[Rc<Self>] {
        let child = |item| Self::new(item, self.depth + 1);
        self.children.get_or_init(|| (shape.children)(&self.item).into_iter().map(child).collect())
    }

    fn listed(self: &Rc<Self>, shape: &Shape<T>) -> Vec<Rc<Self>> {
        let (mut waiting, mut listed) = (vec![self.clone()], Vec::new());
        while let Some(entry) = waiting.pop() {
            if entry.is_open.get() {
                waiting.extend(entry.children(shape).iter().rev().cloned());
            }
            listed.push(entry);
        }
        listed
    }
}

impl<T: Clone> TreeView<T> {
    /// A tree in which only the root is open.
    pub fn new<C: IntoIterator<Item = T>>(
        root: T,
        label: impl Fn(&T) -> String + 'static,
        children: impl Fn(&T) -> C + 'static,
    ) -> Self {
        let children = Box::new(move |item: &T| children(item).into_iter().collect());
        let (shape, root) =
            (Rc::new(Shape { label: Box::new(label), children }), Entry::new(root, 0));
        root.is_open.set(true);
        Self { rows: Rows::new(), listed: Var::new(Rc::new(root.listed(&shape))), shape }
    }

    /// The selected item, now and at each change. It never ends.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let tree = TreeView::new(1, u64::to_string, |n| [2 * n, 2 * n + 1]);
    /// let mut gui = Harness::gui(column((&tree, label(tree.selected().map(|it| it.unwrap_or(0))))));
    /// assert_eq!(gui.click_on(Role::TreeItem, "3").names(Role::Label), ["3"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn selected(&self) -> Sig<Option<T>> {
        let tree = self.clone();
        self.rows.selection.map(move |index| tree.item(index?))
    }

    /// Waits for Enter or a double click, which also opens or closes the item, and gives that item.
    ///
    /// On a tie, all who wait see it.
    ///
    /// ```
    /// # use {meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
    /// let tree = TreeView::new(1, u64::to_string, |n| [2 * n, 2 * n + 1]);
    /// let mut gui = Harness::gui(tree.meanwhile(tree.activation()));
    /// assert_eq!(gui.click_on(Role::TreeItem, "3").key(Key::Enter).result(), Some(&3));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects neither the widget nor any other wait. An activation that comes while
    /// the wait is frozen, or between one wait and the next, is missed.
    #[must_use = "it does nothing until you await it"]
    pub fn activation(&self) -> React<T> {
        self.activations().find(|_| true).map(|item| item.expect("activations never end"))
    }

    /// Emits each [`activation`](Self::activation), and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn activations(&self) -> Sig<T> {
        let tree = self.clone();
        self.rows.activations.occurrences().filter_map(move |index| tree.item(index))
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

    fn item(&self, index: usize) -> Option<T> {
        self.listed.get().get(index).map(|entry| entry.item.clone())
    }

    /// Opens or closes an item, or with `None` does the opposite of what it is. The selection goes
    /// to it, since the rows below it move.
    fn set_open(&self, index: usize, is_open: Option<bool>) {
        let listed = self.listed.get();
        if let Some(entry) = listed.get(index) {
            entry.is_open.set(is_open.unwrap_or(!entry.is_open.get()));
            self.listed.set(Rc::new(listed[0].listed(&self.shape)));
            self.rows.selection.change(Some(index));
        }
    }

    fn views(self) -> Sig<View> {
        let (rows, tree) = (self.rows.clone(), self.clone());
        let models = self
            .listed
            .signal()
            .map(move |listed| Rc::new(Outline { tree: tree.clone(), listed }) as _);
        rows.views(models).alongside(
            rows.activations.occurrences().for_each(move |index| self.set_open(index, None)),
        )
    }
}

struct Outline<T: 'static> {
    tree: TreeView<T>,
    listed: Rc<Vec<Rc<Entry<T>>>>,
}

impl<T: Clone> Outline<T> {
    /// `None` for a leaf.
    fn is_open(&self, index: usize) -> Option<bool> {
        let entry = self.listed.get(index)?;
        (!entry.children(&self.tree.shape).is_empty()).then(|| entry.is_open.get())
    }

    fn step(&self, key: Key, index: usize) {
        let selection = &self.tree.rows.selection;
        match (key == Key::ArrowRight, self.is_open(index)) {
            (true, Some(true)) => selection.set(Some(index + 1)),
            (true, None) => {}
            (opens, Some(is_open)) if opens != is_open => self.tree.set_open(index, Some(opens)),
            _ => {
                let depth = self.listed.get(index).map_or(0, |entry| entry.depth);
                let parent = self.listed.iter().take(index).rposition(|entry| entry.depth < depth);
                selection.change(parent.or(Some(index)));
            }
        }
    }
}

impl<T: Clone> Model for Outline<T> {
    fn len(&self) -> usize {
        self.listed.len()
    }

    fn row(&self, index: usize, row: &Row<'_>) -> View {
        let (depth, is_open, is_selected) =
            (self.listed[index].depth, self.is_open(index), row.is_selected);
        let (text, x, theme) =
            (self.text(index).unwrap_or_default(), INDENT * depth as f64, row.look.theme());
        let color =
            if is_selected && row.has_focus { theme.on_accent } else { row.look.ink(theme.muted) };
        let mark =
            is_open.map(|is_open| chevron((x + 12.0, theme.row_height() / 2.0), is_open, color));
        row.line(&text, x + 24.0, mark.unwrap_or_default()).part(index).described(
            Role::TreeItem,
            move |node| {
                describe_row(node, &text, index, is_selected);
                node.set_level(depth);
                if let Some(is_open) = is_open {
                    node.set_expanded(is_open);
                    node.add_action(if is_open { Action::Collapse } else { Action::Expand });
                }
            },
        )
    }

    fn role(&self) -> Role {
        Role::Tree
    }

    fn text(&self, index: usize) -> Option<String> {
        self.listed.get(index).map(|entry| (self.tree.shape.label)(&entry.item))
    }

    fn keys(&self) -> fn(KeyPress) -> bool {
        moves_any_way
    }

    fn press(&self, index: usize, x: f64) -> bool {
        let is_on_mark = (0.0..24.0).contains(&(x - INDENT * self.listed[index].depth as f64));
        if is_on_mark {
            self.tree.set_open(index, None);
        }
        is_on_mark
    }

    fn input(&self, input: &ControlInput) -> bool {
        match *input {
            ControlInput::Key(press) if !moves(press) => {
                self.step(press.key, self.tree.rows.selection.get().unwrap_or(0))
            }
            ControlInput::Action {
                action: action @ (Action::Expand | Action::Collapse),
                part: Some(index),
                ..
            } => {
                self.tree.set_open(index, Some(action == Action::Expand));
            }
            _ => return false,
        }
        true
    }
}
