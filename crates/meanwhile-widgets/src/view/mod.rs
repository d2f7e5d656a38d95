//! Views: what a widget looks like at one instant, before it is given a size.

mod arrange;
mod behave;
mod caret;
mod decorate;
mod family;
mod measure;
mod memory;
mod place;
mod rope;
mod squeeze;
mod style;

use std::fmt;
use std::rc::Rc;

use meanwhile_picture::{Picture, Size, Vec2};

pub(crate) use behave::{Conduct, Hook};
pub(crate) use caret::{Caret, Run, RunKey};
use memory::Memory;
pub(crate) use place::{Anchored, Placed};
pub(crate) use rope::Rope;
use rope::Summed;
pub use style::Align;
use style::{Claim, Spacing};
pub(crate) use style::{Layout, usable};

/// The form of a widget: something that can be given a size, and then drawn.
///
/// A view is an immutable value, and clones are equal. Applications seldom touch one, since
/// [`Widget`](crate::Widget) has the same methods for whole signals of them. It is what the author
/// of a new widget makes. A length below zero or NaN counts as zero, and one above 10⁷ as that.
///
/// # Examples
///
/// ```
/// use meanwhile_core::always;
/// use meanwhile_input::Harness;
/// use meanwhile_picture::{Picture, colors};
/// use meanwhile_widgets::{GuiHarness, View};
///
/// let band = |color| View::painted((0.0, 0.0), move |size| Picture::fill(size.to_rect(), color));
/// let bands = [colors::RED, colors::WHITE, colors::BLUE].map(band).map(View::grow);
/// let mut flag = Harness::gui(always(View::column(bands)));
/// assert_eq!(flag.color_at((10.0, 590.0)), colors::BLUE);
/// ```
#[derive(Clone)]
#[must_use]
pub struct View(Rc<Node>);

type Paint = Rc<dyn Fn(Size) -> Picture>;

#[derive(Clone)]
struct Node {
    layout: Layout,
    claim: Claim,
    spacing: Spacing,
    children: Rope<View>,
    /// How far the children are moved after layout.
    shift: Vec2,
    is_clipped: bool,
    behind: Option<Paint>,
    in_front: Option<Paint>,
    filter: Option<Rc<dyn Fn(Picture) -> Picture>>,
    conduct: Conduct,
    memory: Memory,
}

/// Between the children of a row, column or grid, unless it is set.
const GAP: f32 = 8.0;

impl View {
    /// Nothing, which takes no room and leaves no gap.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([View::empty(), cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().x0, 0.0);
    /// ```
    pub fn empty() -> Self {
        Self::space(Size::ZERO).edit(|node| node.claim.is_absent = true)
    }

    /// Nothing, of this size.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().width(), 50.0);
    /// ```
    pub fn space(size: impl Into<Size>) -> Self {
        let size = size.into();
        Self::flexible(size, size)
    }

    /// A view that would like to have `size`, and is painted for the size that it gets.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::{Picture, colors};
    /// # use meanwhile_widgets::*;
    /// let red = View::painted((9.0, 9.0), |size| Picture::fill(size.to_rect(), colors::RED));
    /// assert_eq!(Harness::gui(always(red)).color_at((790.0, 590.0)), colors::RED);
    /// ```
    pub fn painted(size: impl Into<Size>, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        Self::space(size).behind(paint)
    }

    /// A picture, whose size is that of its bounds. In more room than that, it is in the middle.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::Harness;
    /// # use meanwhile_picture::{Picture, Circle, colors};
    /// # use meanwhile_widgets::*;
    /// let dot = View::picture(Picture::fill(Circle::new((0.0, 0.0), 9.0), colors::RED));
    /// assert_eq!(Harness::gui(always(dot)).color_at((400.0, 300.0)), colors::RED);
    /// ```
    pub fn picture(picture: Picture) -> Self {
        Self::painted(picture.bounds().size().ceil(), move |size| {
            picture.clone().center_at(size.to_rect().center())
        })
    }

    /// Views from left to right, each halfway down.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::row([cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().center(), (25.0, 300.0).into());
    /// ```
    pub fn row(children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::Row, children.into_iter().collect())
    }

    /// Views from top to bottom, each as wide as the column.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::column([cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().size(), (800.0, 20.0).into());
    /// ```
    pub fn column(children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::Column, children.into_iter().collect())
    }

    /// Views in rows of this many columns, from 1 to 1,000.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::grid(1, [View::space((9.0, 30.0)), cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().y0, 38.0);
    /// ```
    pub fn grid(columns: u16, children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::grid(columns), children.into_iter().collect())
    }

    /// Views on top of each other, the first at the bottom, each as large as the stack.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let cell = View::space((50.0, 20.0)).described(Role::Cell, |_| {});
    /// let gui = Harness::gui(always(View::stack([View::space((9.0, 9.0)), cell])));
    /// assert_eq!(gui.find(Role::Cell, "").bounds().size(), (800.0, 600.0).into());
    /// ```
    pub fn stack(children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::Stack, children.into_iter().collect())
    }

    pub(crate) fn flexible(natural: impl Into<Size>, least: impl Into<Size>) -> Self {
        let usable = |size: Size| Size::new(usable(size.width), usable(size.height));
        Self::new(Layout::Fixed(usable(natural.into()), usable(least.into())), Rope::EMPTY)
    }

    pub(crate) fn group(layout: Layout, children: Rope<Self>) -> Self {
        Self::new(layout, children).edit(|node| node.spacing.gap = GAP)
    }

    /// A window on this view, whose top left corner shows the point `offset`.
    pub(crate) fn overflowing(self, is_wide: bool, offset: Vec2) -> Self {
        let outer = Self::new(Layout::Overflowing { is_wide }, Rope::from_iter([self]));
        outer.clipped().edit(|node| node.shift = -offset.round())
    }

    pub(crate) fn new(layout: Layout, children: Rope<Self>) -> Self {
        Self(Rc::new(Node {
            layout,
            claim: Claim::default(),
            spacing: Spacing::default(),
            children,
            shift: Vec2::ZERO,
            is_clipped: false,
            behind: None,
            in_front: None,
            filter: None,
            conduct: Conduct::default(),
            memory: Memory::default(),
        }))
    }

    /// A view around this one that adds nothing yet, if one is needed.
    pub(crate) fn wrapped_if(self, is_needed: bool) -> Self {
        if is_needed { self.padding(0.0) } else { self }
    }

    fn wrap(self, layout: Layout, outer: impl FnOnce(Size) -> Size) -> Self {
        let Claim { width, height, .. } = self.0.claim;
        let size = outer(Size::new(width.unwrap_or(0.0).into(), height.unwrap_or(0.0).into()));
        let (width, height) =
            (width.map(|_| usable(size.width) as f32), height.map(|_| usable(size.height) as f32));
        let claim = Claim { width, height, ..self.0.claim };
        Self::new(layout, Rope::from_iter([self])).edit(|node| node.claim = claim)
    }

    fn edit(mut self, change: impl FnOnce(&mut Node)) -> Self {
        let node = Rc::make_mut(&mut self.0);
        node.memory = Memory::default();
        change(node);
        self
    }

    /// Edits what is inside all the wrappers.
    fn edit_inner(self, change: &impl Fn(&mut Node)) -> Self {
        self.edit(|node| match node.children.get(0).filter(|_| node.layout.is_wrapper()) {
            Some(child) => node.children.set(0, child.clone().edit_inner(change)),
            None => change(node),
        })
    }

    fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl Summed for View {
    type Summary = ();

    fn summary(&self) -> &() {
        &()
    }

    fn sum<'a>(_: impl Iterator<Item = &'a ()>) {}
}

/// Views are equal only if one is a clone of the other.
impl PartialEq for View {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for View {}

impl Default for View {
    fn default() -> Self {
        Self::empty()
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").field("children", &self.0.children.len()).finish_non_exhaustive()
    }
}
