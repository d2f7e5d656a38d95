//! Putting widgets side by side.

use std::collections::HashMap;

use meanwhile_core::{Change, IntoSig, List, Sig, always, dyn_list};

use crate::look::look;
use crate::paint::rule;
use crate::view::{Layout, Rope};
use crate::{Align, View};

/// The widgets in a [`row`], [`column()`], [`grid`] or [`stack`]: a tuple of up to 12, an array or
/// a `Vec`, or what [`dyn_list`], [`keyed_list`](meanwhile_core::keyed_list) or
/// [`bound_list`](crate::bound_list) makes of widgets.
///
/// Each is there from its first view until it ends. It is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a group of widgets",
    note = "give a tuple of up to 12 widgets, an array, a `Vec`, or a list from `dyn_list`, `keyed_list` or `bound_list`",
    note = "for one widget write `[widget]`, and collect an iterator into a `Vec`"
)]
pub trait Children: sealed::Sealed {}

impl<T: sealed::Sealed> Children for T {}

mod sealed {
    use super::{List, Sig, View};

    pub trait Sealed {
        fn into_lists(self) -> Sig<List<View>>;
    }
}

impl sealed::Sealed for Sig<List<View>> {
    fn into_lists(self) -> Self {
        self
    }
}

impl<W: IntoSig<Form = View>> sealed::Sealed for Vec<W> {
    fn into_lists(self) -> Sig<List<View>> {
        let children = Vec::from_iter(self.into_iter().map(W::into_sig));
        dyn_list(Sig::from_iter(children))
    }
}

impl<W: IntoSig<Form = View>, const N: usize> sealed::Sealed for [W; N] {
    fn into_lists(self) -> Sig<List<View>> {
        Vec::from(self).into_lists()
    }
}

macro_rules! tuples {
    () => {};
    ($first:ident $first_name:ident $($child:ident $name:ident)*) => {
        impl<$first, $($child),*> sealed::Sealed for ($first, $($child),*)
        where
            $first: IntoSig<Form = View>,
            $($child: IntoSig<Form = View>),*
        {
            fn into_lists(self) -> Sig<List<View>> {
                let ($first_name, $($name),*) = self;
                let first = $first_name.into_sig().map_result(drop);
                vec![first, $($name.into_sig().map_result(drop)),*].into_lists()
            }
        }

        tuples!($($child $name)*);
    };
}

tuples!(A a B b C c D d E e F f G g H h I i J j K k L l);

/// Follows the list's changes, so that a new form of one child costs the logarithm of their number.
fn group(layout: Layout, children: impl Children) -> Sig<View> {
    let (mut views, mut places, mut last) = (Rope::EMPTY, HashMap::new(), None);
    children.into_lists().map(move |list| {
        let (lineage, revision) = (list.lineage_id(), list.revision());
        let is_next = last.replace((lineage, revision + 1)) == Some((lineage, revision));
        let only_updates = list.changes().iter().all(|change| matches!(change, Change::Update(_)));
        if is_next && only_updates && !list.is_reordered() {
            for change in list.changes() {
                if let Change::Update(key) = change
                    && let Some(view) = list.get(*key)
                {
                    views.set(places[key], view.clone());
                }
            }
        } else {
            views = list.iter().cloned().collect();
            places = list.entries().map(|(key, _)| key).zip(0..).collect();
        }
        View::group(layout.clone(), views.clone())
    })
}

/// Widgets from left to right, each halfway down. It never ends.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, PushButton, Role, Widget, label, row};
///
/// let gui = Harness::gui(row((label("Save?").grow(), PushButton::new("Yes"))).padding(10.0));
/// assert_eq!(gui.find(Role::Button, "Yes").bounds().x1, 790.0);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn row(children: impl Children) -> Sig<View> {
    group(Layout::Row, children)
}

/// Widgets from top to bottom, each as wide as the column. It never ends.
///
/// # Examples
///
/// ```
/// use meanwhile_core::dyn_list;
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, PushButton, Role, column, label};
///
/// let more = PushButton::new("More");
/// let lines = dyn_list(more.clicks().map(|()| label("Again")));
/// let mut gui = Harness::gui(column((more, column(lines))));
/// gui.click_on(Role::Button, "More").click_on(Role::Button, "More");
/// assert_eq!(gui.names(Role::Label), ["Again", "Again"]);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn column(children: impl Children) -> Sig<View> {
    group(Layout::Column, children)
}

/// Widgets in rows of this many columns, from 1 to 1,000. It never ends.
///
/// A column is as wide as its widest child, and grows if one of them [does](crate::Widget::grow).
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, Role, TextField, Widget, grid, label};
///
/// let (name, town) = (TextField::new(), TextField::new());
/// let gui = Harness::gui(grid(2, (label("Name"), name.grow(), label("Town"), town)));
/// let [name, town] = ["Name", "Town"].map(|label| gui.find(Role::TextInput, label).bounds());
/// assert_eq!((name.x0, name.x1), (town.x0, 800.0));
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn grid(columns: u16, children: impl Children) -> Sig<View> {
    group(Layout::grid(columns), children)
}

/// Widgets on top of each other, the first at the bottom. It never ends.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{Align, GuiHarness, Role, TextEditor, Widget, label, stack};
///
/// let gui = Harness::gui(stack((TextEditor::new(), label("Draft").align(Align::End))));
/// assert_eq!(gui.find(Role::Label, "Draft").bounds().y1, 600.0);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn stack(children: impl Children) -> Sig<View> {
    group(Layout::Stack, children)
}

/// Empty room that grows, and so pushes its neighbours apart. It never ends.
///
/// ```
/// # use {meanwhile_input::Harness, meanwhile_widgets::*};
/// let gui = Harness::gui(row((label("Left"), spacer(), label("Right"))));
/// assert_eq!(gui.find(Role::Label, "Right").bounds().x1, 800.0);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn spacer() -> Sig<View> {
    always(View::space((0.0, 0.0)).grow().conducted(|conduct| conduct.is_separator = true))
}

/// A thin line across a row or column. It never ends.
///
/// ```
/// # use {meanwhile_input::Harness, meanwhile_widgets::*};
/// let mut gui = Harness::gui(column((label("Above").height(50.0), divider())).gap(0.0));
/// assert_eq!(gui.color_at((400.0, 50.0)), Theme::LIGHT.rule);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn divider() -> Sig<View> {
    look().map(|look| {
        let color = look.theme().rule;
        View::painted((1.0, 1.0), move |size| rule(size.to_rect(), color))
            .align(Align::Stretch)
            .conducted(|conduct| conduct.is_separator = true)
    })
}
