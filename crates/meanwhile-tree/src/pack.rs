//! Horizontal positions: siblings pushed together until their contours touch.
//!
//! Subtrees are finished in reverse preorder, last sibling first. So what is packed here is the
//! mirror image, in which they arrive from left to right, and the results are negated.

use std::cmp::Ordering;

use crate::Placed;
use crate::contour::{Contours, LEFT, RIGHT, Spot};
use crate::levels::Bands;

/// A finished subtree that waits for its siblings.
struct Subtree {
    root: u32,
    parent: u32,
    /// Where its run of siblings begins, among the finished subtrees.
    first_sibling: u32,
    /// Where both contours begin: the root or its lane. `x` counts from the first sibling.
    top: Spot,
    /// Where each contour ends. `x` counts from the root.
    ends: [Spot; 2],
    /// Second differences of the moves that spread siblings evenly: see [`spread`].
    shift: f64,
    change: f64,
}

struct Packer {
    contours: Contours,
    gap: f64,
    /// The siblings that show in the right contour, with their bottoms. The last is the highest.
    visible: Vec<(usize, f64)>,
}

/// Sets every node's `x` to the distance from its parent's centre to its own.
pub(crate) fn pack<N>(nodes: &mut [Placed<N>], Bands { bottoms, lanes }: Bands, gap: f64) {
    let mut packer = Packer { contours: Contours::EMPTY, gap, visible: Vec::new() };
    let mut lanes = lanes.into_iter().rev().peekable();
    // A node's children are the subtrees that were finished last.
    let mut finished: Vec<Subtree> = Vec::new();
    for index in (0..nodes.len()).rev() {
        let (root, rect, parent) = (index as u32, nodes[index].rect, nodes[index].parent);
        let mut top = packer.contours.add(rect.width, bottoms[index]);
        let mut ends = [top; 2];
        if let Some(last) = finished.last().filter(|subtree| subtree.parent == root) {
            let first = last.first_sibling as usize;
            ends = packer.adopt(top, &mut finished[first..], nodes);
            finished.truncate(first);
        }
        if lanes.next_if_eq(&index).is_some() {
            // The paper's thin dummy node.
            let lane = packer.contours.add(0.0, rect.y);
            packer.contours.link(LEFT, lane, top);
            packer.contours.link(RIGHT, lane, top);
            top = lane;
        }
        let sibling = finished.last().filter(|subtree| subtree.parent == parent);
        let first_sibling = sibling.map_or(finished.len() as u32, |sibling| sibling.first_sibling);
        finished.push(Subtree { root, parent, first_sibling, top, ends, shift: 0.0, change: 0.0 });
    }
}

impl Packer {
    /// Places `children` under `parent`, and gives the ends of the contours of them all.
    fn adopt<N>(
        &mut self,
        parent: Spot,
        children: &mut [Subtree],
        nodes: &mut [Placed<N>],
    ) -> [Spot; 2] {
        let last = children.len() - 1;
        let mut ends = children[0].ends;
        self.visible.clear();
        for index in 1..children.len() {
            let bottom = self.contours[children[index - 1].ends[LEFT]].bottom;
            while self.visible.pop_if(|(_, hidden)| *hidden <= bottom).is_some() {}
            self.visible.push((index - 1, bottom));
            self.separate(children, index, &mut ends);
        }
        let half = |child: &Subtree| nodes[child.root as usize].rect.width / 2.0;
        let center = (children[last].top.x + half(&children[last]) - half(&children[0])) / 2.0;
        let (mut slope, mut moved) = (0.0, 0.0);
        for child in children.iter_mut() {
            slope += child.shift;
            moved += slope + child.change;
            child.top.x += moved - center;
            nodes[child.root as usize].rect.x = -child.top.x;
        }
        self.contours.link(LEFT, parent, children[0].top);
        self.contours.link(RIGHT, parent, children[last].top);
        ends.map(|end| end.moved(-center))
    }

    /// Puts one child as far left as those before it allow, and joins its contours to theirs.
    fn separate(&mut self, children: &mut [Subtree], index: usize, ends: &mut [Spot; 2]) {
        let contours = &mut self.contours;
        let clearance = |contours: &Contours, wall: Spot, edge: Spot| {
            let halves = contours[wall].half_width + contours[edge].half_width;
            wall.x + halves + self.gap - edge.x
        };
        // The right contour of the earlier siblings, and the left contour of this one.
        let (mut wall, mut edge) = (children[index - 1].top, children[index].top);
        // The first pair sets the position outright. The paper's listing only ever moves a subtree
        // to the right of where it happened to start, which breaks mirror symmetry.
        let mut x = clearance(contours, wall, edge);
        let mut owner = self.visible.len() - 1;
        let rest = loop {
            let order = contours[wall].bottom.partial_cmp(&contours[edge].bottom);
            let next = match order {
                Some(Ordering::Less) => (contours.pass(RIGHT, wall), Some(edge)),
                Some(Ordering::Greater) => (Some(wall), contours.pass(LEFT, edge)),
                _ => (contours.pass(RIGHT, wall), contours.pass(LEFT, edge)),
            };
            let (Some(next_wall), Some(next_edge)) = next else { break next };
            (wall, edge) = (next_wall, next_edge);
            if contours[wall].bottom > self.visible[owner].1 {
                owner -= 1;
            }
            let needed = clearance(contours, wall, edge);
            if needed > x {
                spread(&mut children[self.visible[owner].0..=index], needed - x);
                x = needed;
            }
        };
        children[index].top.x = x;
        let own = children[index].ends.map(|end| end.moved(x));
        match rest {
            (Some(wall), _) => contours.link(RIGHT, own[RIGHT], wall),
            (_, Some(edge)) => {
                contours.link(LEFT, ends[LEFT], edge.moved(x));
                *ends = own;
            }
            (None, None) => ends[RIGHT] = own[RIGHT],
        }
    }
}

/// Shares the `distance` by which the first of `siblings` pushed the last among the gaps between
/// them. It takes constant time, as the moves are only noted (Buchheim, Jünger and Leipert, 2006).
fn spread(siblings: &mut [Subtree], distance: f64) {
    let gaps = siblings.len() - 1;
    if let [_, second, .., last] = siblings {
        let share = distance / gaps as f64;
        second.shift += share;
        last.shift -= share;
        last.change -= distance - share;
    }
}
