//! Repeating the tile of a pattern.
//!
//! Two shapes that each cover part of a pixel let some of the background through, which would show
//! as a grid. So the copies of a shape that reaches the tile's edge are filled as one path.

use kurbo::{Affine, BezPath, Rect, Shape, Vec2};
use peniko::Color;
use usvg::{Group, Node, Paint, PaintOrder};

use super::paint::{affine, color, stroke_style};
use super::tree::{bez_path, filled};
use crate::fit::Resolution;
use crate::plane::{PLANE, encloses};
use crate::{Area, Curve, Picture};

/// How closely lines follow a curve that is cut at the edge, as a share of the tile's size.
const TOLERANCE: f64 = 1e-4;

pub(super) struct Grid {
    /// The first tile, which is at the origin.
    pub(super) tile: Rect,
    /// The whole numbers of the columns and rows that are wanted.
    pub(super) span: Rect,
}

impl Grid {
    pub(super) fn repeat(&self, tile: Picture) -> Picture {
        let row = Picture::stack(self.columns().map(|step| tile.clone().translate(step)));
        Picture::stack(self.rows().map(|step| row.clone().translate(step)))
    }

    /// `None` if the tile has more than shapes of one colour each, or if joining them would take
    /// more than `budget` path elements. Those that it takes are subtracted.
    pub(super) fn join(&self, content: &Group, budget: &mut f64) -> Option<Picture> {
        let (tolerance, mut shapes) = (TOLERANCE * self.tile.size().max_side(), Vec::new());
        gather(content, Affine::IDENTITY, tolerance, &mut shapes)?;
        let layers = shapes.into_iter().map(|(outline, color)| {
            let bounds = outline.bounding_box();
            if encloses(self.tile.inflate(-tolerance, -tolerance), bounds) {
                return Some(self.repeat(Picture::fill(outline, color)));
            }
            let inside = resolved(Area::from(outline).intersection(self.tile), tolerance);
            let cost = inside.elements().len() as f64 * self.span.area();
            *budget -= Some(cost).filter(|cost| cost <= budget)?;
            let steps = self.rows().flat_map(|down| self.columns().map(move |right| down + right));
            let all = steps.flat_map(|step| Affine::translate(step) * &inside);
            Some(Picture::fill(all.collect::<BezPath>(), color))
        });
        layers.collect()
    }

    fn columns(&self) -> impl Iterator<Item = Vec2> {
        (self.span.x0 as i64..self.span.x1 as i64).map(|x| Vec2::new(x as f64 * self.tile.x1, 0.0))
    }

    fn rows(&self) -> impl Iterator<Item = Vec2> {
        (self.span.y0 as i64..self.span.y1 as i64).map(|y| Vec2::new(0.0, y as f64 * self.tile.y1))
    }
}

/// Adds what a group fills and strokes, from the back.
fn gather(
    group: &Group,
    outer: Affine,
    tolerance: f64,
    shapes: &mut Vec<(BezPath, Color)>,
) -> Option<()> {
    if group.clip_path().is_some() || group.opacity().get() < 1.0 {
        return None;
    }
    let transform = outer * affine(group.transform());
    let solid = |paint: &Paint, opacity| match paint {
        Paint::Color(solid) => Some(color(*solid, opacity)),
        _ => None,
    };
    for child in group.children() {
        match child {
            Node::Group(group) => gather(group, transform, tolerance, shapes)?,
            Node::Path(path) if path.is_visible() => {
                let first = shapes.len();
                let tolerance = tolerance / transform.spectral_norm();
                let mut add =
                    |area, color| shapes.push((transform * resolved(area, tolerance), color));
                if let Some(fill) = path.fill() {
                    add(filled(path, Affine::IDENTITY), solid(fill.paint(), fill.opacity().get())?);
                }
                if let Some(stroke) = path.stroke() {
                    let edge = Curve::from(bez_path(path.data())).stroke(stroke_style(stroke));
                    add(edge, solid(stroke.paint(), stroke.opacity().get())?);
                }
                if path.paint_order() == PaintOrder::StrokeAndFill {
                    shapes[first..].reverse();
                }
            }
            Node::Path(_) => {}
            Node::Image(_) | Node::Text(_) => return None,
        }
    }
    Some(())
}

fn resolved(area: Area, tolerance: f64) -> BezPath {
    let Some((geometry, _)) = area.0 else { return BezPath::new() };
    geometry.resolve(Resolution { tolerance, seen: PLANE }).into_owned()
}
