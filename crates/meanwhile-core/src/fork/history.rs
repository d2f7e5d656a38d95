//! Undo and redo.

use std::cell::{RefCell, RefMut};
use std::rc::Rc;
use std::{fmt, mem};

use super::{ForkError, Forkable, Moment};
use crate::{IntoSig, Sig, Var};

/// Undo and redo for any [`Forkable`], which needs to know nothing of them. Clones are the same
/// history.
///
/// Undoing takes back nothing that was written or sent to the outside. Nor does discarding a branch
/// that was undone: what its destructors write and send does not reach the outside.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Forkable, History, Source};
///
/// let click = Source::new();
/// let clicks = click.clone();
/// let history = History::new(Forkable::new(move || clicks.occurrences().scan(0, |n, ()| n + 1)));
/// let mut driver = Driver::new(&history);
///
/// history.checkpoint();
/// driver.fire(&click, ()).fire(&click, ());
/// history.undo()?;
/// driver.settle();
/// history.redo();
/// assert_eq!(driver.settle().emissions(), [0, 1, 2, 0, 2]);
/// # Ok::<(), meanwhile_core::ForkError>(())
/// ```
pub struct History<A: 'static, R: 'static = ()> {
    /// Counts the changes of `current`. It holds no forkable, since a forkable around this history
    /// would log that and give it to its copies.
    switches: Var<u64>,
    stacks: Rc<RefCell<Stacks<A, R>>>,
}

struct Stacks<A: 'static, R: 'static> {
    current: Forkable<A, R>,
    checkpoints: Vec<Moment>,
    /// What was undone, frozen, with the checkpoint that it was undone to.
    undone: Vec<(Forkable<A, R>, Moment)>,
}

impl<A: Clone, R: Clone> History<A, R> {
    /// A history with nothing to undo.
    pub fn new(forkable: Forkable<A, R>) -> Self {
        let stacks = Stacks { current: forkable, checkpoints: Vec::new(), undone: Vec::new() };
        Self { switches: Var::new(0), stacks: Rc::new(RefCell::new(stacks)) }
    }

    /// Marks the state from before the current instant as one to come back to, and forgets what
    /// could be redone. Call it on the event that begins an edit.
    pub fn checkpoint(&self) {
        let mut stacks = self.stacks.borrow_mut();
        let moment = stacks.current.before_this_instant();
        if stacks.checkpoints.last() != Some(&moment) {
            stacks.checkpoints.push(moment);
        }
        // Their destructors can use this history.
        let forgotten = mem::take(&mut stacks.undone);
        drop(stacks);
        drop(forgotten);
    }

    /// Goes back to the last checkpoint, in the next instant. Returns whether there was one.
    ///
    /// # Errors
    ///
    /// If the forkable cannot be rewound to it. Nothing changes then.
    pub fn undo(&self) -> Result<bool, ForkError> {
        let Some(&moment) = self.stacks.borrow().checkpoints.last() else { return Ok(false) };
        let current = self.current();
        let earlier = current.rewind(moment)?;
        let mut stacks = self.stacks.borrow_mut();
        stacks.checkpoints.pop();
        stacks.undone.push((current, moment));
        self.show(stacks, earlier);
        Ok(true)
    }

    /// Goes forward to what was last undone, in the next instant. Returns whether there was any.
    pub fn redo(&self) -> bool {
        let mut stacks = self.stacks.borrow_mut();
        let Some((later, moment)) = stacks.undone.pop() else { return false };
        stacks.checkpoints.push(moment);
        self.show(stacks, later);
        true
    }

    /// Whether there is a checkpoint to go back to.
    pub fn can_undo(&self) -> bool {
        !self.stacks.borrow().checkpoints.is_empty()
    }

    /// Whether there is something to redo.
    pub fn can_redo(&self) -> bool {
        !self.stacks.borrow().undone.is_empty()
    }

    /// The forkable that the history is at.
    pub fn current(&self) -> Forkable<A, R> {
        self.stacks.borrow().current.clone()
    }

    /// Runs whichever forkable the history is at, and ends when that does.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<A, R> {
        let history = self.clone();
        Sig::new(async move |out| {
            loop {
                let (signal, count) = (history.current().signal(), history.switches.get());
                let replaced = history.switches.signal().find(move |&new| new != count);
                if let Some(result) = out.run(signal.until(replaced)).await.0.into_done() {
                    return result;
                }
            }
        })
    }

    fn show(&self, mut stacks: RefMut<'_, Stacks<A, R>>, forkable: Forkable<A, R>) {
        forkable.set_undone(false);
        let replaced = mem::replace(&mut stacks.current, forkable);
        replaced.set_undone(true);
        drop(stacks);
        self.switches.update(|count| *count += 1);
        drop(replaced);
    }
}

impl<A, R> Clone for History<A, R> {
    fn clone(&self) -> Self {
        Self { switches: self.switches.clone(), stacks: self.stacks.clone() }
    }
}

impl<A: Clone, R: Clone> IntoSig for &History<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Sig<A, R> {
        self.signal()
    }
}

impl<A: Clone, R: Clone> IntoSig for History<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Sig<A, R> {
        self.signal()
    }
}

impl<A, R> fmt::Debug for History<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let stacks = self.stacks.borrow();
        f.debug_struct("History")
            .field("checkpoints", &stacks.checkpoints.len())
            .field("undone", &stacks.undone.len())
            .finish()
    }
}
