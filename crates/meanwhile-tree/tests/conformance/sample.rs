//! Trees to test on.

use fastrand::Rng;
use meanwhile_tree::{Extent, Layout, Rect, Tidy};

/// Node 0 is the root, and a parent has a lower number than its children.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sample {
    pub(crate) children: Vec<Vec<usize>>,
    pub(crate) sizes: Vec<(f64, f64)>,
    pub(crate) positions: Vec<Option<f64>>,
}

impl Sample {
    pub(crate) fn add(&mut self, parent: Option<usize>, size: (f64, f64)) -> usize {
        let node = self.sizes.len();
        self.children.push(Vec::new());
        self.sizes.push(size);
        self.positions.push(None);
        if let Some(parent) = parent {
            self.children[parent].push(node);
        }
        node
    }

    /// Bushy, stringy or in between, as the seed has it.
    pub(crate) fn random(rng: &mut Rng, size: fn(&mut Rng) -> f64) -> Self {
        let (mut tree, shape) = (Self::default(), rng.u8(0..3));
        for node in 0..rng.usize(1..50) {
            let parent = (node > 0).then(|| match shape {
                0 => rng.usize(0..node),
                1 => rng.usize(0..node).min(rng.usize(0..node)) / 2,
                _ => rng.usize(node.saturating_sub(4)..node),
            });
            tree.add(parent, (size(rng), size(rng)));
        }
        tree.children.iter_mut().for_each(|children| rng.shuffle(children));
        tree
    }

    /// Gives every node a position, from right under its parent to some way below.
    pub(crate) fn prescribe(&mut self, rng: &mut Rng) {
        self.positions[0] = Some(f64::from(rng.i8(-9..9)));
        for parent in 0..self.sizes.len() {
            let end = self.positions[parent].unwrap() + self.sizes[parent].1;
            for &child in &self.children[parent] {
                self.positions[child] = Some(end + f64::from(rng.u8(0..6)));
            }
        }
    }

    pub(crate) fn layout(&self, tidy: Tidy) -> Layout<usize> {
        self.layout_under(0, tidy)
    }

    pub(crate) fn layout_under(&self, root: usize, tidy: Tidy) -> Layout<usize> {
        let extent = |&node: &usize| {
            let extent = Extent::from(self.sizes[node]);
            self.positions[node].map_or(extent, |position| extent.position(position))
        };
        tidy.lay_out(root, |&node| self.children[node].iter().copied(), extent).unwrap()
    }

    /// The rectangles by node number.
    pub(crate) fn rects(&self, tidy: Tidy) -> Vec<Rect> {
        let mut placed: Vec<_> = self.layout(tidy).into_iter().collect();
        placed.sort_by_key(|placed| placed.node);
        placed.iter().map(|placed| placed.rect).collect()
    }
}

pub(crate) fn near(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-6
}
