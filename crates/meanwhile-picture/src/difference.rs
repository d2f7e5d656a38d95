//! Finding where two pictures differ.

use std::collections::HashMap;
use std::sync::Arc;
use std::{iter, ptr, slice};

use kurbo::{Affine, Rect};

use crate::Picture;
use crate::draw::BLEED;
use crate::node::{Kind, Node};
use crate::plane::{PLANE, intersection, union};

type Nodes<'a> = &'a [Arc<Node>];

/// Two runs of siblings that take the same place in the two pictures.
#[derive(Clone, Copy)]
struct Pair<'a> {
    old: Nodes<'a>,
    new: Nodes<'a>,
    transform: Affine,
    /// The device pixels that the clips around them let through.
    clip: Rect,
}

impl Picture {
    /// Rectangles of device space outside which this picture draws the same pixels as `old`, when
    /// both are drawn with `transform`. This is for renderers; see [`canvas`](crate::canvas).
    ///
    /// The rectangles may overlap, and are found as they are asked for. A subpicture that the two
    /// share is not looked into. Others are compared by value.
    pub fn differences<'a>(
        &'a self,
        old: &'a Self,
        transform: Affine,
    ) -> impl Iterator<Item = Rect> + 'a {
        let mut pairs = Vec::new();
        Pair { old: old.0.as_slice(), new: self.0.as_slice(), transform, clip: PLANE }
            .align(&mut pairs);
        iter::from_fn(move || {
            loop {
                let pair = pairs.last_mut()?;
                let (old, new) = (pair.old.split_off_first(), pair.new.split_off_first());
                let pair = *pair;
                if pair.old.is_empty() && pair.new.is_empty() {
                    pairs.pop();
                }
                let changed = match (old, new) {
                    (Some(old), Some(new)) => pair.compare(old, new, &mut pairs),
                    (old, new) => old.or(new).map(|only| only.bounds),
                };
                if let Some(pixels) = changed.and_then(|bounds| pair.pixels_under(bounds)) {
                    return Some(pixels);
                }
            }
        })
    }
}

impl<'a> Pair<'a> {
    fn pixels_under(&self, bounds: Rect) -> Option<Rect> {
        let pixels = self.transform.transform_rect_bbox(bounds).inflate(BLEED, BLEED);
        if pixels.is_finite() { intersection(pixels, self.clip) } else { Some(self.clip) }
    }

    /// The bounds of a difference between two nodes, if one shows without looking at their
    /// children. What is left to compare goes into `pairs`.
    fn compare(
        self,
        old: &'a Arc<Node>,
        new: &'a Arc<Node>,
        pairs: &mut Vec<Self>,
    ) -> Option<Rect> {
        let of = |old, new| Self { old: slice::from_ref(old), new: slice::from_ref(new), ..self };
        match (&old.kind, &new.kind) {
            _ if Arc::ptr_eq(old, new) => {}
            (Kind::Blank, Kind::Blank) => {}
            (Kind::Fill(a, x), Kind::Fill(b, y)) if a == b && x == y => {}
            (Kind::Stroke(a), Kind::Stroke(b)) if a == b => {}
            (Kind::Text(a), Kind::Text(b)) if a == b => {}
            (Kind::Region(_, _, a), Kind::Region(_, _, b)) => pairs.push(of(a, b)),
            (Kind::Stack(_), _) | (_, Kind::Stack(_)) => {
                Self { old: layers(old, new), new: layers(new, old), ..self }.align(pairs);
            }
            (Kind::Region(_, _, a), _) => pairs.push(of(a, new)),
            (_, Kind::Region(_, _, b)) => pairs.push(of(old, b)),
            (Kind::Opacity(x, a), Kind::Opacity(y, b)) if x == y => pairs.push(of(a, b)),
            (Kind::Transform(x, a), Kind::Transform(y, b)) if x == y => {
                pairs.push(Self { transform: self.transform * *x, ..of(a, b) });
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
