//! Sizes, from taffy, one view at a time.
//!
//! A view remembers what it was asked and what it answered. A new view whose changed children give
//! the old ones' answers has the old view's layout, and takes that over without running taffy.

use std::cell::{Cell, RefCell};
use std::iter::Map;
use std::ops::Range;

use meanwhile_picture::{Affine, Size, Vec2};
use taffy::{
    AvailableSpace, LayoutFlexboxContainer, LayoutGridContainer, LayoutInput, LayoutOutput,
    LayoutPartialTree, MaybeMath, NodeId, RequestedAxis, RunMode, SizingMode, TraversePartialTree,
};

use super::View;
use super::style::{Align, Layout, usable};

type Extent = taffy::Size<f32>;

/// What an overflowing view would like, since it does not follow its contents.
const VIEWPORT: Size = Size::new(200.0, 120.0);

/// Resizing a window asks new questions without end.
const MOST_ANSWERS: usize = 24;

/// A clone is empty, since a view is cloned only to be changed.
#[derive(Default)]
pub(super) struct Memory {
    answers: RefCell<Vec<(LayoutInput, Extent)>>,
    has_forgotten: Cell<bool>,
    /// The pass in which it was last compared, with which view, and whether their layouts were one.
    verdict: Cell<(u64, usize, bool)>,
}

impl Clone for Memory {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Memory {
    fn recall(&self, question: &LayoutInput) -> Option<Extent> {
        self.answers.borrow().iter().find(|(asked, _)| asked == question).map(|&(_, answer)| answer)
    }

    fn keep(&self, question: LayoutInput, answer: Extent) {
        let mut answers = self.answers.borrow_mut();
        if answers.len() == MOST_ANSWERS {
            answers.clear();
            self.has_forgotten.set(true);
        }
        answers.push((question, answer));
    }
}

fn question(known: taffy::Size<Option<f32>>, axis: RequestedAxis) -> LayoutInput {
    LayoutInput {
        run_mode: RunMode::ComputeSize,
        known_dimensions: known,
        axis,
        ..LayoutInput::HIDDEN
    }
}

fn extent(size: Size) -> Extent {
    Extent { width: size.width as f32, height: size.height as f32 }
}

fn size(extent: Extent) -> Size {
    Size::new(usable(extent.width.into()), usable(extent.height.into()))
}

/// The factors of a transformation that only scales, under which a view can still be stretched.
fn plain_scale(transform: Affine) -> Option<Vec2> {
    let [x, skew_y, skew_x, y, ..] = transform.as_coeffs();
    (x > 0.0 && y > 0.0 && skew_x == 0.0 && skew_y == 0.0).then_some(Vec2::new(x, y))
}

impl View {
    /// The size that it would like, if it may be at most this wide.
    pub(crate) fn size_within(&self, limit: f64) -> Size {
        let width = self.natural_size().width.min(limit).ceil();
        Size::new(width, self.height_at(width))
    }

    fn natural_size(&self) -> Size {
        size(self.measure(question(taffy::Size::NONE, RequestedAxis::Both)))
    }

    fn height_at(&self, width: f64) -> f64 {
        let known = taffy::Size { width: Some(width as f32), height: None };
        size(self.measure(question(known, RequestedAxis::Vertical))).height.ceil()
    }

    /// Whether it has the layout of `old` at every size at which that was laid out.
    pub(super) fn inherits(&self, old: &Self, pass: u64) -> bool {
        let (ours, theirs) = (&*self.0, &*old.0);
        let (compared_in, with, verdict) = ours.memory.verdict.get();
        if (compared_in, with) == (pass, old.address()) {
            return verdict;
        }
        if ours.children.len() != theirs.children.len() {
            return false;
        }
        let mut is_alike = ours.layout == theirs.layout
            && (ours.spacing, ours.claim.size()) == (theirs.spacing, theirs.claim.size());
        ours.children.differences(&theirs.children, |_, new, old| {
            if new != old {
                new.inherits(old, pass);
                is_alike = is_alike && new.answers_like(old);
            }
        });
        if is_alike {
            for (question, answer) in theirs.memory.answers.borrow().iter() {
                if ours.memory.recall(question).is_none() {
                    ours.memory.keep(*question, *answer);
                }
            }
        }
        ours.memory.verdict.set((pass, old.address(), is_alike));
        is_alike
    }

    fn answers_like(&self, old: &Self) -> bool {
        // A copy, because the old view may be inside the new one.
        let answers = old.0.memory.answers.borrow().clone();
        self.0.claim == old.0.claim
            && !old.0.memory.has_forgotten.get()
            && answers.into_iter().all(|(question, answer)| self.measure(question) == answer)
    }

    /// Leaves out of the question and the answer all that does not matter, so that more are equal.
    fn measure(&self, asked: LayoutInput) -> Extent {
        let known = asked.known_dimensions;
        match (asked.axis, known.width, known.height) {
            (_, Some(width), Some(height)) => return Extent { width, height },
            (RequestedAxis::Horizontal, Some(width), _) => return Extent { width, height: 0.0 },
            (RequestedAxis::Vertical, _, Some(height)) => return Extent { width: 0.0, height },
            _ => {}
        }
        let available_space = asked
            .available_space
            .zip_map(known, |space, known| known.map_or(space, AvailableSpace::Definite));
        let question = LayoutInput {
            available_space,
            sizing_mode: asked.sizing_mode,
            ..question(known, asked.axis)
        };
        self.0.memory.recall(&question).unwrap_or_else(|| {
            let answer = self.compute(question);
            let answer = match question.axis {
                RequestedAxis::Horizontal => Extent { height: 0.0, ..answer },
                RequestedAxis::Vertical => Extent { width: 0.0, ..answer },
                RequestedAxis::Both => answer,
            };
            self.0.memory.keep(question, answer);
            answer
        })
    }

    fn compute(&self, question: LayoutInput) -> Extent {
        let known = match question.sizing_mode {
            SizingMode::InherentSize => question.known_dimensions.or(self.0.claim.size()),
            SizingMode::ContentSize => question.known_dimensions,
        };
        let space = question.available_space;
        let within =
            |natural: Size, least: Size| {
                let bounds =
                    extent(natural).zip_map(extent(least), |natural, least| (natural, least));
                space.zip_map(bounds, |space, (natural, least)| {
                    if space == AvailableSpace::MinContent { least } else { natural }
                })
            };
        let content = match (&self.0.layout, self.0.children.get(0)) {
            (Layout::Fixed(natural, least), _) => within(*natural, *least),
            (Layout::Overflowing { .. }, _) => within(VIEWPORT, Size::ZERO),
            (Layout::Flowing(flow), _) => extent(flow(match (known.width, space.width) {
                (Some(width), _) | (_, AvailableSpace::Definite(width)) => width.into(),
                (_, AvailableSpace::MinContent) => 0.0,
                (_, AvailableSpace::MaxContent) => f64::INFINITY,
            })),
            (Layout::Padded(insets), Some(child)) => {
                let padding = extent(insets.size());
                let known_dimensions = known.maybe_sub(padding).maybe_max(Extent::ZERO);
                let available_space = space.maybe_sub(padding);
                child.measure(LayoutInput { known_dimensions, available_space, ..question })
                    + padding
            }
            (Layout::Transformed(transform), Some(child)) => match plain_scale(*transform) {
                Some(scale) => {
                    let scale = extent(scale.to_size());
                    let known_dimensions =
                        known.zip_map(scale, |side, by| side.map(|side| side / by));
                    let available_space = space
                        .zip_map(scale, |space, by| space.map_definite_value(|side| side / by));
                    let inner = child.measure(LayoutInput {
                        known_dimensions,
                        available_space,
                        ..question
                    });
                    inner.zip_map(scale, |side, by| (side * by).ceil())
                }
                None => extent(
                    transform.transform_rect_bbox(child.natural_size().to_rect()).size().ceil(),
                ),
            },
            _ => return Family::of(self).run(question),
        };
        known.unwrap_or(extent(size(content)))
    }

    /// Where each child goes, and its size, when the view has this size.
    pub(super) fn arrange(&self, room: Size) -> Vec<(Affine, Size)> {
        let Some(child) = self.0.children.get(0) else { return Vec::new() };
        vec![match self.0.layout {
            Layout::Padded(insets) => {
                (Affine::translate((insets.x0, insets.y0)), (room - insets.size()).max(Size::ZERO))
            }
            Layout::Transformed(transform) => match plain_scale(transform) {
                Some(Vec2 { x, y }) => {
                    let inner = Size::new(usable(room.width / x), usable(room.height / y));
                    (Affine::scale_non_uniform(x, y), inner)
                }
                None => {
                    let inner = child.natural_size();
                    let center = transform * inner.to_rect().center();
                    (transform.then_translate(room.to_rect().center() - center), inner)
                }
            },
            Layout::Overflowing { is_wide } => {
                let width =
                    if is_wide { child.natural_size().width.max(room.width) } else { room.width };
                (Affine::IDENTITY, Size::new(width, child.height_at(width).max(room.height)))
            }
            _ => {
                let mut family = Family::of(self);
                let known = extent(room).map(Some);
                family.run(LayoutInput {
                    run_mode: RunMode::PerformLayout,
                    available_space: extent(room).map(AvailableSpace::Definite),
                    ..question(known, RequestedAxis::Both)
                });
                return family.places;
            }
        }]
    }
}

/// A view and its children, as a tree for taffy. The children are numbered from 0.
struct Family<'a> {
    parent: &'a View,
    children: Vec<&'a View>,
    /// The parent's comes last.
    styles: Vec<taffy::Style>,
    places: Vec<(Affine, Size)>,
    /// The width of a column, if that is settled.
    column_width: Option<f32>,
}

impl<'a> Family<'a> {
    fn of(parent: &'a View) -> Self {
        let (node, children) = (&*parent.0, Vec::from_iter(parent.0.children.iter()));
        let claims = Vec::from_iter(children.iter().map(|child| child.0.claim));
        let own = node.spacing.container_style(&node.layout, &node.claim, &claims);
        let styles =
            claims.iter().map(|claim| claim.item_style(&node.layout)).chain([own]).collect();
        let places = vec![(Affine::IDENTITY, Size::ZERO); children.len()];
        Self { parent, children, styles, places, column_width: None }
    }

    fn run(&mut self, question: LayoutInput) -> Extent {
        let (node, id) = (&*self.parent.0, NodeId::from(self.children.len()));
        if node.layout == Layout::Column && !node.spacing.wraps {
            self.column_width = question.known_dimensions.width;
        }
        match node.layout {
            Layout::Row | Layout::Column => taffy::compute_flexbox_layout(self, id, question).size,
            _ => taffy::compute_grid_layout(self, id, question).size,
        }
    }

    fn style(&self, id: NodeId) -> &taffy::Style {
        &self.styles[usize::from(id)]
    }
}

impl TraversePartialTree for Family<'_> {
    type ChildIter<'b>
        = Map<Range<usize>, fn(usize) -> NodeId>
    where
        Self: 'b;

    fn child_ids(&self, parent: NodeId) -> Self::ChildIter<'_> {
        (0..self.child_count(parent)).map(NodeId::from)
    }

    fn child_count(&self, parent: NodeId) -> usize {
        if usize::from(parent) == self.children.len() { self.children.len() } else { 0 }
    }

    fn get_child_id(&self, _: NodeId, index: usize) -> NodeId {
        index.into()
    }
}

impl LayoutPartialTree for Family<'_> {
    type CoreContainerStyle<'b>
        = &'b taffy::Style
    where
        Self: 'b;
    type CustomIdent = String;

    fn get_core_container_style(&self, id: NodeId) -> &taffy::Style {
        self.style(id)
    }

    /// Edges are rounded, and not sizes, so that neighbours stay joined and hairlines crisp.
    fn set_unrounded_layout(&mut self, id: NodeId, layout: &taffy::Layout) {
        let origin = Vec2::new(layout.location.x.into(), layout.location.y.into());
        let size = ((origin + size(layout.size).to_vec2()).round() - origin.round()).to_size();
        self.places[usize::from(id)] = (Affine::translate(origin.round()), size);
    }

    fn compute_child_layout(&mut self, id: NodeId, mut question: LayoutInput) -> LayoutOutput {
        let child = self.children[usize::from(id)];
        let claim = &child.0.claim;
        if claim.is_absent {
            return LayoutOutput::HIDDEN;
        }
        // Not asking a stretched child for its width keeps a change in that from the column.
        let align = claim.align.or(self.parent.0.spacing.align).unwrap_or(Align::Stretch);
        if align == Align::Stretch && claim.width.is_none() {
            question.known_dimensions.width = question.known_dimensions.width.or(self.column_width);
        }
        LayoutOutput::from_outer_size(child.measure(question))
    }
}

impl LayoutFlexboxContainer for Family<'_> {
    type FlexboxContainerStyle<'b>
        = &'b taffy::Style
    where
        Self: 'b;
    type FlexboxItemStyle<'b>
        = &'b taffy::Style
    where
        Self: 'b;

    fn get_flexbox_container_style(&self, id: NodeId) -> &taffy::Style {
        self.style(id)
    }

    fn get_flexbox_child_style(&self, id: NodeId) -> &taffy::Style {
        self.style(id)
    }
}

impl LayoutGridContainer for Family<'_> {
    type GridContainerStyle<'b>
        = &'b taffy::Style
    where
        Self: 'b;
    type GridItemStyle<'b>
        = &'b taffy::Style
    where
        Self: 'b;

    fn get_grid_container_style(&self, id: NodeId) -> &taffy::Style {
        self.style(id)
    }

    fn get_grid_child_style(&self, id: NodeId) -> &taffy::Style {
        self.style(id)
    }
}
