//! The one event loop that winit allows a process, kept from each window for the next.

use std::cell::{OnceCell, RefCell};
use std::mem::ManuallyDrop;

use winit::error::EventLoopError;
use winit::event_loop::EventLoop;

use super::describe;
use crate::{Error, Result};

/// A failure is kept too, because winit refuses a second attempt.
type Attempt = Result<RefCell<EventLoop<()>>, EventLoopError>;

thread_local! {
    /// Never dropped: at exit, the libraries that its destructor calls may have shut down.
    static EVENT_LOOP: ManuallyDrop<OnceCell<Attempt>> = const { ManuallyDrop::new(OnceCell::new()) };
}

pub(super) fn with<T>(run: impl FnOnce(&mut EventLoop<()>) -> T) -> Result<T> {
    EVENT_LOOP.with(|kept| match kept.get_or_init(|| EventLoop::new().map(RefCell::new)) {
        Ok(event_loop) => match event_loop.try_borrow_mut() {
            Ok(mut event_loop) => Ok(run(&mut event_loop)),
            Err(_) => Err(Error::LoopInUse("a window is running already".into())),
        },
        Err(EventLoopError::RecreationAttempt) => {
            Err(Error::LoopInUse("another thread or library has made it".into()))
        }
        Err(EventLoopError::Os(cause)) => Err(Error::NoDisplay(describe(cause))),
        Err(cause) => Err(Error::NoDisplay(cause.to_string())),
    })
}
