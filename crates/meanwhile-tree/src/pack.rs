//! Horizontal positions: siblings pushed together until their contours touch.

use std::cmp::Ordering;

use crate::Placed;
use crate::contour::{LEFT, Outline, RIGHT, Spot};

/// A finished subtree that waits for its siblings.
struct Subtree {
    root: u32,
    parent: u32,
    /// Where both contours begin: the root or its lane. `x` counts from the first sibling.
    top: Spot,
    /// Where each contour ends. `x` counts from the root.
    ends: [Spot; 2],
    /// Second differences of the moves that spread siblings evenly: see [`spread`].
    shift: f64,
    change: f64,
}

struct Packer {
    outlines: Vec<Outline>,
    gap: f64,
    /// The siblings that show in the right contour, with their bottoms. The last is the highest.
    visible: Vec<(usize, f64)>,
}

/// Sets every node's `x` to the distance from its parent's centre to its own.
pub(crate) fn pack<N>(nodes: &mut [Placed<N>], outlines: Vec<Outline>, gap: f64) {
    let mut packer = Packer { outlines, gap, visible: Vec::new() };
    // In reverse preorder, a node's children are the subtrees that were finished last.
    let mut finished: Vec<Subtree> = Vec::new();
    for index in (0..nodes.len()).rev() {
        let (root, mut top) = (index as u32, Spot { outline: index, x: 0.0 });
        let mut ends = [top; 2];
        let count = finished.iter().rev().take_while(|subtree| subtree.parent == root).count();
        if count > 0 {
            let others = finished.len() - count;
            let children = &mut finished[others..];
            children.reverse();
            ends = packer.adopt(top, children);
            for child in children {
                nodes[child.root as usize].rect.x = child.top.x;
            }
            finished.truncate(others);
        }
        if packer.outlines[index].has_lane {
            top = packer.lane(top, nodes[index].rect.y);
        }
        let parent = nodes[index].parent;
        finished.push(Subtree { root, parent, top, ends, shift: 0.0, change: 0.0 });
    }
}

impl Packer {
    /// Places `children` under `parent`, and gives the ends of the contours of them all.
    fn adopt(&mut self, parent: Spot, children: &mut [Subtree]) -> [Spot; 2] {
        let last = children.len() - 1;
        let mut ends = children[0].ends;
        self.visible.clear();
        for index in 0..=last {
            if index > 0 {
                self.separate(children, index, &mut ends);
            }
            let bottom = self.outlines[children[index].ends[LEFT].outline].bottom;
            while self.visible.pop_if(|(_, hidden)| *hidden <= bottom).is_some() {}
            self.visible.push((index, bottom));
        }
        let half = |child: &Subtree| self.outlines[child.root as usize].half_width;
        let center = (children[last].top.x + half(&children[last]) - half(&children[0])) / 2.0;
        let (mut slope, mut moved) = (0.0, 0.0);
        for child in children.iter_mut() {
            slope += child.shift;
            moved += slope + child.change;
            child.top.x += moved - center;
        }
        parent.link(LEFT, children[0].top, &mut self.outlines);
        parent.link(RIGHT, children[last].top, &mut self.outlines);
        ends.map(|end| end.moved(-center))
    }

    /// Puts one child as far left as those before it allow, and joins its contours to theirs.
    fn separate(&mut self, children: &mut [Subtree], index: usize, ends: &mut [Spot; 2]) {
        let outlines = &mut self.outlines[..];
        let clearance = |wall: Spot, edge: Spot| {
            let halves = outlines[wall.outline].half_width + outlines[edge.outline].half_width;
            wall.x + halves + self.gap - edge.x
        };
        // The right contour of the earlier siblings, and the left contour of this one.
        let (mut wall, mut edge) = (children[index - 1].top, children[index].top);
        // The first pair sets the position outright. The paper's listing only ever moves a subtree
        // to the right of where it happened to start, which breaks mirror symmetry.
        let mut x = clearance(wall, edge);
        let mut owner = self.visible.len() - 1;
        let rest = loop {
            let order = outlines[wall.outline].bottom.partial_cmp(&outlines[edge.outline].bottom);
            let next = match order {
                Some(Ordering::Less) => (wall.next(RIGHT, outlines), Some(edge)),
                Some(Ordering::Greater) => (Some(wall), edge.next(LEFT, outlines)),
                _ => (wall.next(RIGHT, outlines), edge.next(LEFT, outlines)),
            };
            let (Some(next_wall), Some(next_edge)) = next else { break next };
            (wall, edge) = (next_wall, next_edge);
            if outlines[wall.outline].bottom > self.visible[owner].1 {
                owner -= 1;
            }
            let needed = clearance(wall, edge);
            if needed > x {
                spread(&mut children[self.visible[owner].0..=index], needed - x);
                x = needed;
            }
        };
        children[index].top.x = x;
        let own = children[index].ends.map(|end| end.moved(x));
        match rest {
            (Some(wall), _) => own[RIGHT].link(RIGHT, wall, outlines),
            (_, Some(edge)) => {
                ends[LEFT].link(LEFT, edge.moved(x), outlines);
                *ends = own;
            }
            (None, None) => ends[RIGHT] = own[RIGHT],
        }
    }

    /// Adds the paper's thin dummy node above `node`.
    fn lane(&mut self, node: Spot, bottom: f64) -> Spot {
        let lane = Spot { outline: self.outlines.len(), x: 0.0 };
        self.outlines.push(Outline::new(0.0, bottom));
        lane.link(LEFT, node, &mut self.outlines);
        lane.link(RIGHT, node, &mut self.outlines);
        lane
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
