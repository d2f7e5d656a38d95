//! One view and its children, laid out by taffy's flexbox or grid.

use std::iter::Map;
use std::ops::Range;

use meanwhile_picture::{Affine, Size, Vec2};
use taffy::{
    AvailableSpace, LayoutFlexboxContainer, LayoutGridContainer, LayoutInput, LayoutOutput,
    LayoutPartialTree, NodeId, TraversePartialTree,
};

use super::View;
use super::measure::{Extent, size};
use super::style::{Align, Layout};

/// A view and its children, as a tree for taffy. The children are numbered from 0.
pub(super) struct Family<'a> {
    parent: &'a View,
    children: Vec<&'a View>,
    /// The parent's comes last.
    styles: Vec<taffy::Style>,
    pub(super) places: Vec<(Affine, Size)>,
    /// The width of a column, if that is settled.
    column_width: Option<f32>,
    /// The most width that a child that gives way may insist on, if there is such a child.
    cap: Option<f32>,
}

impl<'a> Family<'a> {
    pub(super) fn of(parent: &'a View) -> Self {
        let (node, children) = (&*parent.0, Vec::from_iter(parent.0.children.iter()));
        let claims = Vec::from_iter(children.iter().map(|child| child.0.claim));
        let own = node.spacing.container_style(&node.layout, &node.claim, &claims);
        let styles =
            claims.iter().map(|claim| claim.item_style(&node.layout)).chain([own]).collect();
        let places = vec![(Affine::IDENTITY, Size::ZERO); children.len()];
        Self { parent, children, styles, places, column_width: None, cap: None }
    }

    pub(super) fn run(&mut self, question: LayoutInput) -> Extent {
        let (node, id) = (&*self.parent.0, NodeId::from(self.children.len()));
        if node.layout == Layout::Column && !node.spacing.wraps {
            self.column_width = question.known_dimensions.width;
        }
        if self.parent.can_squeeze() {
            let width = question.known_dimensions.width.or(node.claim.width);
            self.cap = match width.map_or(question.available_space.width, AvailableSpace::Definite)
            {
                AvailableSpace::Definite(room) => Some(self.parent.cap_within(room)),
                AvailableSpace::MinContent => Some(self.parent.cap_within(0.0)),
                AvailableSpace::MaxContent => None,
            };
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
        let mut answer = child.measure(question);
        if let Some(cap) = self.cap
            && claim.gives_way()
            && question.known_dimensions.width.is_none()
            && question.available_space.width == AvailableSpace::MinContent
        {
            answer.width = answer.width.min(cap);
        }
        LayoutOutput::from_outer_size(answer)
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
