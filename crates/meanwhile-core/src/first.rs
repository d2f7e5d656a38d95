//! Parallel composition of computations that are kept.

use std::convert::Infallible;
use std::mem;
use std::pin::Pin;
use std::task::{Context, Poll};

use crate::kernel::Group;
use crate::sig::machine::{Machine, Step};
use crate::{React, never};

/// Runs both until either ends, and hands both back.
///
/// Both get the whole of the last instant, so on a tie both have ended. One that has not is frozen
/// until it is run again: it sees no occurrence, asks for none, and its clock stands still.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_core::{Driver, Source, first, sleep};
///
/// let (pause, second) = (Source::new(), Duration::from_secs(1));
/// let button = pause.clone();
/// let mut driver = Driver::react(async move {
///     let (timer, _) = first(sleep(3 * second), button.next()).await;
///     button.next().await;
///     timer.await;
/// });
/// driver.advance(second).fire(&pause, ()).advance(60 * second).fire(&pause, ());
/// assert_eq!(driver.requests().deadline(), Some(63 * second));
/// ```
///
/// # Cancel safety
///
/// The side that has not ended keeps its progress, but misses what occurs until you run it again.
/// Dropping the whole drops both sides, and freezing it freezes both. A frozen future keeps its
/// locks and its place in their queues, so drop it before you wait for the same lock, or use
/// [`race`](crate::race); [`Requests`](crate::Requests) shows such futures.
#[must_use = "it does nothing until you await it"]
pub fn first<A, B>(
    left: impl IntoFuture<Output = A, IntoFuture: 'static>,
    right: impl IntoFuture<Output = B, IntoFuture: 'static>,
) -> React<(React<A>, React<B>)> {
    let (mut left, mut right) = (React::new(left), React::new(right));
    React::from_poll(move |cx| match left.settle(cx) | right.settle(cx) {
        true => Poll::Ready((left.hand_back(), right.hand_back())),
        false => Poll::Pending,
    })
}

/// Like [`first`], for any number: runs all until any ends, and hands all back in their order.
///
/// On a tie, all that ended in the instant are handed back as ended. With none, it never ends. An
/// instant costs only as much as those that await it.
///
/// ```
/// # use meanwhile_core::{Driver, React, Source, first_of};
/// let keys = [Source::new(), Source::new(), Source::new()];
/// let mut driver = Driver::react(first_of(keys.iter().map(Source::next)));
/// let rest = driver.fire(&keys[1], ()).result().unwrap();
/// assert_eq!(rest.iter().position(React::is_done), Some(1));
/// ```
///
/// # Cancel safety
///
/// Those that have not ended keep their progress and their locks, as with [`first`], but miss what
/// occurs until you run them again. Dropping the whole drops all of them, and freezing it freezes
/// all.
#[must_use = "it does nothing until you await it"]
pub fn first_of<F>(futures: impl IntoIterator<Item = F>) -> React<Vec<React<F::Output>>>
where
    F: IntoFuture<IntoFuture: 'static>,
{
    let mut unstarted: Vec<_> = futures.into_iter().map(React::new).collect();
    let (count, mut group) = (unstarted.len(), Group::new());
    if count == 0 {
        return never();
    }
    React::from_poll(move |cx| {
        let mut ended = false;
        let mut run = |group: &mut Group<React<_>>, slot| {
            group.run(slot, |react, cx| {
                if let Poll::Ready(result) = Pin::new(&mut *react).poll(cx) {
                    (*react, ended) = (React::done(result), true);
                }
            });
        };
        group.run_marked(cx, &mut run);
        for react in mem::take(&mut unstarted) {
            let (_, signal, scope) = react.0.into_parts();
            let slot = group.insert(React(signal), scope);
            run(&mut group, slot);
        }
        if !ended {
            return Poll::Pending;
        }
        let rest = (0..count).map(|slot| {
            let (react, scope) = group.remove(slot);
            React(react.0.with_scope(scope)).hand_back()
        });
        Poll::Ready(rest.collect())
    })
}

/// Waits for any of the events, and gives the value that is paired with it.
///
/// On a tie the earliest in the list wins. With no events it never ends.
///
/// ```
/// # use meanwhile_core::{Driver, Source, choice};
/// let (tea, coffee) = (Source::new(), Source::new());
/// let price = choice([(tea.next(), 250), (coffee.next(), 300)]);
/// assert_eq!(Driver::react(price).fire(&coffee, ()).result(), Some(&300));
/// ```
///
/// # Cancel safety
///
/// When one event ends, the others are dropped with whatever progress they had made. Dropping the
/// choice drops all of them. Freezing it keeps their progress, but they miss what occurs meanwhile.
#[must_use = "it does nothing until you await it"]
pub fn choice<F, T>(options: impl IntoIterator<Item = (F, T)>) -> React<T>
where
    F: IntoFuture<IntoFuture: 'static, Output: 'static>,
{
    let (events, mut values): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    first_of(events).map(move |events| {
        let winner = events.iter().position(React::is_done);
        values.swap_remove(winner.expect("`first_of` ends only when one has"))
    })
}

/// Runs all until all have ended, and gives their results in their order.
///
/// A tie makes no difference. An instant costs only as much as those that await it.
///
/// ```
/// # use meanwhile_core::{Driver, Source, all};
/// let votes = [Source::new(), Source::new()];
/// let mut driver = Driver::react(all(votes.iter().map(Source::next)));
/// assert_eq!(driver.fire(&votes[1], 'b').fire(&votes[0], 'a').result(), Some(&vec!['a', 'b']));
/// ```
///
/// # Cancel safety
///
/// Dropping it drops those that are still running, and loses the results of those that have ended.
/// Freezing it keeps those results and freezes the rest.
#[must_use = "it does nothing until you await it"]
pub fn all<F>(futures: impl IntoIterator<Item = F>) -> React<Vec<F::Output>>
where
    F: IntoFuture<IntoFuture: 'static>,
{
    let unstarted: Vec<_> = futures.into_iter().map(React::new).collect();
    let results = unstarted.iter().map(|_| None).collect();
    let mut all = All { running: unstarted.len(), unstarted, results, group: Group::new() };
    React::from_poll(move |cx| all.poll(cx))
}

struct All<T: 'static> {
    unstarted: Vec<React<T>>,
    /// Each member has the position of its result.
    group: Group<(Machine<Infallible, T>, usize)>,
    results: Vec<Option<T>>,
    running: usize,
}

impl<T> All<T> {
    #[inline(always)]
    fn poll(&mut self, cx: &Context<'_>) -> Poll<Vec<T>> {
        let Self { unstarted, group, results, running } = self;
        group.run_marked(cx, inlined!(|group, slot| Self::run(group, slot, results, running)));
        if !unstarted.is_empty() {
            self.start();
        }
        if self.running == 0 {
            Poll::Ready(self.results.drain(..).flatten().collect())
        } else {
            Poll::Pending
        }
    }

    #[inline(never)]
    fn start(&mut self) {
        self.group.reserve(self.running);
        for (position, react) in mem::take(&mut self.unstarted).into_iter().enumerate() {
            let (_, signal, scope) = react.0.into_parts();
            let slot = self.group.insert((signal.into_machine(), position), scope);
            Self::run(&mut self.group, slot, &mut self.results, &mut self.running);
        }
    }

    #[inline(always)]
    fn run(
        group: &mut Group<(Machine<Infallible, T>, usize)>,
        slot: usize,
        results: &mut [Option<T>],
        running: &mut usize,
    ) {
        if let Some(Step::End(result)) =
            group.run(slot, inlined!(|(member, _), cx| member.step(cx)))
        {
            let ((_, position), _) = group.remove(slot);
            (results[position], *running) = (Some(result), *running - 1);
        }
    }
}
