//! Destructors that a replay runs, of things that the original dropped outside the forkable.
//!
//! What those sent and wrote then is in the log, so now it must go nowhere.

use std::rc::Rc;

use crate::kernel::Origin;
use crate::observer::{self, Event, Look, MakeView, Notes, Observer, Sender, Subject, Value};

struct Silence;

/// Calls `action`, and stops all that it sends and writes.
pub(super) fn silently<T>(action: impl FnOnce() -> T) -> T {
    let _observer = observer::enter(Some(&(Rc::new(Silence) as _)));
    action()
}

/// It is dropped [`silently`] unless it has been taken.
pub(super) struct Unused<T>(Option<T>);

impl<T> Unused<T> {
    pub(super) fn new(value: T) -> Self {
        Self(Some(value))
    }

    pub(super) fn take(mut self) -> T {
        self.0.take().expect("only dropping takes it otherwise")
    }
}

impl<T> Drop for Unused<T> {
    fn drop(&mut self) {
        if let Some(unused) = self.0.take() {
            silently(|| drop(unused));
        }
    }
}

impl Observer for Silence {
    fn notice(&self, _: Event<'_>) {}

    fn send(&self, _: Rc<dyn Subject>, _: Origin, _: &mut dyn FnMut() -> Value) -> Option<Sender> {
        None
    }

    fn look(&self, _: &Notes, _: Look<'_>, _: &dyn Fn() -> Value) -> Option<Value> {
        None
    }

    fn view(&self, signal: Rc<dyn Subject>, _: MakeView) -> Rc<dyn Subject> {
        signal
    }

    fn around_drop(&self, drop: &mut dyn FnMut()) {
        drop();
    }
}
