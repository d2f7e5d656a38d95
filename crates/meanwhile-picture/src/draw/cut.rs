//! Cutting enormous paths down to a size that can be drawn, without changing what is seen.

use kurbo::{BezPath, ParamCurve, PathEl, PathSeg, Point, Rect};

use crate::plane::{encloses, nearest_in, overlap};

/// Enough halvings to bring the largest finite segment down to a pixel.
const MAX_HALVINGS: u16 = 1100;

/// A path that equals `path` inside `seen`, winds around each point there as often, and strays at
/// most half the size of `seen` from it.
///
/// Segments are halved until each piece is near or unseen. Unlike solving for crossings, halving
/// never subtracts huge numbers, so it loses none of the precision that the input had.
pub(crate) fn cut(path: impl IntoIterator<Item = PathEl>, seen: Rect, open: Open) -> BezPath {
    let margin = seen.size().max_side() / 2.0;
    let mut cutter = Cutter {
        seen,
        near: seen.inflate(margin, margin),
        out: BezPath::new(),
        pieces: Vec::new(),
    };
    let (mut start, mut last) = (Point::ZERO, Point::ZERO);
    for element in path {
        let segment = match element {
            PathEl::MoveTo(point) => {
                cutter.finish(last, start, open);
                cutter.out.move_to(nearest_in(cutter.near, point));
                (start, last) = (point, point);
                continue;
            }
            PathEl::ClosePath => {
                cutter.finish(last, start, Open::Close);
                cutter.out.close_path();
                last = start;
                continue;
            }
            PathEl::LineTo(a) => kurbo::Line::new(last, a).into(),
            PathEl::QuadTo(a, b) => kurbo::QuadBez::new(last, a, b).into(),
            PathEl::CurveTo(a, b, c) => PathSeg::from(kurbo::CubicBez::new(last, a, b, c)),
        };
        cutter.add(segment);
        last = segment.end();
    }
    cutter.finish(last, start, open);
    cutter.out
}

/// What to do with a subpath that is not closed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Open {
    /// A fill closes it with a line, which has to be cut like any other.
    Close,
    Leave,
}

struct Cutter {
    seen: Rect,
    near: Rect,
    out: BezPath,
    pieces: Vec<(PathSeg, u16)>,
}

impl Cutter {
    fn finish(&mut self, last: Point, start: Point, open: Open) {
        if open == Open::Close && last != start {
            self.add(kurbo::Line::new(last, start).into());
        }
    }

    fn add(&mut self, segment: PathSeg) {
        self.pieces.push((segment, 0));
        while let Some((piece, halvings)) = self.pieces.pop() {
            let hull = hull(piece);
            if encloses(self.near, hull) {
                self.out.push(piece.as_path_el());
            } else if !overlap(hull, self.seen) || !hull.is_finite() || halvings == MAX_HALVINGS {
                // The piece lies beyond one side of `seen`, and so does this line.
                self.out.line_to(nearest_in(self.near, piece.end()));
            } else {
                let (first, second) = halves(piece);
                self.pieces.extend([(second, halvings + 1), (first, halvings + 1)]);
            }
        }
    }
}

pub(crate) fn hull(segment: PathSeg) -> Rect {
    let ends = Rect::from_points(segment.start(), segment.end());
    match segment {
        PathSeg::Line(_) => ends,
        PathSeg::Quad(curve) => ends.union_pt(curve.p1),
        PathSeg::Cubic(curve) => ends.union_pt(curve.p1).union_pt(curve.p2),
    }
}

fn halves(segment: PathSeg) -> (PathSeg, PathSeg) {
    match segment {
        PathSeg::Line(line) => {
            let middle = line.p0.midpoint(line.p1);
            (kurbo::Line::new(line.p0, middle).into(), kurbo::Line::new(middle, line.p1).into())
        }
        PathSeg::Quad(curve) => {
            let (first, second) = curve.subdivide();
            (first.into(), second.into())
        }
        PathSeg::Cubic(curve) => {
            let (first, second) = curve.subdivide();
            (first.into(), second.into())
        }
    }
}
