//! Streams from outside, as sources and signals.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Waker};

use futures_core::Stream;
use pin_project_lite::pin_project;

use super::Source;
use super::channel::Channel;
use crate::Sig;
use crate::footprint::Parts;
use crate::kernel::{self, Node, Program, WaitList};
use crate::observer::{self, Event, Sender};
use crate::sig::machine::Step;
use crate::wake::{FEW_TURNS, FanOut, Registration, Task, UNKNOWN_BACKLOG};

impl<T: Clone + 'static> Source<T> {
    /// A source that occurs once for each item of `stream`, each in an instant of its own.
    ///
    /// An item is pulled only while something running awaits the source, so none is lost to a busy
    /// or frozen program, or to a race that drops the wait, and a bounded channel holds its
    /// producer back. After the stream's end the source does not occur again, and
    /// [`ended`](Self::ended) completes.
    ///
    /// The stream is polled between instants, so it cannot itself await sources, timers or frames of
    /// Meanwhile. If several programs await the source, each item goes to all of them.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source, sleep};
    /// let letters = Source::from_stream(futures::stream::iter(['a', 'b', 'c']));
    /// let mut driver = Driver::react(async move {
    ///     let first = letters.next().await;
    ///     sleep(Duration::from_secs(1)).await;
    ///     [first, letters.next().await]
    /// });
    /// assert_eq!(driver.advance(Duration::from_secs(1)).result(), Some(&['a', 'b']));
    /// ```
    pub fn from_stream(stream: impl Stream<Item = T> + 'static) -> Self {
        Self::pulling(stream, LONGEST_BACKLOG)
    }

    /// Its `size_hint` is believed up to `longest_backlog`.
    pub(crate) fn pulling(stream: impl Stream<Item = T> + 'static, longest_backlog: usize) -> Self {
        observer::notice(|| Event::UsedUnseen(None));
        let source = Self::new();
        source
            .0
            .extras()
            .stream
            .get_or_init(|| StreamDriver::new(Box::pin(stream), longest_backlog));
        source
    }
}

impl<A: Clone> Sig<A> {
    /// The signal that emits each item of `stream` in an instant of its own, and ends with it.
    ///
    /// Items are pulled as for [`Source::from_stream`], so a frozen signal leaves them in the stream.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Sig};
    /// let mut driver = Driver::new(Sig::from_stream(futures::stream::iter([1, 2])));
    /// assert_eq!((driver.emissions(), driver.result()), (vec![1, 2], Some(&())));
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn from_stream(stream: impl Stream<Item = A> + 'static) -> Self {
        Self::pulling(stream, LONGEST_BACKLOG)
    }

    /// Its `size_hint` is believed up to `longest_backlog`.
    pub(crate) fn pulling(stream: impl Stream<Item = A> + 'static, longest_backlog: usize) -> Self {
        let stream = WithEnd { stream: Some(stream) };
        let source = Source::pulling(stream, longest_backlog).named("from a stream");
        let mut items = source.occurrences().into_machine();
        Self::from_fn(move |cx| match items.step(cx) {
            Step::Emit(item) | Step::Last(item) => item.map_or(Step::End(()), Step::Last),
            Step::Pending | Step::End(()) => Step::Pending,
        })
    }
}

/// How many items of a stream can have arrived already. Unless it is a channel, any more that it
/// says it has are being computed.
const LONGEST_BACKLOG: usize = 1 << 15;

/// Pulls a stream for the programs that await its source.
///
/// It is in a program's queue while the stream may have an item. It leaves the queue when the stream
/// is pending, to come back by its waker, or when nobody wants an item, to come back on demand.
pub(super) struct StreamDriver<T> {
    /// There is none after its end.
    stream: RefCell<Option<Pin<Box<dyn Stream<Item = T>>>>>,
    /// An item that was pulled to look for the end.
    ahead: Cell<Option<T>>,
    pub(super) end_waits: WaitList,
    pub(super) was_end_awaited: Cell<bool>,
    /// The stream panicked with this, and a wait has yet to.
    panic: Cell<Option<Box<dyn Any + Send>>>,
    /// One for each program that has awaited the source.
    tasks: RefCell<Vec<Rc<Registration>>>,
    /// Wakes all of `tasks`.
    waker: RefCell<Waker>,
    /// The stream has `waker`, or has ended.
    is_pending: Cell<bool>,
    longest_backlog: usize,
}

impl<T: Clone + 'static> StreamDriver<T> {
    fn new(stream: Pin<Box<dyn Stream<Item = T>>>, longest_backlog: usize) -> Self {
        let (stream, waker) = (RefCell::new(Some(stream)), Waker::noop().clone().into());
        Self {
            stream,
            ahead: Cell::new(None),
            end_waits: WaitList::default(),
            was_end_awaited: Cell::new(false),
            panic: Cell::new(None),
            tasks: RefCell::default(),
            waker,
            is_pending: Cell::new(false),
            longest_backlog,
        }
    }

    /// `wait` has begun or been resumed.
    pub(super) fn demand(&self, channel: &Rc<Channel<T>>, wait: &Node) {
        self.ask_for_a_turn(channel, wait, false);
    }

    /// Likewise for a wait for the end.
    pub(super) fn demand_end(&self, channel: &Rc<Channel<T>>, wait: &Rc<Node>) {
        self.end_waits.add(wait);
        self.was_end_awaited.set(true);
        self.ask_for_a_turn(channel, wait, self.has_ended());
    }

    fn ask_for_a_turn(&self, channel: &Rc<Channel<T>>, wait: &Node, is_due: bool) {
        let Some(program) = wait.program().filter(|program| !program.is_isolated()) else { return };
        let mut tasks = self.tasks.borrow_mut();
        let at = tasks.iter().position(|task| task.is_in(&program.wake_ups)).unwrap_or_else(|| {
            tasks.retain(|task| task.is_live());
            tasks.reserve_exact(1);
            tasks.push(Registration::new(Rc::<Channel<T>>::downgrade(channel), &program.wake_ups));
            self.waker.replace(waker_for(&tasks));
            self.is_pending.set(false);
            tasks.len() - 1
        });
        if is_due || !self.is_pending.get() {
            tasks[at].enqueue();
        }
    }

    fn has_ended(&self) -> bool {
        self.stream.borrow().is_none()
    }

    /// There may be room for another item.
    pub(super) fn go_on(&self) {
        if !self.is_pending.get() {
            self.tasks.borrow().iter().for_each(|task| task.enqueue());
        }
    }

    fn pull(&self) -> Option<T> {
        if let Some(item) = self.ahead.take() {
            return Some(item);
        }
        self.is_pending.set(true);
        let (mut stream, waker) = (self.stream.take()?, self.waker.borrow().clone());
        let item = stream.as_mut().poll_next(&mut Context::from_waker(&waker));
        if !matches!(item, Poll::Ready(None)) {
            self.stream.replace(Some(stream));
        }
        let Poll::Ready(Some(item)) = item else { return None };
        self.is_pending.set(false);
        Some(item)
    }

    /// Completes the waits for the end in the programs that this turn reaches. The others get a turn
    /// of their own, which comes after the items that are on their way to them.
    #[cold]
    fn tell_of_end(&self, is_reached: impl Fn(&Program) -> bool) {
        let mut has_others = false;
        self.end_waits.for_each(|wait| {
            if wait.runs_in(&is_reached) {
                wait.satisfy();
            }
            has_others |= !wait.is_satisfied();
        });
        if has_others {
            let tasks = self.tasks.borrow();
            let awaits = |task: &Registration| {
                let is_own = |program: &Program| task.is_in(&program.wake_ups);
                self.end_waits.any(|wait| !wait.is_satisfied() && wait.runs_in(is_own))
            };
            tasks.iter().filter(|task| awaits(task)).for_each(|task| task.enqueue());
        }
    }
}

impl<T: Clone + 'static> Channel<T> {
    /// Has a wait of the running program panic in its place, so that whatever would catch a panic of
    /// the code that reads the stream catches this one.
    #[cold]
    fn hand_panic_to_a_wait(&self, driver: &StreamDriver<T>, payload: Box<dyn Any + Send>) {
        let runs_here = |wait: &Rc<Node>| !wait.is_satisfied() && wait.runs_in(Program::is_running);
        let mut waits = [&self.waits, &driver.end_waits].into_iter();
        match waits.find_map(|waits| waits.find(runs_here)) {
            Some(wait) => wait.mark(),
            None if self.extras().subscribers.is_empty() => resume_unwind(payload),
            // A subscription gets it when it has run out of items.
            None => {}
        }
        driver.panic.set(Some(payload));
        // To any other wait, the stream has ended.
        driver.is_pending.set(false);
        driver.go_on();
    }

    /// For a wait that is being polled.
    #[inline]
    pub(super) fn pass_on_panic(&self) {
        if let Some(payload) = self.stream().and_then(|driver| driver.panic.take()) {
            resume_unwind(payload);
        }
    }
}

fn waker_for(tasks: &[Rc<Registration>]) -> Waker {
    if let [only] = tasks {
        return only.waker().clone();
    }
    let all = Arc::<FanOut>::default();
    tasks.iter().for_each(|task| _ = all.add(task));
    all.into()
}

impl<T: Clone + 'static> Task for Channel<T> {
    fn run(self: Rc<Self>) {
        let Some((driver, running)) = self.stream().zip(kernel::running_program()) else { return };
        let is_reached = |own: &Program| running.includes(own);
        let wants_item = self.is_awaited_in(is_reached) && !self.extras().subscribers.any_is_full();
        let awaits_end = |wait: &Rc<Node>| !wait.is_satisfied() && wait.runs_in(is_reached);
        if !wants_item && !driver.end_waits.any(awaits_end) {
            return driver.is_pending.set(false);
        }
        match catch_unwind(AssertUnwindSafe(|| driver.pull())) {
            Ok(Some(item)) if wants_item => {
                self.pass_on(&item, is_reached);
                self.occur(is_reached, item, &Sender::Unobserved);
                driver.go_on();
            }
            Ok(Some(item)) => driver.ahead.set(Some(item)),
            Ok(None) if driver.has_ended() => driver.tell_of_end(is_reached),
            Ok(None) => {}
            Err(payload) => self.hand_panic_to_a_wait(driver, payload),
        }
    }

    fn add_parts(&self, parts: &mut Parts) {
        parts.add(self);
        parts.add(self.extras());
        if let Some(driver) = self.stream() {
            parts.add_buffer(&driver.tasks.borrow());
            if let Some(stream) = &*driver.stream.borrow() {
                parts.add(&**stream);
            }
        }
    }

    fn backlog(&self) -> Option<usize> {
        let driver = self.stream()?;
        Some(match driver.stream.borrow().as_ref().map_or((0, Some(0)), Stream::size_hint) {
            (usize::MAX, _) => 1,
            (0, None) => 2 * UNKNOWN_BACKLOG,
            (least, most) => {
                let possible = most.map_or(0, |most| most.min(UNKNOWN_BACKLOG));
                // An item can be followed by a turn in which the next is not wanted yet.
                let items = least.min(driver.longest_backlog).max(possible);
                items.saturating_mul(2).saturating_add(FEW_TURNS)
            }
        })
    }
}

pin_project! {
    /// Gives each item as `Some`, and then one `None`.
    struct WithEnd<S> {
        #[pin]
        stream: Option<S>,
    }
}

impl<S: Stream> Stream for WithEnd<S> {
    type Item = Option<S::Item>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut slot = self.project().stream;
        let Some(stream) = slot.as_mut().as_pin_mut() else { return Poll::Ready(None) };
        stream.poll_next(cx).map(|item| {
            if item.is_none() {
                slot.set(None);
            }
            Some(item)
        })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.stream.as_ref().map_or((0, Some(0)), |stream| {
            let (least, most) = stream.size_hint();
            // The end is certain to come only if there is an upper bound.
            (least.saturating_add(most.is_some().into()), most.and_then(|most| most.checked_add(1)))
        })
    }
}
