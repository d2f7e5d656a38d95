//! What a shared signal has emitted, and each reader's place in that.

use std::any::type_name;
use std::cell::{OnceCell, RefCell};
use std::mem;
use std::rc::{Rc, Weak};
use std::task::{Context, Poll};

use crate::context::Surroundings;
use crate::kernel::{self, Engine, Heard, Hub, Origin, Share, Wait};
use crate::sig::machine::{Machine, Step};

pub(super) struct Feed<A, R> {
    runner: Option<RefCell<Runner<A, R>>>,
    log: RefCell<Log<A>>,
    result: OnceCell<R>,
    // Dropped after the runner, whose `Share` points at it.
    pub(super) hub: Hub,
}

struct Runner<A, R> {
    // Dropped before the tree that it runs in.
    machine: Machine<A, R>,
    share: Share,
    surroundings: Option<Surroundings>,
}

/// The emissions of the last instant that had any.
struct Log<A> {
    earlier: Vec<A>,
    latest: Option<A>,
    /// How many emissions there have ever been.
    count: u64,
    instant: u64,
    /// The instant in which the signal started. Readers that start in it see all its emissions.
    started: Option<u64>,
}

impl<A> Log<A> {
    fn new(latest: Option<A>) -> Self {
        Self {
            earlier: Vec::new(),
            count: latest.is_some().into(),
            latest,
            instant: 0,
            started: None,
        }
    }

    /// Returns a form that is no longer needed, for the caller to drop once the log is free.
    #[inline]
    fn push(&mut self, form: A, same_instant: bool) -> Option<A> {
        self.count += 1;
        let previous = self.latest.replace(form);
        if same_instant {
            self.earlier.extend(previous);
            return None;
        }
        self.earlier.clear();
        previous
    }
}

impl<A: Clone + 'static, R: Clone + 'static> Feed<A, R> {
    pub(super) fn running(machine: Machine<A, R>, origin: Origin) -> Rc<Self> {
        Rc::new_cyclic(|feed: &Weak<Self>| {
            let hub = Hub::new(("shared signal", ""));
            let share = Share::new(&hub, feed.clone(), origin);
            let runner = Some(RefCell::new(Runner { machine, share, surroundings: None }));
            Self { runner, log: RefCell::new(Log::new(None)), result: OnceCell::new(), hub }
        })
    }

    pub(super) fn holding(form: A) -> Rc<Self> {
        let log = RefCell::new(Log::new(Some(form)));
        Rc::new(Self {
            runner: None,
            log,
            result: OnceCell::new(),
            hub: Hub::new(("variable", type_name::<A>())),
        })
    }

    #[inline]
    pub(super) fn publish(&self, form: A) {
        let previous = self.log.borrow_mut().push(form, false);
        self.hub.publish();
        drop(previous);
    }

    #[inline]
    pub(super) fn form(&self) -> Option<A> {
        self.with_latest(|latest| latest.filter(|_| self.result.get().is_none()).cloned())
    }
}

impl<A, R> Feed<A, R> {
    #[inline]
    pub(super) fn with_latest<T>(&self, action: impl FnOnce(Option<&A>) -> T) -> T {
        action(self.log.borrow().latest.as_ref())
    }
}

impl<A, R> Engine for Feed<A, R> {
    fn run(&self) {
        let Some(runner) = &self.runner else { return };
        let Runner { machine, share, surroundings } = &mut *runner.borrow_mut();
        let (instant, mut news) = (kernel::instant(), false);
        let surroundings = surroundings.get_or_insert_with(|| {
            self.log.borrow_mut().started = Some(instant);
            Surroundings::current()
        });
        let mut record = |form| {
            let mut log = self.log.borrow_mut();
            let same_instant = mem::replace(&mut log.instant, instant) == instant;
            let previous = log.push(form, same_instant);
            drop(log);
            drop(previous);
            news = true;
        };
        share.run(|cx| match surroundings.around(|| machine.drain(cx, &mut record)) {
            Poll::Ready(result) => {
                *machine = Machine::default();
                self.result.set(result).is_ok()
            }
            Poll::Pending => false,
        });
        if news || self.result.get().is_some() {
            self.hub.publish();
        }
    }
}

/// Public only to be named by the sealed trait behind [`Inputs`](super::Inputs).
#[expect(missing_debug_implementations, reason = "it cannot be named outside the crate")]
pub struct Reader<A, R> {
    // Dropped before the hub that it is listed with.
    wait: Wait,
    feed: Rc<Feed<A, R>>,
    /// How many of the signal's emissions it has seen or skipped.
    seen: u64,
}

impl<A: Clone, R: Clone> Reader<A, R> {
    pub(super) fn new(feed: Rc<Feed<A, R>>) -> Self {
        Self { wait: Wait::default(), feed, seen: 0 }
    }

    #[inline]
    fn listen(&mut self, cx: &Context<'_>) {
        if self.wait.read(&self.feed.hub, cx) == Heard::Away {
            self.wait.join();
            let log = self.feed.log.borrow();
            if log.started != Some(kernel::instant()) {
                let has_form = self.feed.result.get().is_none();
                self.seen = self.seen.max(log.count.saturating_sub(has_form.into()));
            }
        }
    }

    #[inline]
    pub(super) fn step(&mut self, cx: &Context<'_>) -> Step<A, R> {
        self.listen(cx);
        let (log, result) = (self.feed.log.borrow(), self.feed.result.get());
        let Some(behind) = (log.count - self.seen).checked_sub(1) else {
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
