//! How children that grow give way, when a row or grid is too narrow for them.
//!
//! Flexbox never makes a child narrower than its contents. With no such minimum, children that grow
//! would get equal shares, and be cut off beside room to spare. So their minimums stay, under a cap.

use super::View;
use super::style::{Claim, LONGEST, Layout, grid_places};

/// A child that gives way keeps this width, in which a field or a drop-down can still be used.
const NARROWEST: f32 = 64.0;

/// The least widths of the children in one column: of those that hold, and those that give way.
#[derive(Clone, Copy, Default)]
struct Track {
    firm: f32,
    soft: f32,
}

impl Track {
    fn add(&mut self, child: &View) {
        let side = if child.0.claim.gives_way() { &mut self.soft } else { &mut self.firm };
        *side = side.max(child.least_width());
    }
}

impl Claim {
    pub(super) fn gives_way(&self) -> bool {
        self.grow > 0.0 && self.width.is_none() && !self.is_absent
    }
}

impl View {
    /// Whether it is a row or grid with a child that gives way.
    pub(super) fn can_squeeze(&self) -> bool {
        matches!(self.0.layout, Layout::Row | Layout::Grid(_))
            && self.0.children.iter().any(|child| child.0.claim.gives_way())
    }

    /// The most width that a child that gives way may insist on, if all are to fit in `room`.
    pub(super) fn cap_within(&self, room: f32) -> f32 {
        let is_wrapping = self.0.spacing.wraps && self.0.layout == Layout::Row;
        if is_wrapping || room <= NARROWEST {
            return room.max(NARROWEST);
        }
        let tracks = self.tracks();
        let gaps = self.0.spacing.gap * tracks.len().saturating_sub(1) as f32;
        let fits = |cap: f32| {
            gaps + tracks.iter().map(|it| it.soft.min(cap).max(it.firm)).sum::<f32>() <= room
        };
        if fits(room) {
            return room;
        }
        let (mut cap, mut too_wide) = (NARROWEST, room.min(LONGEST as f32).ceil());
        while too_wide - cap > 1.0 {
            let middle = cap.midpoint(too_wide).floor();
            *(if fits(middle) { &mut cap } else { &mut too_wide }) = middle;
        }
        cap
    }

    fn tracks(&self) -> Vec<Track> {
        let shown = Vec::from_iter(self.0.children.iter().filter(|it| !it.0.claim.is_absent));
        let Layout::Grid(columns) = self.0.layout else {
            let mut tracks = vec![Track::default(); shown.len()];
            tracks.iter_mut().zip(shown).for_each(|(track, child)| track.add(child));
            return tracks;
        };
        let mut tracks = vec![Track::default(); columns.into()];
        for (column, child) in grid_places(columns, shown.iter().map(|it| &it.0.claim)).zip(&shown)
        {
            column.into_iter().for_each(|column| tracks[column].add(child));
        }
        tracks
    }
}
