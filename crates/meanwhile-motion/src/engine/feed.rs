//! The signals that a run listens to.

use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll};
use std::time::Duration;

use futures_core::Stream;
use meanwhile_core::{Sig, always, sleep, wait_for};

pub(crate) trait Feed {
    /// Takes what has been emitted, without showing it yet. Returns whether there was anything.
    fn gather(&self, cx: &mut Context<'_>) -> bool;
    fn apply(&self);
}

/// How a part of a behaviour stands to the whole run: the clock of its signals, and its depth.
#[derive(Clone, Copy)]
pub(crate) struct Pace {
    pub(crate) delay: Duration,
    pub(crate) speed: f64,
    /// The depth of all the phases that it runs inside.
    pub(crate) nesting: u32,
}

impl Pace {
    pub(crate) const PLAIN: Self = Self { delay: Duration::ZERO, speed: 1.0, nesting: 0 };

    pub(super) fn then(self, inner: Self) -> Self {
        let delay = match inner.delay.is_zero() {
            true => Duration::ZERO,
            false => Duration::try_from_secs_f64(inner.delay.as_secs_f64() / self.speed)
                .unwrap_or(Duration::MAX),
        };
        Self { delay: self.delay.saturating_add(delay), speed: self.speed * inner.speed, ..self }
    }

    fn impose<A>(self, signal: Sig<A>) -> Sig<A> {
        let signal = if self.speed == 1.0 { signal } else { signal.at_speed(always(self.speed)) };
        if self.delay.is_zero() {
            signal
        } else {
            wait_for(sleep(self.delay)).and_then(|()| signal)
        }
    }
}

/// One signal, and its latest form that has yet to be applied.
pub(crate) struct Input<A: 'static> {
    state: State<A>,
    pub(crate) gathered: Option<A>,
}

enum State<A: 'static> {
    /// It is made when it is first polled, since only then is there a program around it.
    Unmade(Rc<dyn Fn() -> Sig<A>>, Pace),
    Running(Sig<A>),
    Ended,
}

impl<A> Input<A> {
    pub(crate) fn new(make: Rc<dyn Fn() -> Sig<A>>, pace: Pace) -> Self {
        Self { state: State::Unmade(make, pace), gathered: None }
    }

    pub(crate) fn gather(&mut self, cx: &mut Context<'_>) -> bool {
        loop {
            match &mut self.state {
                State::Unmade(make, pace) => self.state = State::Running(pace.impose(make())),
                State::Running(signal) => match Pin::new(signal).poll_next(cx) {
                    Poll::Ready(Some(form)) => self.gathered = Some(form),
                    Poll::Ready(None) => self.close(),
                    Poll::Pending => break,
                },
                State::Ended => break,
            }
        }
        self.gathered.is_some()
    }

    pub(crate) fn close(&mut self) {
        self.state = State::Ended;
    }
}
