use std::{slice, vec};

use crate::{Orientation, Rect};

/// Nodes are numbered in 32 bits, to keep large trees in less memory. This number is no node's.
pub(crate) const NONE: u32 = u32::MAX;

/// A node with its place in the drawing.
#[derive(Clone, Debug, PartialEq)]
pub struct Placed<N> {
    /// What you gave for it.
    pub node: N,
    /// Where it is drawn.
    pub rect: Rect,
    pub(crate) parent: u32,
    pub(crate) depth: u32,
}

impl<N> Placed<N> {
    /// The parent's index in [`Layout::nodes`], unless this is the root.
    pub fn parent(&self) -> Option<usize> {
        (self.parent != NONE).then_some(self.parent as usize)
    }

    /// The number of ancestors.
    pub fn depth(&self) -> usize {
        self.depth as usize
    }
}

/// A parent and one of its children, with the ends of the line between them.
#[derive(Debug)]
#[non_exhaustive]
pub struct Edge<'a, N> {
    /// The node nearer to the root.
    pub parent: &'a Placed<N>,
    /// The node further from the root.
    pub child: &'a Placed<N>,
    /// The middle of the parent's side that faces its children.
    pub from: (f64, f64),
    /// The middle of the child's side that faces its parent.
    pub to: (f64, f64),
}

impl<N> Clone for Edge<'_, N> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<N> Copy for Edge<'_, N> {}

/// A drawing of a tree, made by [`Tidy::lay_out`](crate::Tidy::lay_out).
///
/// The root is centred on the origin across the direction of growth, and begins there unless its
/// position is prescribed.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout<N> {
    pub(crate) nodes: Vec<Placed<N>>,
    pub(crate) bounds: Rect,
    pub(crate) orientation: Orientation,
}

impl<N> Layout<N> {
    /// Every node, in preorder: the root is first, and each subtree is one run.
    pub fn nodes(&self) -> &[Placed<N>] {
        &self.nodes
    }

    /// Goes through [`nodes`](Self::nodes).
    pub fn iter(&self) -> slice::Iter<'_, Placed<N>> {
        self.nodes.iter()
    }

    /// The edge to every node but the root, in preorder.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_tree::Tidy;
    ///
    /// let layout = Tidy::new().level_gap(5.0).lay_out(1, |&n| 0..n, |_| (8.0, 2.0))?;
    /// let lines: Vec<_> = layout.edges().map(|edge| (edge.from, edge.to)).collect();
    /// assert_eq!(lines, [((0.0, 2.0), (0.0, 7.0))]);
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_, N>> {
        self.nodes[1..].iter().map(|child| {
            let parent = &self.nodes[child.parent as usize];
            let ([_, from], [to, _]) =
                (self.orientation.ports(parent.rect), self.orientation.ports(child.rect));
            Edge { parent, child, from, to }
        })
    }

    /// The smallest rectangle that holds every node.
    pub fn bounds(&self) -> Rect {
        self.bounds
    }
}

impl<N> IntoIterator for Layout<N> {
    type Item = Placed<N>;
    type IntoIter = vec::IntoIter<Placed<N>>;

    fn into_iter(self) -> Self::IntoIter {
        self.nodes.into_iter()
    }
}

impl<'a, N> IntoIterator for &'a Layout<N> {
    type Item = &'a Placed<N>;
    type IntoIter = slice::Iter<'a, Placed<N>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
