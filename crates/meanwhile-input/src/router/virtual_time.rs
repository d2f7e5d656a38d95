//! Letting time pass without waiting for it.

use std::thread;
use std::time::{Duration, Instant};

use meanwhile_core::hosting::{Budget, FrameClock, Settling, VirtualHost};
use meanwhile_core::{ProgramError, Requests};

use super::Router;

impl<R> Router<R> {
    /// Lets `duration` pass in virtual time, which takes none. Each deadline is an instant, and
    /// there is a frame every 60th of a second since the start while one is awaited.
    ///
    /// Before time moves on, streams and foreign futures run as in
    /// [`Driver::settle`](meanwhile_core::Driver::settle).
    pub fn play(&mut self, duration: Duration) -> Result<(), ProgramError> {
        self.pass(duration, Some(FrameClock::starting_at(Duration::ZERO)))
    }

    /// Blocks until the program [awaits no foreign future](meanwhile_core::Requests::awaits_foreign_future),
    /// or for `limit` of real time, and returns whether it was the first. No virtual time passes.
    pub fn wait_for_io(&mut self, limit: Duration) -> Result<bool, ProgramError> {
        let start = Instant::now();
        loop {
            self.run_until_idle()?;
            // In this order, since a wake-up turns the first into the second.
            let is_busy = self.requests().awaits_foreign_future() || self.requests().is_ready();
            if !is_busy || start.elapsed() >= limit {
                return Ok(!is_busy);
            }
            // The waker is the host's, so this looks again and does not wait for it.
            thread::sleep(Duration::from_millis(1));
        }
    }

    /// Sets what each call into the program may spend in virtual time, in place of no limit.
    #[doc(hidden)]
    #[must_use]
    pub fn with_budget(mut self, budget: Budget) -> Self {
        self.settling.budget = budget;
        self
    }
}

#[doc(hidden)]
impl<R> VirtualHost for Router<R> {
    fn settling(&mut self) -> &mut Settling {
        &mut self.settling
    }

    fn now(&self) -> Duration {
        self.interpreter.now()
    }

    fn requests(&self) -> Requests<'_> {
        self.interpreter.requests()
    }

    fn is_busy(&self) -> bool {
        self.requests().is_ready() || self.awaits_clipboard()
    }

    fn advance_to(&mut self, time: Duration) -> Result<(), ProgramError> {
        self.advance(time)
    }

    fn frame_at(&mut self, time: Duration) -> Result<(), ProgramError> {
        self.frame(time)
    }
}
