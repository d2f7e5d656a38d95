//! A vector whose clones share their memory.

use std::mem;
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

/// Slices and not vectors, so that each level costs one cache miss and not two.
enum Branch<T> {
    /// Those past the end have their default value.
    Leaves(Rc<[T]>),
    Branches(Rc<[Self]>),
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

impl<T: Clone + Default> Slots<T> {
    #[inline]
    pub(super) fn get_mut(&mut self, index: usize) -> &mut T {
        let (mut branch, mut shift) = (&mut self.root, self.shift);
        loop {
            match branch {
                Branch::Leaves(leaves) => return &mut Rc::make_mut(leaves)[index % WIDTH],
                Branch::Branches(branches) => {
                    branch = &mut Rc::make_mut(branches)[(index >> shift) % WIDTH]
                }
            }
            shift -= BITS;
        }
    }

    pub(super) fn push(&mut self, value: T) {
        if self.len == WIDTH << self.shift {
            self.root = Branch::Branches(Rc::new([self.root.clone()]));
            self.shift += BITS;
        }
        self.root.make_room(self.len, self.shift);
        *self.get_mut(self.len) = value;
        self.len += 1;
    }
}

impl<T: Clone + Default> Branch<T> {
    /// `index` is one past the end. Only the first leaves grow by steps, for the sake of short lists.
    fn make_room(&mut self, index: usize, shift: u32) {
        let at = (index >> shift) % WIDTH;
        match self {
            Self::Leaves(leaves) if at == leaves.len() => {
                let room = if index < WIDTH { (2 * at).max(4) } else { WIDTH };
                let old = Rc::make_mut(leaves);
                *leaves = (0..room)
                    .map(|at| old.get_mut(at).map(mem::take).unwrap_or_default())
                    .collect();
            }
            Self::Leaves(_) => {}
            Self::Branches(branches) => {
                if at == branches.len() {
                    let new = if shift == BITS {
                        Self::Leaves(Rc::default())
                    } else {
                        Self::Branches(Rc::default())
                    };
                    *branches = branches.iter().cloned().chain([new]).collect();
                }
                Rc::make_mut(branches)[at].make_room(index, shift - BITS);
            }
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
