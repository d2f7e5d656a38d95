//! The magnification across a lens's ring as straight pieces, which spares drawing a call of the
//! profile for each pixel and a search for each point of an edge.

use std::ops::Range;

/// The numbers of pieces that are tried.
const SIZES: [u16; 5] = [64, 128, 256, 512, 1024];

/// Where each piece is checked. Off centre, since an S-shaped error is zero in the middle.
const CHECKED: f64 = 0.382;

/// The widest piece, in units of the precision: 8 pixels. A bump that fits in one can go unseen.
const WIDEST: f64 = 400.0;

#[derive(Clone)]
pub(super) struct Table {
    focus: f64,
    pieces_per_unit: f64,
    /// Of one width as they are seen, from the focus outwards.
    pieces: Box<[Piece]>,
}

/// Over it, the magnification of what is seen at a distance is `base + slope * distance`.
#[derive(Clone, Copy)]
struct Piece {
    base: f64,
    slope: f64,
    /// The distance that is moved to its outer end.
    last_source: f64,
}

impl Table {
    /// A table that misplaces nothing by more than about `precision`, if `power` never rises and is
    /// smooth enough for one.
    pub(super) fn new(
        ring: Range<f64>,
        power: impl Fn(f64) -> f64,
        precision: f64,
    ) -> Option<Self> {
        SIZES.into_iter().find_map(|size| {
            let width = (ring.end - ring.start) / f64::from(size);
            if width > WIDEST * precision {
                return None;
            }
            let mut inner = (ring.start, power(ring.start));
            let pieces = (1..=size).map(|end| {
                let seen = ring.end - width * f64::from(size - end);
                let outer = (seen, power(seen));
                let slope = (outer.1 - inner.1) / (outer.0 - inner.0);
                let base = inner.1 - slope * inner.0;
                let checked = inner.0 + width * CHECKED;
                let exact = power(checked);
                // A share of the magnification moves what is seen by at most that of its distance.
                let error = (base + slope * checked - exact).abs() / exact * checked;
                inner = outer;
                // The margin is for a crease, which need not be where the piece is checked.
                (slope <= 0.0 && error <= precision / 3.0).then_some(Piece {
                    base,
                    slope,
                    last_source: outer.0 / outer.1,
                })
            });
            let pieces = pieces.collect::<Option<_>>()?;
            Some(Self { focus: ring.start, pieces_per_unit: width.recip(), pieces })
        })
    }

    /// The magnification of what is seen at a distance within the ring.
    #[inline]
    pub(super) fn power_seen_at(&self, seen: f64) -> f64 {
        let Piece { base, slope, .. } =
            self.piece(((seen - self.focus) * self.pieces_per_unit) as u32 as usize);
        base + slope * seen
    }

    /// The magnification of what is moved from a distance into the ring.
    #[inline]
    pub(super) fn power_taken_from(&self, source: f64) -> f64 {
        let Piece { base, slope, .. } =
            self.piece(self.pieces.partition_point(|piece| piece.last_source < source));
        base / (1.0 - slope * source)
    }

    #[inline]
    fn piece(&self, index: usize) -> Piece {
        self.pieces[index.min(self.pieces.len() - 1)]
    }
}
