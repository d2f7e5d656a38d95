//! A spatial index whose versions share all that they have in common.
//!
//! It is a compressed quadtree. Each child of a stack is a leaf, filed under its centre, and each
//! cell knows the bounds of all that is in it. The shape depends only on the keys, so nothing is
//! ever rebalanced, and two versions can be compared cell by cell.

use std::sync::Arc;
use std::{mem, ptr, slice};

use kurbo::Rect;

use crate::node::{Node, Summary};
use crate::plane::{overlap, union};

/// Where a leaf is filed. It is read from the highest level down, two bits at a time: first the
/// centre, and then the rank, which parts leaves that have the same centre.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Key {
    x: u64,
    y: u64,
    rank: u64,
}

const RANK_LEVELS: u32 = u64::BITS / 2;

/// Centres that are closer than one step, or over 2³⁹ from the origin, may be filed together. That
/// slows a search, but does not change what it finds.
const STEPS_PER_UNIT: f64 = (1 << 24) as f64;

impl Key {
    pub(super) fn new(bounds: Rect, rank: u64) -> Self {
        let steps = |at: f64| ((at * STEPS_PER_UNIT) as i64).abs_diff(i64::MIN);
        let center = bounds.center();
        Self { x: steps(center.x), y: steps(center.y), rank }
    }

    /// The highest level at which the two differ, or 0 if they are equal.
    fn parting(self, other: Self) -> u32 {
        let width = |bits: u64| u64::BITS - bits.leading_zeros();
        match (self.x ^ other.x) | (self.y ^ other.y) {
            0 => width(self.rank ^ other.rank).div_ceil(2),
            bits => RANK_LEVELS + width(bits),
        }
    }

    /// Which quarter of a cell at `level` it lies in.
    fn quarter(self, level: u32) -> usize {
        let bits = match level.checked_sub(RANK_LEVELS + 1) {
            Some(bit) => (self.x >> bit & 1) | (self.y >> bit & 1) << 1,
            None => self.rank >> (2 * (level - 1)) & 3,
        };
        bits as usize
    }
}

/// A child of the stack, and its rank. A higher rank lies on top.
pub(super) type Leaf<'a> = (u64, &'a Arc<Node>);

/// It is at most 96 levels deep, so its functions can recurse.
#[derive(Clone, Default)]
pub(super) struct Quadtree(Option<Arc<Cell>>);

#[derive(Clone)]
struct Cell {
    /// All keys in the cell agree with this one above `level`.
    key: Key,
    /// 0 for a leaf.
    level: u32,
    bounds: Rect,
    summary: Summary,
    contents: Contents,
}

#[derive(Clone)]
enum Contents {
    Leaf(Arc<Node>),
    /// Two at least are not empty.
    Quarters([Quadtree; 4]),
}

impl Quadtree {
    /// The bounds and summary of all its leaves, if it has any.
    pub(super) fn extent(&self) -> Option<(Rect, Summary)> {
        self.0.as_ref().map(|cell| (cell.bounds, cell.summary))
    }

    /// Its leaf, if it has exactly one.
    pub(super) fn only_leaf(&self) -> Option<&Arc<Node>> {
        match &self.0.as_ref()?.contents {
            Contents::Leaf(node) => Some(node),
            Contents::Quarters(_) => None,
        }
    }

    /// Adds a leaf under a key that is not in use.
    pub(super) fn insert(&mut self, key: Key, node: Arc<Node>) {
        let (bounds, summary) = (node.bounds, node.summary);
        let Some(cell) = &mut self.0 else {
            let contents = Contents::Leaf(node);
            self.0 = Some(Arc::new(Cell { key, level: 0, bounds, summary, contents }));
            return;
        };
        let level = key.parting(cell.key);
        if level > cell.level {
            let mut quarters = <[Self; 4]>::default();
            quarters[cell.key.quarter(level)] = Self(Some(Arc::clone(cell)));
            *cell = Arc::new(Cell { level, contents: Contents::Quarters(quarters), ..**cell });
        }
        let cell = Arc::make_mut(cell);
        let Contents::Quarters(quarters) = &mut cell.contents else {
            unreachable!("the key is not in use")
        };
        let quarter = &mut quarters[key.quarter(cell.level)];
        quarter.insert(key, node);
        (cell.bounds, cell.summary) = joint_extent(quarters);
    }

    /// Takes out the leaf under a key that is in use.
    pub(super) fn remove(&mut self, key: Key) {
        let cell = self.0.as_mut().expect("the key is in use");
        if cell.level == 0 {
            debug_assert!(cell.key == key, "the key is in use");
            self.0 = None;
            return;
        }
        let cell = Arc::make_mut(cell);
        let Contents::Quarters(quarters) = &mut cell.contents else {
            unreachable!("only a cell at level 0 is a leaf")
        };
        quarters[key.quarter(cell.level)].remove(key);
        let mut occupied = quarters.iter_mut().filter(|quarter| quarter.0.is_some());
        match (occupied.next(), occupied.next()) {
            (Some(only), None) => *self = mem::take(only),
            _ => (cell.bounds, cell.summary) = joint_extent(quarters),
        }
    }

    /// Adds the leaves whose bounds pass `is_wanted`, as must all bounds around them.
    fn gather<'a>(trees: &'a [Self], is_wanted: &impl Fn(Rect) -> bool, found: &mut Vec<Leaf<'a>>) {
        for cell in trees.iter().filter_map(|tree| tree.0.as_deref()) {
            match &cell.contents {
                _ if !is_wanted(cell.bounds) => {}
                Contents::Leaf(node) => found.push((cell.key.rank, node)),
                Contents::Quarters(quarters) => Self::gather(quarters, is_wanted, found),
            }
        }
    }

    /// Adds all its leaves, in no order.
    pub(super) fn gather_all<'a>(&'a self, found: &mut Vec<Leaf<'a>>) {
        Self::gather(slice::from_ref(self), &|_| true, found);
    }

    /// Adds the leaves that meet `area`, in no order.
    pub(super) fn gather_in<'a>(&'a self, area: Rect, found: &mut Vec<Leaf<'a>>) {
        Self::gather(slice::from_ref(self), &|bounds| overlap(bounds, area), found);
    }

    /// Adds the leaves of each of two trees that they do not share, in no order.
    pub(super) fn gather_unshared<'a>(trees: [&'a Self; 2], found: &mut [Vec<Leaf<'a>>; 2]) {
        let level = match trees.map(|tree| tree.0.as_deref()) {
            [Some(a), Some(b)] if ptr::eq(a, b) => return,
            [Some(a), Some(b)] => a.key.parting(b.key).max(a.level).max(b.level),
            [None, None] => return,
            _ => 0,
        };
        if level == 0 {
            return trees.iter().zip(found).for_each(|(tree, found)| tree.gather_all(found));
        }
        for quarter in 0..4 {
            Self::gather_unshared(trees.map(|tree| tree.part(level, quarter)), found);
        }
    }

    /// What it has in one quarter of the cell around it at `level`.
    fn part(&self, level: u32, quarter: usize) -> &Self {
        match self.0.as_deref() {
            Some(Cell { level: own, contents: Contents::Quarters(all), .. }) if *own == level => {
                &all[quarter]
            }
            Some(cell) if cell.key.quarter(level) == quarter => self,
            _ => &Self(None),
        }
    }

    /// Drops the cells that no other version has, but none of their leaves' nodes.
    pub(super) fn give_up_leaves(self, orphans: &mut Vec<Arc<Node>>) {
        match self.0.and_then(Arc::into_inner).map(|cell| cell.contents) {
            None => {}
            Some(Contents::Leaf(node)) => orphans.push(node),
            Some(Contents::Quarters(quarters)) => {
                quarters.into_iter().for_each(|quarter| quarter.give_up_leaves(orphans));
            }
        }
    }
}

/// A cell counts towards the height, since dropping recurses through it.
fn joint_extent(quarters: &[Quadtree; 4]) -> (Rect, Summary) {
    let nothing = (Rect::new(f64::MAX, f64::MAX, f64::MIN, f64::MIN), Summary::default());
    let extents = quarters.iter().filter_map(Quadtree::extent);
    extents.fold(nothing, |all, part| (union(all.0, part.0), all.1.including(part.1)))
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use kurbo::Point;

    use super::*;
    use crate::node::Kind;

    /// The cells that a search for a point looks at, on average, among scattered squares.
    fn visits(count: u64, corner: Point, side: f64) -> u64 {
        let (mut rng, mut tree) = (fastrand::Rng::with_seed(1), Quadtree::default());
        let mut square = |side_of_square: f64| {
            let center = (corner.x + rng.f64() * side, corner.y + rng.f64() * side);
            Rect::from_center_size(center, (side_of_square, side_of_square))
        };
        for rank in 0..count {
            let bounds = square(if rank == 0 { 1e20 } else { side / 100.0 });
            tree.insert(Key::new(bounds, rank), Arc::new(Node::new(bounds, Kind::Blank)));
        }
        let visits = Cell::new(0);
        for dot in [(); 100].map(|()| square(0.0)) {
            let is_wanted = |bounds| {
                visits.set(visits.get() + 1);
                overlap(bounds, dot)
            };
            Quadtree::gather(slice::from_ref(&tree), &is_wanted, &mut Vec::new());
        }
        visits.get() / 100
    }

    #[test]
    fn a_search_looks_at_few_cells_at_any_place_and_scale() {
        for (x, y, side) in [(0.0, 0.0, 800.0), (-0.005, -0.005, 0.01), (1e9, -400.0, 800.0)] {
            let visits = visits(10_000, Point::new(x, y), side);
            assert!(visits < 100, "{visits} cells, at {x}, {y}");
        }
    }
}
