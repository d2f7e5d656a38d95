//! Calling the wakers of hosts only when nothing is half done. One may run or drop its program.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::task::Waker;

use crate::collections::Queue;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Free,
    Holding,
    HasHeld,
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::Free) };
    /// It is empty unless the state is `HasHeld`, so nothing leaks.
    static HELD: ManuallyDrop<Queue<Waker>> = const { ManuallyDrop::new(Queue::new()) };
}

/// Until it is dropped, and any others that are around it, no host is woken from this thread.
pub(crate) struct HoldHosts {
    is_outermost: bool,
}

impl HoldHosts {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        let is_outermost = with!(STATE, |state| state.get()) == State::Free;
        if is_outermost {
            with!(STATE, |state| state.set(State::Holding));
        }
        Self { is_outermost }
    }
}

impl Drop for HoldHosts {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        fn release() {
            HELD.with(|held| held.take_all(Waker::wake));
        }

        if self.is_outermost && with!(STATE, |state| state.replace(State::Free)) == State::HasHeld {
            release();
        }
    }
}

pub(super) fn wake(host: Waker) {
    if STATE.get() == State::Free {
        return host.wake();
    }
    STATE.set(State::HasHeld);
    HELD.with(|held| held.push(host));
}
