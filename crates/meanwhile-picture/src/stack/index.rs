//! A spatial index over rectangles that never change: a packed R-tree.

use kurbo::Rect;

const FANOUT: usize = 8;

pub(super) struct Index {
    /// The original position of each rectangle in the lowest level.
    positions: Vec<usize>,
    /// From the rectangles themselves up to at most `FANOUT` roots. Entry `i` of a level encloses
    /// the `i`th group of `FANOUT` entries in the level below.
    levels: Vec<Vec<Cell>>,
}

/// A rectangle in half the space. Rounding is monotonic, so rectangles that overlap still do.
#[derive(Clone, Copy)]
struct Cell {
    min: [f32; 2],
    max: [f32; 2],
}

impl Cell {
    fn new(rect: Rect) -> Self {
        Self { min: [rect.x0 as f32, rect.y0 as f32], max: [rect.x1 as f32, rect.y1 as f32] }
    }

    fn union(self, other: Self) -> Self {
        Self {
            min: [0, 1].map(|axis| self.min[axis].min(other.min[axis])),
            max: [0, 1].map(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    fn overlaps(self, other: Self) -> bool {
        let along =
            |axis: usize| (self.min[axis] <= other.max[axis]) & (other.min[axis] <= self.max[axis]);
        along(0) & along(1)
    }

    fn middle(self, axis: usize) -> f32 {
        self.min[axis] + self.max[axis]
    }
}

impl Index {
    pub(super) fn new(rects: impl Iterator<Item = Rect>) -> Self {
        let mut entries: Vec<_> = rects.map(Cell::new).enumerate().collect();
        gather_neighbours(&mut entries);
        let (positions, mut level): (_, Vec<_>) = entries.into_iter().unzip();
        let mut levels = Vec::new();
        while level.len() > FANOUT {
            let groups = level.chunks(FANOUT);
            let above =
                groups.filter_map(|group| group.iter().copied().reduce(Cell::union)).collect();
            levels.push(level);
            level = above;
        }
        levels.push(level);
        Self { positions, levels }
    }

    /// The sorted positions of all rectangles that meet `area`, and perhaps some within rounding
    /// of it. Gives up on finding more than `limit`.
    pub(super) fn search(&self, area: Rect, limit: usize) -> Option<Vec<usize>> {
        let mut found = Vec::new();
        self.descend(self.levels.len() - 1, 0, Cell::new(area), limit, &mut found)?;
        found.sort_unstable();
        Some(found)
    }

    fn descend(
        &self,
        level: usize,
        group: usize,
        area: Cell,
        limit: usize,
        found: &mut Vec<usize>,
    ) -> Option<()> {
        let cells = self.levels[level].iter().enumerate().skip(group * FANOUT).take(FANOUT);
        for (entry, _) in cells.filter(|(_, cell)| cell.overlaps(area)) {
            match level.checked_sub(1) {
                Some(below) => self.descend(below, entry, area, limit, found)?,
                None => found.push(self.positions[entry]),
            }
        }
        (found.len() <= limit).then_some(())
    }
}

/// Orders entries so that each aligned run of a power of two is compact. Splitting by rank, not by
/// coordinate, keeps that true when a few rectangles are enormous or far away.
fn gather_neighbours(entries: &mut [(usize, Cell)]) {
    if entries.len() <= FANOUT {
        return;
    }
    let axis = usize::from(spread(entries, 1) > spread(entries, 0));
    let half = entries.len().next_power_of_two() / 2;
    entries
        .select_nth_unstable_by(half, |(_, a), (_, b)| a.middle(axis).total_cmp(&b.middle(axis)));
    let (near, far) = entries.split_at_mut(half);
    gather_neighbours(near);
    gather_neighbours(far);
}

/// How widely a sample of the entries is scattered along an axis.
fn spread(entries: &[(usize, Cell)], axis: usize) -> f32 {
    let sample =
        entries.iter().step_by(entries.len().div_ceil(32)).map(|(_, cell)| cell.middle(axis));
    let (low, high) =
        sample.fold((f32::MAX, f32::MIN), |(low, high), at| (low.min(at), high.max(at)));
    high - low
}
