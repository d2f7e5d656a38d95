//! Laying the tree out, and gliding from one layout to the next.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use meanwhile::picture::RegionId;
use meanwhile::prelude::*;
use meanwhile::tree::Orientation;

use crate::branch::Branch;

pub(crate) const LENGTH: Duration = Duration::from_millis(350);

#[derive(Clone, Copy)]
struct Pose {
    /// The ends of the line from the parent. The card hangs on the second.
    line: Line,
    opacity: f64,
}

impl Pose {
    /// Out of sight, where a parent's lines begin.
    fn hidden_in(parent: &Sprite, pose: Self) -> Self {
        let port = pose.line.p1 + (parent.card.bounds().width(), 0.0);
        Self { line: Line::new(port, port), opacity: 0.0 }
    }
}

#[derive(Clone)]
struct Sprite {
    id: RegionId,
    parent: Option<RegionId>,
    first_child: Option<RegionId>,
    card: Picture,
    from: Pose,
    to: Pose,
}

impl Sprite {
    fn pose(&self, progress: f64) -> Pose {
        let Self { from, to, .. } = self;
        let (start, end) =
            (from.line.p0.lerp(to.line.p0, progress), from.line.p1.lerp(to.line.p1, progress));
        Pose {
            line: Line::new(start, end),
            opacity: from.opacity + (to.opacity - from.opacity) * progress,
        }
    }
}

/// Parents come before their children.
#[derive(Clone, Default)]
struct Transition {
    sprites: Rc<[Sprite]>,
    began: Duration,
}

fn progress() -> Behavior<f64> {
    tween(0.0, 1.0, LENGTH, Easing::SMOOTH)
}

/// Each node at rest in its place.
fn lay_out(tree: &Branch) -> Vec<Sprite> {
    let tidy = Tidy::new().orientation(Orientation::Right).sibling_gap(4.0).level_gap(40.0);
    let size = |branch: &&Branch| branch.card.bounds().size();
    let layout = tidy.lay_out(tree, |branch| branch.children.iter(), size);
    let layout = layout.expect("cards have finite sizes, and branches own their children");
    let sprite = |branch: &Branch, parent, line| {
        let (pose, first_child) =
            (Pose { line, opacity: 1.0 }, branch.children.first().map(|child| child.id));
        Sprite {
            id: branch.id,
            parent,
            first_child,
            card: branch.card.clone(),
            from: pose,
            to: pose,
        }
    };
    let others = layout.edges().map(|edge| {
        sprite(edge.child.node, Some(edge.parent.node.id), Line::new(edge.from, edge.to))
    });
    [sprite(tree, None, Line::new(Point::ZERO, Point::ZERO))].into_iter().chain(others).collect()
}

impl Transition {
    /// Sets out for `tree` from wherever this one has got to.
    fn towards(self, tree: Branch) -> Self {
        let reached = progress().sample((now() - self.began).as_secs_f64());
        let old: HashMap<_, _> = self.sprites.iter().map(|sprite| (sprite.id, sprite)).collect();
        let mut sprites = lay_out(&tree);
        // The node that was clicked stays under the pointer, and the others make way.
        let drift = sprites.iter().find_map(|new| {
            let old = old.get(&new.id).filter(|old| old.first_child != new.first_child)?;
            Some(old.to.line.p1 - new.to.line.p1)
        });
        let drift = drift.or(self.sprites.first().map(|root| root.to.line.p1.to_vec2()));
        let staying: HashSet<_> = sprites.iter().map(|sprite| sprite.id).collect();
        let is_leaving =
            |old: &&Sprite| !staying.contains(&old.id) && old.pose(reached).opacity > 0.0;
        sprites.extend(self.sprites.iter().filter(is_leaving).cloned());

        let mut done: HashMap<RegionId, usize> = HashMap::new();
        for at in 0..sprites.len() {
            let Sprite { id, parent, mut to, .. } = sprites[at];
            let parent = parent.and_then(|id| done.get(&id)).map(|&parent| &sprites[parent]);
            to.line = to.line + drift.unwrap_or_default();
            let from = match (old.get(&id), parent) {
                (Some(old), _) => old.pose(reached),
                (None, Some(parent)) => Pose::hidden_in(parent, parent.from),
                (None, None) => to,
            };
            if !staying.contains(&id) {
                let faded = Pose { opacity: 0.0, ..from };
                to = parent.map_or(faded, |parent| Pose::hidden_in(parent, parent.to));
            }
            (sprites[at].from, sprites[at].to) = (from, to);
            done.insert(id, at);
        }
        Self { sprites: sprites.into(), began: now() }
    }

    fn draw(&self, progress: f64) -> Picture {
        let (mut lines, mut cards) = (Vec::new(), Vec::new());
        // What is leaving comes last, and is drawn lowest.
        for sprite in self.sprites.iter().rev() {
            let Pose { line: Line { p0, p1 }, opacity } = sprite.pose(progress);
            if opacity > 0.0 {
                let (mut curve, middle) = (BezPath::new(), p0.midpoint(p1).x);
                curve.move_to(p0);
                curve.curve_to(Point::new(middle, p0.y), Point::new(middle, p1.y), p1);
                lines.push(Picture::stroke(curve, 1.0, colors::GRAY.with_alpha(opacity as f32)));
                cards.push(sprite.card.clone().translate(p1.to_vec2()).opacity(opacity));
            }
        }
        Picture::stack(cards).over(Picture::stack(lines))
    }
}

/// Draws each form of the tree, and uses frames only while something moves.
pub(crate) fn animate(trees: Sig<Branch>) -> Sig<Picture> {
    let play = |transition: Transition| progress().play().map(move |at| transition.draw(at));
    trees.scan(Transition::default(), Transition::towards).map(play).switch()
}
