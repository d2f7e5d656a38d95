//! Turning a path that is filled by the even-odd rule into one for the non-zero rule.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;
use kurbo::{BezPath, PathEl, Shape};

use crate::fit::Resolution;
use crate::geometry::subpaths;
use crate::plane::PLANE;
use crate::recipe::{Polygons, outline, polygons};

/// How closely lines follow curves, as a share of the path's size: for telling whether two paths
/// fill the same, and for drawing.
const COARSE: f64 = 1e-3;
const FINE: f64 = 1e-5;

/// Each subpath is tested for lying inside each other one.
const MAX_SUBPATHS: usize = 512;

/// Most such paths are outlines with holes, which keep their curves and only change direction.
/// One that crosses itself becomes lines.
pub(super) fn to_non_zero(path: &BezPath) -> BezPath {
    let size = path.control_box().size().max_side();
    if let Some(turned) = alternate_directions(path) {
        // It fills all that the even-odd rule does, so if the areas are equal it fills no more.
        let lines = flatten(&turned, size * COARSE);
        let [wanted, found] =
            [FillRule::EvenOdd, FillRule::NonZero].map(|rule| inside(&lines, rule).area().abs());
        if found - wanted <= size * size * 1e-7 {
            return turned;
        }
    }
    inside(&flatten(path, size * FINE), FillRule::EvenOdd)
}

/// Makes each subpath run against the one around it.
fn alternate_directions(path: &BezPath) -> Option<BezPath> {
    let close = |subpath: &[PathEl]| {
        let ending = (subpath.last() != Some(&PathEl::ClosePath)).then_some(PathEl::ClosePath);
        subpath.iter().copied().chain(ending).collect::<BezPath>()
    };
    let loops: Vec<_> = subpaths(path).map(close).collect();
    if loops.len() > MAX_SUBPATHS {
        return None;
    }
    let mut turned = BezPath::new();
    for (index, subpath) in loops.iter().enumerate() {
        let start = subpath.elements().first()?.end_point()?;
        let others = loops[..index].iter().chain(&loops[index + 1..]);
        let is_hole = others.filter(|other| other.contains(start)).count() % 2 == 1;
        let is_reversed = is_hole != (subpath.area() < 0.0);
        turned.extend(if is_reversed { subpath.reverse_subpaths() } else { subpath.clone() });
    }
    Some(turned)
}

fn flatten(path: &BezPath, tolerance: f64) -> Polygons {
    polygons(path, Resolution { tolerance: tolerance.max(f64::MIN_POSITIVE), seen: PLANE })
}

fn inside(lines: &Polygons, rule: FillRule) -> BezPath {
    let shapes = lines.overlay_as::<i64>(&Polygons::new(), OverlayRule::Subject, rule);
    outline(shapes.into_iter().flatten().collect())
}
