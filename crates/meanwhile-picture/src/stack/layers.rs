//! A stack that is edited one picture at a time.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::Stack;
use super::quadtree::{Key, Quadtree};
use super::tree::TreeStack;
use crate::Picture;
use crate::node::Kind;

/// Pictures on top of each other, each at a *rank*, with the lowest rank at the bottom.
///
/// An edit takes about the logarithm of their number. So does finding it among the
/// [differences](Picture::differences) of the pictures before and after.
#[derive(Default)]
pub struct Layers {
    tree: Quadtree,
    /// An empty picture takes up its rank, but is not in the tree.
    keys: BTreeMap<u64, Option<Key>>,
}

impl Layers {
    /// Puts `picture` at `rank`, in place of any that is there.
    pub fn set(&mut self, rank: u64, picture: &Picture) {
        let key = picture.node().map(|node| Key::new(node.bounds, rank));
        if let Some(old) = self.keys.insert(rank, key).flatten() {
            self.tree.remove(old);
        }
        if let Some((key, node)) = key.zip(picture.0.clone()) {
            self.tree.insert(key, node);
        }
    }

    /// Takes out the picture at `rank`, if there is one.
    pub fn remove(&mut self, rank: u64) {
        if let Some(key) = self.keys.remove(&rank).flatten() {
            self.tree.remove(key);
        }
    }

    /// The highest rank under `rank` that has a picture.
    pub fn rank_under(&self, rank: u64) -> Option<u64> {
        self.keys.range(..rank).next_back().map(|(&under, _)| under)
    }

    /// What [`Picture::stack`] would make of them. Later edits do not change it.
    pub fn to_picture(&self) -> Picture {
        if let Some(only) = self.tree.only_leaf() {
            return Picture(Some(Arc::clone(only)));
        }
        let Some((bounds, summary)) = self.tree.extent() else { return Picture::empty() };
        Picture::new(bounds, Kind::Stack(Stack::Tree(TreeStack::new(self.tree.clone(), summary))))
    }
}

impl fmt::Debug for Layers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layers").field("len", &self.keys.len()).finish_non_exhaustive()
    }
}
