//! Finding where two pictures differ.

use std::collections::HashMap;
use std::sync::Arc;
use std::{iter, ptr, slice};

use kurbo::{Affine, Rect};

use crate::Picture;
use crate::brush::Texture;
use crate::draw::{BLEED, moved_edges};
use crate::geometry::Geometry;
use crate::node::{Kind, Node};
use crate::plane::{PLANE, intersection, union};
use crate::stack::Stack;
use crate::warp::Bend;

type Nodes<'a> = &'a [Arc<Node>];

/// Two runs of siblings that take the same place in the two pictures.
#[derive(Clone, Copy)]
struct Pair<'a> {
    old: Nodes<'a>,
    new: Nodes<'a>,
    transform: Affine,
    /// The device pixels that the clips around them let through.
    clip: Rect,
    /// Whether `transform` leads to the device. If not, it leads to the warp above.
    is_on_device: bool,
}

/// What is left to do.
#[derive(Default)]
struct Work<'a> {
    pairs: Vec<Pair<'a>>,
    found: Vec<Rect>,
}

/// A renderer works in strips and tiles, so the box around a lens affects pixels this near to it.
const LENS_MARGIN: f64 = 8.0;

impl Picture {
    /// Rectangles of device space outside which this picture draws the same pixels as `old`, when
    /// both are drawn with `transform`. This is for renderers; see [`canvas`](crate::canvas).
    ///
    /// The rectangles may overlap, and are found as they are asked for. A subpicture that the two
    /// share is not looked into. Others are compared by value.
    ///
    /// ```
    /// # use meanwhile_picture::{Affine, Picture, Rect, colors};
    /// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
    /// let pair = tile.clone().translate((50.0, 0.0)).over(&tile);
    /// let changed: Vec<_> = pair.differences(&tile, Affine::IDENTITY).collect();
    /// assert_eq!(changed, [Rect::new(49.0, -1.0, 61.0, 11.0)]);
    /// ```
    pub fn differences<'a>(
        &'a self,
        old: &'a Self,
        transform: Affine,
    ) -> impl Iterator<Item = Rect> + 'a {
        let (old, new) = (old.0.as_slice(), self.0.as_slice());
        Pair { old, new, transform, clip: PLANE, is_on_device: true }.differences()
    }
}

impl<'a> Pair<'a> {
    fn differences(self) -> impl Iterator<Item = Rect> + 'a {
        let mut work = Work::default();
        self.align(&mut work.pairs);
        iter::from_fn(move || {
            loop {
                if let Some(pixels) = work.found.pop() {
                    return Some(pixels);
                }
                let pair = work.pairs.last_mut()?;
                let (old, new) = (pair.old.split_off_first(), pair.new.split_off_first());
                let pair = *pair;
                if pair.old.is_empty() && pair.new.is_empty() {
                    work.pairs.pop();
                }
                let changed = match (old, new) {
                    (Some(old), Some(new)) => pair.compare(old, new, &mut work),
                    (old, new) => old.or(new).map(|only| only.bounds),
                };
                if let Some(pixels) = changed.and_then(|bounds| pair.pixels_under(bounds)) {
                    return Some(pixels);
                }
            }
        })
    }

    fn pixels_under(&self, bounds: Rect) -> Option<Rect> {
        self.pixels_near(bounds, if self.is_on_device { BLEED } else { 0.0 })
    }

    fn pixels_near(&self, bounds: Rect, margin: f64) -> Option<Rect> {
        let pixels = self.transform.transform_rect_bbox(bounds).inflate(margin, margin);
        if pixels.is_finite() { intersection(pixels, self.clip) } else { Some(self.clip) }
    }

    /// Finds the differences between the children of two warps. This recurses, but only as deeply
    /// as warps can nest.
    #[cold]
    fn compare_under(self, bend: &Bend, found: &mut Vec<Rect>) {
        let inner = Self { transform: Affine::IDENTITY, clip: PLANE, is_on_device: false, ..self };
        let bent = inner.differences().map(|rect| bend.forward_bounds(rect).unwrap_or(PLANE));
        found.extend(bent.filter_map(|bounds| self.pixels_under(bounds)));
    }

    /// The bounds of a difference between two nodes, if one shows without looking at their
    /// children. What is left to compare goes into `pairs`, and what lies under a warp into `found`.
    fn compare(
        self,
        old: &'a Arc<Node>,
        new: &'a Arc<Node>,
        Work { pairs, found }: &mut Work<'a>,
    ) -> Option<Rect> {
        let of = |old, new| Self { old: slice::from_ref(old), new: slice::from_ref(new), ..self };
        match (&old.kind, &new.kind) {
            _ if Arc::ptr_eq(old, new) => {}
            (Kind::Blank, Kind::Blank) => {}
            (Kind::Fill(a, x), Kind::Fill(b, y)) if a == b && x == y => {}
            (
                Kind::Fill(Geometry::Rect(a), x @ Texture::Color(_)),
                Kind::Fill(Geometry::Rect(b), y),
            ) if x == y
                && self.is_on_device
                && let Some(edges) = moved_edges([*a, *b], self.transform) =>
            {
                found.extend(edges.filter_map(|edge| intersection(edge, self.clip)));
            }
            (Kind::Stroke(a), Kind::Stroke(b)) if a == b => {}
            (Kind::Text(a), Kind::Text(b)) if a == b => {}
            (Kind::Region(_, _, a), Kind::Region(_, _, b)) => pairs.push(of(a, b)),
            (Kind::Stack(Stack::Tree(a)), Kind::Stack(Stack::Tree(b))) => {
                pairs.extend(a.unshared(b).map(|[old, new]| Self { old, new, ..self }));
            }
            (Kind::Stack(_), _) | (_, Kind::Stack(_)) => {
                Self { old: layers(old, new), new: layers(new, old), ..self }.align(pairs);
            }
            (Kind::Region(_, _, a), _) => pairs.push(of(a, new)),
            (_, Kind::Region(_, _, b)) => pairs.push(of(old, b)),
            (Kind::Opacity(x, a), Kind::Opacity(y, b)) if x == y => pairs.push(of(a, b)),
            (Kind::Transform(x, a), Kind::Transform(y, b)) if x == y => {
                pairs.push(Self { transform: self.transform * *x, ..of(a, b) });
            }
            (Kind::Warp(x, a), Kind::Warp(y, b)) if x == y => of(a, b).compare_under(y, found),
            // Outside the boxes around two lenses, both pictures are drawn as if there were none.
            (Kind::Warp(x, a), Kind::Warp(y, b))
                if self.is_on_device
                    && let (Some(before), Some(after)) = (x.footprint(), y.footprint()) =>
            {
                let boxes = [before, after].map(|lens| self.pixels_near(lens, LENS_MARGIN));
                found.extend(boxes.into_iter().flatten());
                of(a, b).compare_under(y, found);
            }
            (Kind::Clip(x, a), Kind::Clip(y, b)) if x == y => {
                let clip = self.pixels_under(union(old.bounds, new.bounds))?;
                pairs.push(Self { clip, ..of(a, b) });
            }
            // Reported apart, so that a jump does not damage everything on the way.
            _ => {
                pairs.push(Self { old: &[], ..of(old, new) });
                return Some(old.bounds);
            }
        }
        None
    }

    /// Sets aside the siblings that both runs have in the same order, and pairs up the gaps.
    fn align(self, pairs: &mut Vec<Self>) {
        let (mut old, mut new) = (self.old, self.new);
        let shared = iter::zip(old, new).take_while(is_shared).count();
        (old, new) = (&old[shared..], &new[shared..]);
        let shared = iter::zip(old.iter().rev(), new.iter().rev()).take_while(is_shared).count();
        (old, new) = (&old[..old.len() - shared], &new[..new.len() - shared]);

        let is_aligned = old.len().min(new.len()) == 0
            || old.len() == new.len()
                && iter::zip(old, new).filter(is_shared).count() >= old.len() / 2;
        if !is_aligned {
            for (i, j) in common_subsequence_backwards(old, new) {
                if i + 1 < old.len() || j + 1 < new.len() {
                    pairs.push(Self { old: &old[i + 1..], new: &new[j + 1..], ..self });
                }
                (old, new) = (&old[..i], &new[..j]);
            }
        }
        pairs.push(Self { old, new, ..self });
    }
}

fn is_shared((a, b): &(&Arc<Node>, &Arc<Node>)) -> bool {
    Arc::ptr_eq(a, b)
}

/// A node as a run of siblings. A stack stays whole if `other` was made by putting it `over` or
/// under something.
fn layers<'a>(node: &'a Arc<Node>, other: &Node) -> Nodes<'a> {
    match (&node.kind, &other.kind) {
        (_, Kind::Stack(outer))
            if [outer.children().first(), outer.children().last()]
                .into_iter()
                .flatten()
                .any(|end| Arc::ptr_eq(end, node)) =>
        {
            slice::from_ref(node)
        }
        (Kind::Stack(stack), _) => stack.children(),
        _ => slice::from_ref(node),
    }
}

/// Positions in `old` and `new` of nodes that both have in the same order, last first. There are
/// as many as possible if no node is repeated.
fn common_subsequence_backwards(old: Nodes<'_>, new: Nodes<'_>) -> Vec<(usize, usize)> {
    let address = |node: &Arc<Node>| ptr::from_ref::<Node>(node);
    // A node that both runs hold has two owners at least, which spares hashing a rebuilt stack.
    let shareable = |(_, node): &(usize, &Arc<Node>)| Arc::strong_count(node) > 1;
    let old_positions: HashMap<_, _> =
        old.iter().enumerate().filter(shareable).map(|(i, node)| (address(node), i)).collect();

    // `ends[n]` is the match that ends a subsequence of length `n + 1` earliest in `old`.
    let mut ends: Vec<usize> = Vec::new();
    let mut matches: Vec<((usize, usize), Option<usize>)> = Vec::new();
    for (j, node) in new.iter().enumerate().filter(shareable) {
        let Some(&i) = old_positions.get(&address(node)) else { continue };
        let length = ends.partition_point(|&end| matches[end].0.0 < i);
        let before = ends[..length].last().copied();
        match ends.get_mut(length) {
            Some(end) => *end = matches.len(),
            None => ends.push(matches.len()),
        }
        matches.push(((i, j), before));
    }
    iter::successors(ends.last().copied(), |&at| matches[at].1).map(|at| matches[at].0).collect()
}
