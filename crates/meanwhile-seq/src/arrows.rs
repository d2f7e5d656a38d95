use std::collections::LinkedList;
use std::mem;

use crate::hidden::Hidden;
use crate::release::release;
use crate::{Bind, Monad};

/// A continuation with its types erased. It is given those that follow it, to bind to its result.
pub(crate) type Arrow<M> = Box<dyn FnOnce(Hidden, Arrows<M>) -> Bind<M, Hidden, Hidden>>;

/// The untyped contents of a queue.
pub(crate) struct Arrows<M: Monad>(pub(crate) LinkedList<Arrow<M>>);

impl<M: Monad> Drop for Arrows<M> {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            release(mem::take(&mut self.0));
        }
    }
}
