//! The one walk over the user's tree, which checks it and lists it in preorder.

use crate::layout::NONE;
use crate::{Extent, LayoutError, LayoutErrorKind, NodeRef, Orientation, Placed};

/// Half of the numbers, since each node may need one more for its lane.
pub(crate) const MOST_NODES: usize = NONE as usize / 2;

pub(crate) struct Gathered<N> {
    /// Upright, with their sizes but no positions yet.
    pub(crate) nodes: Vec<Placed<N>>,
    /// Indices of nodes, ascending, with the positions that they asked for.
    pub(crate) prescribed: Vec<(usize, f64)>,
}

pub(crate) fn gather<N: NodeRef, C: IntoIterator<Item = N>>(
    root: N,
    mut children: impl FnMut(&N) -> C,
    mut extent: impl FnMut(&N) -> Extent,
    orientation: Orientation,
) -> Result<Gathered<N>, LayoutError> {
    let (mut nodes, mut prescribed) = (Vec::new(), Vec::new());
    let mut path: Vec<(usize, C::IntoIter)> = Vec::new();
    let (mut node, mut parent) = (root, NONE);
    loop {
        let (index, depth, extent) = (nodes.len(), path.len(), extent(&node));
        path.push((index, children(&node).into_iter()));
        nodes.push(Placed { node, rect: orientation.upright(extent), parent, depth: depth as u32 });
        check(extent, index).map_err(|kind| LayoutError::at(&nodes, index, kind))?;
        if let Some(repeated) = cycle(&nodes, &path) {
            return Err(LayoutError::at(&nodes, repeated, LayoutErrorKind::Cycle));
        }
        if let Some(position) = extent.position {
            prescribed.push((index, position));
        }
        (node, parent) = loop {
            let Some((parent, unvisited)) = path.last_mut() else {
                return Ok(Gathered { nodes, prescribed });
            };
            match unvisited.next() {
                Some(child) => break (child, *parent as u32),
                None => path.pop(),
            };
        };
    }
}

#[inline]
fn check(Extent { width, height, position }: Extent, index: usize) -> Result<(), LayoutErrorKind> {
    let sizes = 0.0..f64::INFINITY;
    match position {
        _ if !(sizes.contains(&width) && sizes.contains(&height)) => {
            Err(LayoutErrorKind::Size { width, height })
        }
        Some(position) if !position.is_finite() => Err(LayoutErrorKind::Position(position)),
        _ if index >= MOST_NODES => Err(LayoutErrorKind::TooManyNodes),
        _ => Ok(()),
    }
}

/// The first node on `path` that repeats an ancestor, once the walk is known to go in circles.
///
/// A depth-first walk that meets a cycle goes round it for ever, so Brent's method applies: one
/// comparison a node, with the ancestor at the last power of two, and no set of visited nodes.
fn cycle<N: NodeRef, I>(nodes: &[Placed<N>], path: &[(usize, I)]) -> Option<usize> {
    let same = |a: usize, b: usize| nodes[path[a].0].node.is_same(&nodes[path[b].0].node);
    let depth = path.len() - 1;
    let checkpoint = (1 << depth.checked_ilog2()?) - 1;
    if !same(checkpoint, depth) {
        return None;
    }
    let period = depth - checkpoint;
    (period..=depth).find(|&at| same(at - period, at)).map(|at| path[at].0)
}
