//! The trees that are laid out.

use fastrand::Rng;

/// A tree as a user would have it, with each node owning its children.
#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) size: (f64, f64),
    pub(crate) children: Vec<Self>,
}

impl Node {
    fn leaf(width: f64, height: f64) -> Self {
        Self { size: (width, height), children: Vec::new() }
    }

    /// The paper's random tree: each new node walks down from the root, and at each step either
    /// stays or takes one of the children, with equal chances.
    pub(crate) fn random(count: usize, rng: &mut Rng) -> Self {
        let leaf = |rng: &mut Rng| Self::leaf(1.0 + 9.0 * rng.f64(), 1.0 + 9.0 * rng.f64());
        let mut root = leaf(rng);
        for _ in 1..count {
            let mut node = &mut root;
            while let Some(child) = rng.usize(0..=node.children.len()).checked_sub(1) {
                node = &mut node.children[child];
            }
            node.children.push(leaf(rng));
        }
        // The copy lies in memory depth first, as a parsed tree does, and as the peer's will.
        root.clone()
    }

    /// The paper's figure 3.8, with sizes that grow by a step where its own double.
    ///
    /// What makes it the worst case remains: at each level the left leaf outreaches the middle
    /// subtree, every node of which is in that subtree's right contour.
    pub(crate) fn worst_case(count: usize) -> Self {
        (1..=count / 3).fold(Self::leaf(1.0, 1.0), |middle, level| {
            let level = level as f64;
            let children = vec![Self::leaf(0.25, 1.25 * level), middle, Self::leaf(0.25, 0.25)];
            Self { size: (1.0 + level, 1.0), children }
        })
    }

    /// The same tree in the peer's type. It is boxed because its children point back at it.
    pub(crate) fn for_peer(&self) -> Box<tidy_tree::Node> {
        let mut node = Box::new(tidy_tree::Node::new(0, self.size.0, self.size.1));
        for child in &self.children {
            node.append_child(*child.for_peer());
        }
        node
    }
}

/// The worst case is too deep to drop by recursion.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(mut child) = self.children.pop() {
            self.children.append(&mut child.children);
        }
    }
}
