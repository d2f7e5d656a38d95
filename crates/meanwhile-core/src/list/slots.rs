//! A vector whose clones share their memory.

use std::rc::Rc;

const BITS: u32 = 5;
const WIDTH: usize = 1 << BITS;

/// A radix tree. A write copies the path to its element, and only the part of it that is shared.
pub(super) struct Slots<T> {
    root: Branch<T>,
    len: usize,
    /// How far an index is shifted to find the root's child.
    shift: u32,
}

enum Branch<T> {
    Leaves(Rc<Vec<T>>),
    Branches(Rc<Vec<Self>>),
}

impl<T> Slots<T> {
    pub(super) fn new() -> Self {
        Self { root: Branch::Leaves(Rc::default()), len: 0, shift: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Option<&T> {
        let (mut branch, mut shift) = (Some(&self.root).filter(|_| index < self.len)?, self.shift);
        loop {
            match branch {
                Branch::Leaves(leaves) => return leaves.get(index % WIDTH),
                Branch::Branches(branches) => branch = &branches[(index >> shift) % WIDTH],
            }
            shift -= BITS;
        }
    }
}

impl<T: Clone> Slots<T> {
    #[inline]
    pub(super) fn get_mut(&mut self, index: usize) -> &mut T {
        &mut self.leaves_mut(index)[index % WIDTH]
    }

    pub(super) fn push(&mut self, value: T) {
        if self.len == WIDTH << self.shift {
            self.root = Branch::Branches(Rc::new(vec![self.root.clone()]));
            self.shift += BITS;
        }
        self.leaves_mut(self.len).push(value);
        self.len += 1;
    }

    /// The leaves among which `index` lies, made if it is one past the end.
    #[inline]
    fn leaves_mut(&mut self, index: usize) -> &mut Vec<T> {
        let (mut branch, mut shift) = (&mut self.root, self.shift);
        loop {
            let branches = match branch {
                Branch::Leaves(leaves) => return Rc::make_mut(leaves),
                Branch::Branches(branches) => Rc::make_mut(branches),
            };
            let child = (index >> shift) % WIDTH;
            shift -= BITS;
            if child == branches.len() {
                branches.push(match shift {
                    0 => Branch::Leaves(Rc::new(Vec::with_capacity(WIDTH))),
                    _ => Branch::Branches(Rc::default()),
                });
            }
            branch = &mut branches[child];
        }
    }
}

impl<T> Clone for Slots<T> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), ..*self }
    }
}

impl<T> Clone for Branch<T> {
    fn clone(&self) -> Self {
        match self {
            Self::Leaves(leaves) => Self::Leaves(leaves.clone()),
            Self::Branches(branches) => Self::Branches(branches.clone()),
        }
    }
}
