//! One reader's place in a shared signal.

use std::mem;
use std::rc::Rc;
use std::task::Context;

use super::feed::Feed;
use crate::fork::{self, Realm};
use crate::kernel::{self, Heard, Wait};
use crate::sig::machine::Step;

/// Public only to be named by the sealed trait behind [`Inputs`](super::Inputs).
#[expect(missing_debug_implementations, reason = "it cannot be named outside the crate")]
pub struct Reader<A, R> {
    // Dropped before the hub that it is listed with.
    wait: Wait,
    feed: Rc<Feed<A, R>>,
    /// The signal itself, while `feed` is its mirror in a replay.
    mirrored: Option<Rc<Feed<A, R>>>,
    /// How many of the signal's emissions it has seen or skipped.
    seen: u64,
}

impl<A: Clone + 'static, R: Clone + 'static> Reader<A, R> {
    pub(super) fn new(feed: Rc<Feed<A, R>>) -> Self {
        Self { wait: Wait::default(), feed, mirrored: None, seen: 0 }
    }

    #[inline]
    fn listen(&mut self, cx: &Context<'_>) {
        if fork::is_inside() || self.mirrored.is_some() {
            self.listen_from_realm(cx);
        } else if self.wait.read(&self.feed.hub, cx) == Heard::Away {
            self.join();
        }
    }

    fn join(&mut self) {
        self.wait.join();
        let log = self.feed.log.borrow();
        if log.started != Some(kernel::instant()) {
            let has_form = self.feed.result.get().is_none();
            self.seen = self.seen.max(log.count.saturating_sub(has_form.into()));
        }
        self.seen = self.seen.min(log.count);
    }

    #[inline(never)]
    fn listen_from_realm(&mut self, cx: &Context<'_>) {
        let (realm, real) =
            (Realm::current(), self.mirrored.take().unwrap_or_else(|| self.feed.clone()));
        let seen = realm.as_ref().map_or_else(|| real.clone(), |realm| real.as_seen_from(realm));
        if !Rc::ptr_eq(&seen, &self.feed) {
            self.wait = Wait::default();
            self.feed = seen;
        }
        if self.wait.read(&self.feed.hub, cx) == Heard::Away {
            self.join();
        }
        realm.inspect(|realm| real.log_state(&self.feed, realm));
        self.mirrored = Some(real).filter(|real| !Rc::ptr_eq(real, &self.feed));
    }

    #[inline]
    pub(super) fn step(&mut self, cx: &Context<'_>) -> Step<A, R> {
        self.listen(cx);
        let (log, result) = (self.feed.log.borrow(), self.feed.result.get());
        let Some(behind) = log.count.checked_sub(self.seen + 1) else {
            return result.cloned().map_or(Step::Pending, Step::End);
        };
        // A reader that was not polled for an instant skips to the current form.
        let at = (log.earlier.len() as u64).checked_sub(behind);
        if let Some(form) = at.and_then(|at| log.earlier.get(at as usize)) {
            self.seen += 1;
            return Step::Emit(form.clone());
        }
        self.seen = log.count;
        log.latest
            .clone()
            .map_or(Step::Pending, if result.is_some() { Step::Emit } else { Step::Last })
    }

    /// Skips to the latest emission. Returns whether that is new, and whether the signal has ended.
    #[inline]
    pub(super) fn skip(&mut self, cx: &Context<'_>) -> (bool, bool) {
        self.listen(cx);
        let count = self.feed.log.borrow().count;
        (mem::replace(&mut self.seen, count) != count, self.feed.result.get().is_some())
    }

    #[inline]
    pub(super) fn latest(&self) -> Option<A> {
        self.feed.log.borrow().latest.clone()
    }
}
