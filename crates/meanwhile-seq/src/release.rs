//! Dropping on a bounded stack.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

/// A continuation can own a queue, whose continuations own queues, and so on. Drops that nest
/// deeper than this are put off until the outermost one can do them in a loop.
const DEEPEST_DROP: u32 = 32;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    /// Empty between drops, so it needs no destructor, and is still there while the thread exits.
    static PUT_OFF: ManuallyDrop<RefCell<Vec<Box<dyn Any>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// Drops `owner` now, or else before the outermost `release` returns.
pub(crate) fn release<T: 'static>(owner: T) {
    let level = Level::enter();
    if level.0 < DEEPEST_DROP {
        drop(owner);
    } else {
        // Some platforms free it at exit all the same, and the closure then drops the owner.
        let _ = PUT_OFF.try_with(|later| later.borrow_mut().push(Box::new(owner)));
    }
}

/// One level of nested dropping. It is a guard so that a panicking destructor strands nothing.
struct Level(u32);

impl Level {
    fn enter() -> Self {
        Self(DEPTH.replace(DEPTH.get() + 1))
    }
}

impl Drop for Level {
    fn drop(&mut self) {
        if self.0 == 0 {
            let take = || PUT_OFF.try_with(|later| later.take()).ok();
            while let Some(batch) = take().filter(|batch| !batch.is_empty()) {
                drop(batch);
            }
        }
        DEPTH.set(self.0);
    }
}
