//! Signals reshaped in time.

use std::collections::VecDeque;
use std::pin::Pin;
use std::task::{Context, Poll};
use std::time::Duration;

use super::Sig;
use super::machine::Step;
use crate::{Sleep, now, sleep};

/// Whether the timer is set and has run out, in which case it is unset.
fn rang(timer: &mut Option<Sleep>, cx: &mut Context<'_>) -> bool {
    timer.take_if(|timer| Pin::new(timer).poll(cx) == Poll::Ready(())).is_some()
}

impl<A, R> Sig<A, R> {
    /// Emits a form once the signal has kept it for `quiet`, and drops those that it kept for less.
    ///
    /// A form that is replaced after exactly `quiet` is emitted. When the signal ends, a form that
    /// is still waiting is emitted at once. The value that a variable starts with is a form like any
    /// other: [`skip`](Self::skip) it to get only edits.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source};
    /// let (query, pause) = (Source::new(), Duration::from_millis(300));
    /// let mut driver = Driver::new(query.occurrences().debounce(pause));
    /// assert_eq!(driver.fire(&query, "r").fire(&query, "ru").advance(pause).emissions(), ["ru"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn debounce(mut self, quiet: Duration) -> Self {
        let (mut held, mut timer) = (None, None);
        Self::from_fn(move |cx| {
            if rang(&mut timer, cx)
                && let Some(form) = held.take()
            {
                return Step::Emit(form);
            }
            let mut latest = None;
            let ended = self.catch_up(cx, &mut latest);
            if latest.is_some() {
                (held, timer) = (latest, Some(sleep(quiet)));
                rang(&mut timer, cx);
            }
            match ended {
                true => held.take().map_or_else(|| self.step(cx), Step::Emit),
                false => Step::Pending,
            }
        })
    }

    /// Emits at most once every `period`: at once if it can, and otherwise the latest form when
    /// the period is over, counting one emitted in that same instant.
    ///
    /// When the signal ends, a form that is still waiting is emitted at once.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source};
    /// let (n, period) = (Source::new(), Duration::from_millis(100));
    /// let mut driver = Driver::new(n.occurrences().throttle(period));
    /// assert_eq!(driver.fire(&n, 1).fire(&n, 2).fire(&n, 3).emissions(), [1]);
    /// assert_eq!(driver.advance(period).emissions(), [3]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn throttle(mut self, period: Duration) -> Self {
        let (mut held, mut timer) = (None, None);
        Self::from_fn(move |cx| {
            rang(&mut timer, cx);
            let ended = self.catch_up(cx, &mut held);
            match held.take_if(|_| ended || timer.is_none()) {
                Some(form) => {
                    timer = Some(sleep(period));
                    Step::Emit(form)
                }
                None if ended => self.step(cx),
                None => Step::Pending,
            }
        })
    }

    /// Does all that the signal does, its ending included, exactly `by` later.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, always};
    /// let mut driver = Driver::new(always('a').delay(Duration::from_secs(2)));
    /// assert_eq!(driver.advance(Duration::from_secs(1)).emissions(), []);
    /// assert_eq!(driver.advance(Duration::from_secs(1)).emissions(), ['a']);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn delay(self, by: Duration) -> Self {
        let mut inner = Some(self);
        let (mut queue, mut timer) = (VecDeque::new(), None);
        Self::from_fn(move |cx| {
            let now = now();
            while let Some(signal) = &mut inner {
                let step = signal.step_in(cx, true).into_plain();
                match step {
                    Step::Pending => break,
                    Step::End(_) => inner = None,
                    _ => {}
                }
                queue.push_back((now.saturating_add(by), step));
            }
            // Waiting for the timer, and not only the time, keeps these in the deadline's instant.
            rang(&mut timer, cx);
            if timer.is_none() {
                if let Some((_, step)) = queue.pop_front_if(|(due, _)| *due <= now) {
                    return step;
                }
                timer = queue.front().map(|(due, _)| sleep(*due - now));
                rang(&mut timer, cx);
            }
            Step::Pending
        })
    }
}
