use std::fmt;

use crate::gather::MOST_NODES;
use crate::{NodeRef, Placed};

/// Why a tree has no layout, and at which node.
#[derive(Clone, Debug, PartialEq)]
pub struct LayoutError {
    kind: LayoutErrorKind,
    path: Vec<usize>,
    name: Option<String>,
}

/// What was wrong with the node that an [`LayoutError`] names.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LayoutErrorKind {
    /// Its width or height is negative, infinite or NaN.
    Size {
        /// The width that was given.
        width: f64,
        /// The height that was given.
        height: f64,
    },
    /// Its prescribed position is infinite or NaN.
    Position(f64),
    /// Its prescribed position is before the end of its parent.
    AboveParent {
        /// The position that was given.
        position: f64,
        /// Where the parent ends, which is the least position allowed.
        least: f64,
    },
    /// It is among its own descendants.
    Cycle,
    /// Sizes add up to more than an `f64` holds.
    Overflow,
    /// It comes after the first 2³¹ − 1 nodes.
    TooManyNodes,
}

impl LayoutError {
    #[cold]
    pub(crate) fn at<N: NodeRef>(nodes: &[Placed<N>], index: usize, kind: LayoutErrorKind) -> Self {
        let (mut path, mut at) = (Vec::new(), index);
        while let Some(parent) = nodes[at].parent() {
            path.push(nodes[parent..at].iter().filter(|n| n.parent() == Some(parent)).count());
            at = parent;
        }
        path.reverse();
        Self { kind, path, name: nodes[index].node.name() }
    }

    /// What was wrong.
    pub fn kind(&self) -> LayoutErrorKind {
        self.kind
    }

    /// The way to the node: which child to take at each step from the root, counting from 0.
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// The node's [name](NodeRef::name), if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The middle of a long path is left out, so that the message stays readable.
    fn write_path(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const END: usize = 8;
        let steps = |path: &[usize]| path.iter().map(|step| format!("/{step}")).collect::<String>();
        match self.path.len().saturating_sub(2 * END) {
            0 | 1 => write!(f, "root{}", steps(&self.path)),
            hidden => {
                let (first, last) = (steps(&self.path[..END]), steps(&self.path[END + hidden..]));
                write!(f, "root{first}/({hidden} more){last}")
            }
        }
    }
}

impl fmt::Display for LayoutError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "node {name} at ")?,
            None => f.write_str("the node at ")?,
        }
        self.write_path(f)?;
        match self.kind {
            LayoutErrorKind::Size { width, height } => {
                write!(f, " has the size {width} × {height}: make both finite and at least 0")
            }
            LayoutErrorKind::Position(position) => {
                write!(f, " has the position {position}: make it finite")
            }
            LayoutErrorKind::AboveParent { position, least } => write!(
                f,
                " is placed at {position}, before its parent ends at {least}: \
                 place it further on, or make the parent smaller"
            ),
            LayoutErrorKind::Cycle => {
                f.write_str(" is its own ancestor: leave out the link back to it")
            }
            LayoutErrorKind::Overflow => {
                f.write_str(" lies beyond the range of f64: scale sizes down")
            }
            LayoutErrorKind::TooManyNodes => {
                write!(f, " is past the limit of {MOST_NODES} nodes: lay out a part of the tree")
            }
        }
    }
}

impl std::error::Error for LayoutError {}
