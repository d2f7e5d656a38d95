//! Forks of computations that make several things at one place in the code.

use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::future::poll_fn;
use std::panic::resume_unwind;
use std::rc::Rc;
use std::task::Poll;

use futures::future::join_all;
use futures::stream::FuturesUnordered;
use futures::{FutureExt, StreamExt};
use meanwhile_core::*;

use crate::probes::{Counter, ms};

/// `select!` picks its order at random, in the original as in the copy.
const TRIES: usize = 100;

#[derive(Clone, Default)]
struct Outside {
    click: Source<()>,
    draws: Rc<Cell<u32>>,
}

impl Outside {
    /// A number that is ready at once, and another each time.
    async fn draw(&self) -> u32 {
        let draws = self.draws.clone();
        recorded(async move { draws.replace(draws.get() + 1) }).await
    }

    async fn draw_and_click(&self) -> u32 {
        let number = self.draw().await;
        self.click.next().await;
        number
    }
}

/// Gives `millis` after that many.
fn request(millis: u64) -> React<u64> {
    React::new(recorded(sleep(ms(millis)).map(move |()| millis)))
}

async fn yield_now() {
    let mut has_yielded = false;
    let yielding = poll_fn(|cx| {
        if std::mem::replace(&mut has_yielded, true) {
            return Poll::Ready(());
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    });
    yielding.await;
}

/// Runs `decide` past two clicks, and gives what it shows and what a fork of it does.
fn original_and_copy<T: Clone + 'static>(
    decide: impl AsyncFn(Outside) -> T + Copy + 'static,
) -> (T, Result<T, ForkError>) {
    let outside = Outside::default();
    let click = outside.click.clone();
    let original = Forkable::new(move || {
        let outside = outside.clone();
        wait_for(async move { decide(outside).await }).and_then(always)
    });
    let mut driver = Driver::new(&original);
    driver.advance(ms(10)).fire(&click, ()).advance(ms(10)).fire(&click, ());
    (original.form().unwrap(), original.fork().map(|copy| copy.form().unwrap()))
}

#[track_caller]
fn assert_forks<T: Clone + PartialEq + Debug + 'static>(
    decide: impl AsyncFn(Outside) -> T + Copy + 'static,
) {
    for _ in 0..TRIES {
        let (original, copy) = original_and_copy(decide);
        assert_eq!(copy, Ok(original));
    }
}

#[track_caller]
fn assert_never_forks_wrongly<T: Clone + PartialEq + Debug + 'static>(
    decide: impl AsyncFn(Outside) -> T + Copy + 'static,
) {
    for _ in 0..TRIES {
        if let (original, Ok(copy)) = original_and_copy(decide) {
            assert_eq!(copy, original);
        }
    }
}

#[test]
fn a_join_that_rotates_its_branches_takes_them_in_the_same_order_in_a_fork() {
    assert_forks(async |outside| {
        let order = RefCell::new(Vec::new());
        let note = async |name| {
            outside.click.next().await;
            order.borrow_mut().push(name);
        };
        tokio::join!(note('a'), note('b'), timeout(ms(15), all([request(50), request(60)])));
        order.take()
    });
}

#[test]
fn a_join_that_rotates_its_branches_forks_when_they_record_at_one_place() {
    assert_forks(async |_| tokio::join!(request(1), request(2)));
}

#[test]
fn streams_that_take_turns_fork_when_they_record_at_one_place() {
    assert_forks(async |_| {
        let replies = futures::stream::select(request(1).into_stream(), request(2).into_stream());
        replies.collect::<Vec<_>>().await
    });
}

#[test]
fn a_future_that_yields_once_forks_beside_two_that_record_at_one_place() {
    assert_forks(async |_| {
        futures::join!(request(1), request(2), yield_now().then(|()| sleep(ms(1))))
    });
}

#[test]
fn unordered_futures_that_record_at_one_place_fork() {
    assert_forks(async |_| {
        FuturesUnordered::from_iter([3, 1, 2].map(request)).collect::<Vec<_>>().await
    });
    assert_forks(async |_| {
        futures::stream::iter([4, 1, 2]).map(request).buffer_unordered(2).collect::<Vec<_>>().await
    });
}

#[test]
fn a_fork_does_not_poll_the_members_of_a_collection_many_times_over() {
    let polls = Counter::default();
    let own = polls.clone();
    let original = Forkable::react(move || all([1, 2, 3].map(|millis| own.polls(request(millis)))));
    Driver::new(&original).advance(ms(3));
    let in_original = polls.take();
    original.fork().unwrap();
    let in_replay = polls.take();
    assert!(in_replay <= 2 * in_original, "{in_replay} polls, against {in_original}");
}

#[test]
fn a_select_that_is_frozen_in_its_first_instant_never_forks_wrongly() {
    assert_never_forks_wrongly(async |outside| {
        let (rest, _) = first(quicker(), async {}).await;
        outside.click.next().await;
        rest.await
    });
}

/// Freezes `work` in its first instant, and checks a fork taken before it runs again, and one after.
/// Returns whether both could be taken.
fn forks_while_frozen<T: Clone + PartialEq + Debug + 'static>(
    work: impl Fn() -> React<T> + 'static,
) -> bool {
    let original = Forkable::react(move || {
        first(work(), async {}).and_then(|(rest, _)| sleep(ms(10)).then(|()| rest))
    });
    let mut driver = Driver::react(original.clone());
    driver.advance(ms(5));
    let early = original.fork();
    let expected = driver.advance(ms(20)).result().cloned();
    assert!(expected.is_some());
    let agrees = |copy| assert_eq!(Driver::react(copy).advance(ms(20)).result(), expected.as_ref());
    [early, original.fork()].map(|copy| copy.map(agrees).is_ok()) == [true; 2]
}

fn quicker() -> React<(&'static str, u64)> {
    React::new(async {
        tokio::select! {
            millis = request(1) => ("left", millis),
            millis = request(2) => ("right", millis),
        }
    })
}

#[test]
fn requests_in_a_fixed_order_fork_while_they_are_frozen_in_their_first_instant() {
    assert!(forks_while_frozen(|| React::new(join_all([request(1), request(2)]))));
    assert!(forks_while_frozen(|| React::new(both(request(1), request(2)))));
    assert!(forks_while_frozen(|| React::new(async { tokio::join!(request(1), request(2)) })));
    assert!(forks_while_frozen(|| React::new(React::new(both(request(1), request(2))).share())));
    assert!(forks_while_frozen(|| React::new(async {
        let (left, _) = first(request(1), async {}).await;
        let (right, _) = first(request(2), async {}).await;
        sleep(ms(1)).await;
        (left.await, right.await)
    })));
}

#[test]
fn a_select_never_forks_wrongly_while_it_is_frozen_in_its_first_instant() {
    for _ in 0..TRIES {
        forks_while_frozen(quicker);
        forks_while_frozen(|| React::new(quicker().share()));
    }
}

#[test]
fn branches_that_each_freeze_a_request_never_fork_wrongly() {
    assert_never_forks_wrongly(async |_| {
        let later = async |millis| {
            let (rest, _) = first(request(millis), async {}).await;
            sleep(ms(1)).await;
            rest.await
        };
        tokio::select! {
            millis = Box::pin(later(1)) => ("left", millis),
            millis = Box::pin(later(2)) => ("right", millis),
        }
    });
}

#[test]
fn a_select_that_was_lent_for_an_instant_never_forks_wrongly_once_it_has_been_polled_again() {
    assert_never_forks_wrongly(async |outside| {
        let mut quicker = Box::pin(async {
            tokio::select! {
                millis = request(12) => ("left", millis),
                millis = request(13) => ("right", millis),
            }
        });
        assert!(futures::poll!(&mut quicker).is_pending());
        outside.click.next().await;
        quicker.await
    });
}

#[test]
fn a_select_forks_once_all_its_requests_have_been_given_up() {
    assert_forks(async |_| first(quicker(), async {}).await.0.is_done());
    assert_forks(async |_| timeout(ms(1) / 2, quicker()).await);
}

#[test]
fn branches_that_record_after_beginning_their_wait_never_fork_wrongly() {
    assert_never_forks_wrongly(async |outside| {
        let draw_within = async |millis| both(sleep(ms(millis)), outside.draw()).await.1;
        tokio::select! {
            number = Box::pin(draw_within(1)) => number,
            number = Box::pin(draw_within(2)) => number,
        }
    });
}

#[test]
fn a_branch_that_records_and_then_awaits_nothing_never_forks_wrongly() {
    assert_never_forks_wrongly(async |outside| {
        tokio::select! {
            number = Box::pin(outside.draw().then(|_| never())) => number,
            number = Box::pin(outside.draw_and_click()) => number,
        }
    });
}

#[test]
fn a_branch_that_may_have_recorded_before_it_lost_never_forks_wrongly() {
    assert_never_forks_wrongly(async |outside| {
        let mut backlog = vec![()];
        loop {
            tokio::select! {
                Some(()) = async { backlog.pop() } => outside.click.next().await,
                number = outside.draw_and_click() => break number,
            }
        }
    });
}

#[test]
fn a_request_that_may_have_begun_before_it_lost_forks() {
    assert_forks(async |_| {
        let mut backlog = vec![()];
        loop {
            tokio::select! {
                Some(()) = async { backlog.pop() } => {}
                millis = request(3) => break millis,
            }
        }
    });
}

#[test]
fn a_request_that_is_given_up_at_once_does_not_take_the_result_of_the_next() {
    assert_forks(async |_| {
        let mut replies = Vec::new();
        for is_ready in [false, true, false, false, true] {
            let reply = recorded(async move { if is_ready { 7 } else { never().await } });
            replies.push(race(reply, async {}).await.left());
        }
        assert_eq!(replies, [None, Some(7), None, None, Some(7)]);
        replies
    });
}

#[test]
fn joins_that_rotate_with_different_periods_fork() {
    assert_forks(async |_| {
        let ask = || request(1);
        let five = async { tokio::join!(ask(), ask(), ask(), ask(), ask()) };
        let six = async { tokio::join!(ask(), ask(), ask(), ask(), ask(), ask()) };
        both(five, six).await
    });
}

#[test]
fn a_select_never_forks_wrongly_after_branches_that_extra_polls_lead_astray() {
    assert_never_forks_wrongly(async |_| {
        futures::join!(request(1), request(2), yield_now().then(|()| sleep(ms(1))));
        quicker().await
    });
    assert_never_forks_wrongly(async |_| {
        futures::join!(request(1), request(2), yield_now().then(|()| request(3)));
        quicker().await
    });
    assert_never_forks_wrongly(async |_| {
        let numbers = Sig::new(async |out| {
            futures::join!(request(1), request(2), out.emit(1).then(|()| out.emit(2)));
        });
        sleep(ms(numbers.count().await as u64)).await;
        quicker().await
    });
}

#[test]
fn a_select_never_forks_wrongly_after_branches_that_panic_at_extra_polls() {
    assert_never_forks_wrongly(async |_| {
        let (mut replies, mut polls_left) = (join_all([request(1), request(2)]), 10_u32);
        let impatient = poll_fn(|cx| {
            polls_left = polls_left.checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(())));
            replies.poll_unpin(cx)
        });
        impatient.await;
        quicker().await
    });
}

#[test]
fn a_select_that_is_handed_back_after_a_yield_never_forks_wrongly() {
    assert_never_forks_wrongly(async |_| {
        let (rest, _) = first(quicker(), yield_now()).await;
        sleep(ms(1)).await;
        rest.await
    });
}

#[test]
fn a_loop_that_yields_beside_requests_is_not_replayed_for_each_round() {
    let starts = Rc::new(Cell::new(0));
    let own = starts.clone();
    let original = Forkable::react(move || {
        own.update(|starts| starts + 1);
        async {
            for _ in 0..10 {
                futures::join!(request(1), request(2), yield_now().then(|()| sleep(ms(1))));
            }
        }
    });
    Driver::new(&original).advance(ms(20));
    original.fork().unwrap();
    assert_eq!(starts.get(), 3);
}

#[test]
fn the_cost_of_a_fork_is_in_proportion_to_what_one_instant_recorded() {
    let bytes = |count| {
        let original = Forkable::react(move || async move {
            for _ in 0..count {
                recorded(async {}).await;
            }
        });
        Driver::new(&original);
        allocation_counter::measure(|| drop(original.fork().unwrap())).bytes_total
    };
    let (few, many) = (bytes(100), bytes(800));
    assert!(many < 16 * few, "{many} bytes, against {few}");
}
