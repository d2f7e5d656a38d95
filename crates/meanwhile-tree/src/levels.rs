//! Vertical positions.
//!
//! Each node holds a *band* of the drawing's height against its neighbours. A band begins where the
//! parent's ends, or where the node's lane does, so it is enough to know the bottoms.

use crate::{LayoutError, LayoutErrorKind, NodeRef, Placed, Tidy};

pub(crate) struct Bands {
    /// One for each node.
    pub(crate) bottoms: Vec<f64>,
    /// The nodes that begin below the end of their parents' bands, ascending.
    pub(crate) lanes: Vec<usize>,
}

/// Sets every node's `y`.
pub(crate) fn settle<N: NodeRef>(
    nodes: &mut [Placed<N>],
    prescribed: &[(usize, f64)],
    tidy: &Tidy,
) -> Result<Bands, LayoutError> {
    let mut bottoms: Vec<f64> = Vec::with_capacity(nodes.len());
    let rows = if tidy.layered { row_bottoms(nodes, prescribed, tidy.level_gap) } else { vec![] };
    let (mut positions, mut deepest) = (prescribed.iter().peekable(), 0.0_f64);
    for index in 0..nodes.len() {
        let parent = nodes[index].parent();
        let top = match positions.next_if(|(node, _)| *node == index) {
            Some(&(_, position)) => follow_parent(nodes, index, position)?,
            None => parent.map_or(0.0, |parent| bottoms[parent]),
        };
        let node = &mut nodes[index];
        node.rect.y = top;
        let own = node.rect.bottom() + tidy.level_gap;
        let bottom = rows.get(node.depth()).map_or(own, |row| row.max(own));
        bottoms.push(bottom);
        deepest = deepest.max(bottom);
        // The margin is for the roundings that follow.
        if bottom > f64::MAX / 2.0 {
            return Err(LayoutError::at(nodes, index, LayoutErrorKind::Overflow));
        }
    }
    let lanes = if prescribed.is_empty() && !tidy.layered {
        stack_bands(nodes, &mut bottoms, tidy.level_gap, deepest);
        Vec::new()
    } else {
        fit_bands(nodes, &mut bottoms)
    };
    Ok(Bands { bottoms, lanes })
}

fn row_bottoms<N>(nodes: &[Placed<N>], prescribed: &[(usize, f64)], gap: f64) -> Vec<f64> {
    let mut rows: Vec<f64> = Vec::new();
    for node in nodes {
        match rows.get_mut(node.depth()) {
            Some(height) => *height = height.max(node.rect.height),
            None => rows.push(node.rect.height),
        }
    }
    let mut bottom = if let [(0, root), ..] = prescribed { *root } else { 0.0 };
    for row in &mut rows {
        bottom = bottom + *row + gap;
        *row = bottom;
    }
    rows
}

fn follow_parent<N: NodeRef>(
    nodes: &[Placed<N>],
    index: usize,
    position: f64,
) -> Result<f64, LayoutError> {
    let Some(parent) = nodes[index].parent().map(|parent| nodes[parent].rect) else {
        return Ok(position);
    };
    // A parent that is sized to reach its child exactly can overshoot by a rounding error.
    let slack = 4.0 * f64::EPSILON * parent.y.abs().max(parent.height);
    if position < parent.bottom() - slack {
        let kind = LayoutErrorKind::AboveParent { position, least: parent.bottom() };
        return Err(LayoutError::at(nodes, index, kind));
    }
    Ok(position)
}

/// Bands for nodes that all hang from their parents.
///
/// Whether two bands end together decides whether what is under them may interlock. Sums of heights
/// with their last bits cleared are exact, so that the answer is the same at every depth. For the
/// same reason, all flat nodes get one height, the least that counts anywhere in the drawing.
fn stack_bands<N>(nodes: &[Placed<N>], bottoms: &mut [f64], gap: f64, deepest: f64) {
    let sliver = 2.0 * (deepest.next_up() - deepest);
    for (index, node) in nodes.iter().enumerate() {
        let top = node.parent().map_or(0.0, |parent| bottoms[parent]);
        let height = f64::from_bits((node.rect.height + gap).to_bits() & !0xFFFF);
        bottoms[index] = below(top, top + if height > 0.0 { height } else { sliver });
    }
}

/// Bands for nodes that may begin inside the gap under their parents, or far below it. Gives
/// those that need a lane.
fn fit_bands<N>(nodes: &[Placed<N>], bottoms: &mut [f64]) -> Vec<usize> {
    let mut lanes = Vec::new();
    for node in &nodes[1..] {
        let parent = &mut bottoms[node.parent as usize];
        *parent = parent.min(node.rect.y);
    }
    for (index, node) in nodes.iter().enumerate().skip(1) {
        let above = bottoms[node.parent as usize];
        if node.rect.y > above {
            lanes.push(index);
        }
        bottoms[index] = below(above.max(node.rect.y), bottoms[index]);
    }
    lanes
}

/// Contours are symmetric only if every band has some height, however little.
#[inline]
fn below(top: f64, bottom: f64) -> f64 {
    if bottom > top { bottom } else { top.next_up() }
}
