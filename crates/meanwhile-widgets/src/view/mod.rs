//! Views: what a widget looks like at one instant, before it is given a size.

mod behave;
mod measure;
mod place;
mod rope;
mod style;

use std::fmt;
use std::rc::Rc;

use meanwhile_picture::kurbo::Insets;
use meanwhile_picture::{Affine, Picture, Size, Vec2};

pub(crate) use behave::{Caret, Conduct, Hook};
use measure::Memory;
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
    pub fn empty() -> Self {
        Self::space(Size::ZERO).edit(|node| node.claim.is_absent = true)
    }

    /// Nothing, of this size.
    pub fn space(size: impl Into<Size>) -> Self {
        let size = size.into();
        Self::flexible(size, size)
    }

    /// A view that would like to have `size`, and is painted for the size that it gets.
    pub fn painted(size: impl Into<Size>, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        Self::space(size).behind(paint)
    }

    /// A picture, whose size is that of its bounds. In more room than that, it is in the middle.
    pub fn picture(picture: Picture) -> Self {
        Self::painted(picture.bounds().size().ceil(), move |size| {
            picture.clone().center_at(size.to_rect().center())
        })
    }

    /// Views from left to right, each halfway down.
    pub fn row(children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::Row, children.into_iter().collect())
    }

    /// Views from top to bottom, each as wide as the column.
    pub fn column(children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::Column, children.into_iter().collect())
    }

    /// Views on top of each other, the first at the bottom, each as large as the stack.
    pub fn stack(children: impl IntoIterator<Item = Self>) -> Self {
        Self::group(Layout::Stack, children.into_iter().collect())
    }

    /// Adds room around it: one length, or two for the sides and for above and below.
    pub fn padding(self, insets: impl Into<Insets>) -> Self {
        let Insets { x0, y0, x1, y1 } = insets.into();
        let insets = Insets::new(usable(x0), usable(y0), usable(x1), usable(y1));
        self.wrap(Layout::Padded(insets), |size| size + insets.size())
    }

    /// Transforms it, and its input with it. It takes the room of what that gives.
    ///
    /// A view that is only scaled can still be stretched. Any other keeps its natural size.
    pub fn transformed(self, transform: Affine) -> Self {
        let is_upright = transform.as_coeffs()[1..3] == [0.0, 0.0];
        let outer = |size: Size| transform.transform_rect_bbox(size.to_rect()).size().ceil();
        self.wrap(Layout::Transformed(transform), outer).edit(|node| {
            if !is_upright {
                (node.claim.width, node.claim.height) = (None, None);
            }
        })
    }

    /// Fixes its width.
    pub fn width(self, width: f64) -> Self {
        self.edit(|node| node.claim.width = Some(usable(width) as f32))
    }

    /// Fixes its height.
    pub fn height(self, height: f64) -> Self {
        self.edit(|node| node.claim.height = Some(usable(height) as f32))
    }

    /// Takes the room that is left in a row or column, or widens its column of a grid.
    pub fn grow(self) -> Self {
        self.grow_by(1.0)
    }

    /// Like [`grow`](Self::grow). Those that grow share the room in proportion to their weights.
    pub fn grow_by(self, weight: f64) -> Self {
        // Taffy leaves room over if the weights add up to less than 1.
        self.edit(|node| node.claim.grow = usable(weight) as f32 * 1024.0)
    }

    /// Where it lies across its row or column, in its row of a grid, or both ways in a stack.
    pub fn align(self, align: Align) -> Self {
        self.edit(|node| node.claim.align = Some(align))
    }

    /// How many columns of a grid it takes.
    pub fn span(self, columns: u16) -> Self {
        self.edit(|node| node.claim.more_columns = columns.saturating_sub(1))
    }

    /// The room between its children, which is 8 unless set.
    pub fn gap(self, gap: f64) -> Self {
        self.edit_inner(&|node| node.spacing.gap = usable(gap) as f32)
    }

    /// The [alignment](Self::align) of the children that have none of their own.
    pub fn align_items(self, align: Align) -> Self {
        self.edit_inner(&|node| node.spacing.align = Some(align))
    }

    /// Where the children lie along a row or column, if none grows.
    pub fn justify(self, align: Align) -> Self {
        self.edit_inner(&|node| node.spacing.justify = Some(align))
    }

    /// Goes on in a new row or column when the children do not fit.
    pub fn wrapping(self) -> Self {
        self.edit_inner(&|node| node.spacing.wraps = true)
    }

    /// Paints behind it, for the size that it gets.
    pub fn behind(self, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        let is_taken = self.0.behind.is_some() || self.0.filter.is_some();
        self.wrapped_if(is_taken).edit(|node| node.behind = Some(Rc::new(paint)))
    }

    /// Paints in front of it, for the size that it gets.
    pub fn in_front(self, paint: impl Fn(Size) -> Picture + 'static) -> Self {
        let is_taken = self.0.in_front.is_some() || self.0.filter.is_some();
        self.wrapped_if(is_taken).edit(|node| node.in_front = Some(Rc::new(paint)))
    }

    /// Cuts off its children at its edges, and so lets it be smaller than they need.
    pub fn clipped(self) -> Self {
        self.edit(|node| (node.is_clipped, node.claim.can_be_cut) = (true, true))
    }

    /// Shows what `filter` makes of its picture, such as the picture under a lens. The pointer
    /// follows, while layout, menus and the accessibility tree do not.
    pub fn map_picture(self, filter: impl Fn(Picture) -> Picture + 'static) -> Self {
        self.wrapped_if(true).edit(|node| node.filter = Some(Rc::new(filter)))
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
