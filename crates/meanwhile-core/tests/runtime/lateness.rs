//! What arrived before a deadline is seen before it, and neither side starves the other.

use std::future::poll_fn;
use std::task::Poll;

use futures::channel::{mpsc::unbounded, oneshot};
use meanwhile_core::*;

use crate::probes::ms;

/// A wait, and what ends it from outside the program.
type Arrival = (React<()>, Box<dyn FnOnce()>);

const ARRIVALS: [fn() -> Arrival; 4] = [wake_up, stream_item, write, send];

fn wake_up() -> Arrival {
    let (sender, receiver) = oneshot::channel();
    (React::new(receiver).map(Result::unwrap), Box::new(|| _ = sender.send(())))
}

fn stream_item() -> Arrival {
    let (sender, receiver) = unbounded();
    let source = Source::from_stream(receiver);
    (React::new(source.next()), Box::new(move || _ = sender.unbounded_send(())))
}

fn write() -> Arrival {
    let flag = Var::new(false);
    (flag.signal().find(|&set| set).map(drop), Box::new(move || flag.set(true)))
}

fn send() -> Arrival {
    let source = Source::new();
    (React::new(source.next()), Box::new(move || source.send(())))
}

/// Runs `program` until it waits, at time zero.
fn started<A, R>(program: Sig<A, R>) -> Interpreter<A, R> {
    let mut interpreter = Interpreter::new(program);
    for _ in 0..10 {
        interpreter.advance(ms(0)).unwrap();
    }
    assert!(!interpreter.requests().is_ready());
    interpreter
}

/// Whether the program ends within `steps` instants of a host whose clock says `millis`.
fn ends_within<A, R>(steps: usize, millis: u64, interpreter: &mut Interpreter<A, R>) -> bool {
    (0..steps).any(|_| {
        interpreter.step(ms(millis)).unwrap();
        interpreter.is_done()
    })
}

/// For each kind of arrival, whether it beats a timeout of 100 ms when `come_back` runs the host.
fn beat_the_timeout(
    wrap: fn(React<bool>) -> React<bool>,
    come_back: fn(&mut Interpreter<(), bool>),
) -> [bool; 4] {
    ARRIVALS.map(|arrival| {
        let (wait, arrive) = arrival();
        let timed = async { timeout(ms(100), wait).await.is_some() && now() < ms(100) };
        let mut interpreter = started(wait_for(wrap(React::new(timed))));
        arrive();
        come_back(&mut interpreter);
        interpreter.take_result().expect("the timeout is overdue")
    })
}

fn advance_late(interpreter: &mut Interpreter<(), bool>) {
    interpreter.advance(ms(500)).unwrap();
}

fn ticks() -> Sig<u128> {
    repeat(|| sleep(ms(10))).map(|()| now().as_millis())
}

#[test]
fn a_late_advance_sees_what_was_waiting_before_the_deadline() {
    assert_eq!(beat_the_timeout(|timed| timed, advance_late), [true; 4]);
}

#[test]
fn late_steps_see_what_was_waiting_before_the_deadline() {
    let step = |interpreter: &mut _| assert!(ends_within(10, 200, interpreter));
    assert_eq!(beat_the_timeout(|timed| timed, step), [true; 4]);
}

#[test]
fn a_late_frame_sees_what_was_waiting_before_the_deadline() {
    let draw =
        |host: &mut Interpreter<_, _>| host.feed(ms(200), |instant| instant.frame()).unwrap();
    assert_eq!(beat_the_timeout(|timed| timed, draw), [true; 4]);
}

#[test]
fn a_shared_computation_sees_what_was_waiting_before_its_deadline() {
    assert_eq!(beat_the_timeout(|timed| timed.share().into_future(), advance_late), [true; 4]);
}

#[test]
fn a_scaled_clock_sees_what_was_waiting_before_its_deadline() {
    assert_eq!(beat_the_timeout(|timed| timed.at_speed(always(4.0)), advance_late), [true; 4]);
    assert_eq!(beat_the_timeout(|timed| timed.at_speed(always(0.5)), advance_late), [true; 4]);
}

#[test]
fn every_waiting_wake_up_comes_before_the_deadline() {
    let (senders, replies): (Vec<_>, Vec<_>) = (0..300).map(|_| oneshot::channel()).unzip();
    let mut interpreter = started(wait_for::<(), _>(timeout(ms(100), all(replies))));
    senders.into_iter().for_each(|sender| sender.send(()).unwrap());
    interpreter.advance(ms(200)).unwrap();
    assert_eq!(interpreter.result(), Some(&Some(vec![Ok(()); 300])));
}

#[test]
fn every_waiting_item_of_a_stream_comes_before_the_deadline() {
    let (sender, receiver) = unbounded();
    let mut interpreter = started(Sig::from_stream(receiver).until(sleep(ms(100))));
    (0..20).for_each(|n| sender.unbounded_send(n).unwrap());
    assert!(ends_within(100, 200, &mut interpreter));
    assert_eq!(Vec::from_iter(interpreter.emissions()), Vec::from_iter(0..20));
}

#[test]
fn every_waiting_send_comes_before_the_deadline() {
    let source = Source::new();
    let mut interpreter = started(source.occurrences().until(sleep(ms(100))));
    (0..20).for_each(|n| source.send(n));
    interpreter.advance(ms(200)).unwrap();
    assert_eq!(Vec::from_iter(interpreter.emissions()), Vec::from_iter(0..20));
}

#[test]
fn an_item_that_is_first_awaited_while_catching_up_comes_before_the_next_deadline() {
    let (wait, arrive) = stream_item();
    let mut interpreter = started(wait_for::<(), _>(async {
        sleep(ms(10)).await;
        timeout(ms(100), wait).await
    }));
    arrive();
    assert!(ends_within(10, 200, &mut interpreter));
    assert_eq!(interpreter.result(), Some(&Some(())));
}

#[test]
fn a_waiting_write_restarts_a_debounce_that_is_overdue() {
    let query = Var::new("ru");
    let mut interpreter = started(query.signal().debounce(ms(100)));
    query.set("rust");
    interpreter.advance(ms(500)).unwrap();
    assert_eq!(Vec::from_iter(interpreter.emissions()), ["rust"]);
}

#[test]
fn input_that_the_host_dates_after_a_deadline_comes_after_it() {
    let click = Source::new();
    let mut interpreter = started(wait_for::<(), _>(timeout(ms(100), click.next())));
    interpreter.feed(ms(200), |instant| instant.fire(&click, ())).unwrap();
    assert_eq!(interpreter.result(), Some(&None));
}

#[test]
fn a_ticker_that_is_always_overdue_can_be_stopped() {
    let stopped = ARRIVALS.map(|arrival| {
        let (stop, arrive) = arrival();
        let mut interpreter = started(ticks().until(stop));
        assert!(!ends_within(5, 600_000, &mut interpreter));
        arrive();
        ends_within(1_000, 600_000, &mut interpreter)
    });
    assert_eq!(stopped, [true; 4]);
}

#[test]
fn lateness_neither_moves_a_tick_nor_turns_the_clock_back() {
    let note = Source::new();
    let notes = note.occurrences().map(|()| (false, now().as_millis()));
    let mut interpreter = started(ticks().map(|time| (true, time)).merge(notes));
    for time in [35, 36, 70, 100] {
        note.send(());
        interpreter.advance(ms(time)).unwrap();
    }
    let seen = Vec::from_iter(interpreter.emissions());
    let ticks = seen.iter().filter(|(is_tick, _)| *is_tick).map(|&(_, time)| time);
    assert_eq!(Vec::from_iter(ticks), Vec::from_iter((10..=100).step_by(10)));
    assert!(seen.len() == 14 && seen.is_sorted_by_key(|&(_, time)| time), "{seen:?}");
}

/// Waits that always have more to do, and that panic instead of hanging the test.
fn floods() -> [React<()>; 2] {
    let mut turns = (0..1_000_000).chain(std::iter::from_fn(|| panic!("the flood never let up")));
    let endless = Sig::from_stream(futures::stream::iter(turns.clone()));
    let restless = poll_fn(move |cx| {
        turns.next();
        cx.waker().wake_by_ref();
        Poll::Pending
    });
    [endless.result(), React::new(restless)]
}

#[test]
fn a_flood_does_not_keep_an_advance_from_its_deadlines() {
    for flood in floods() {
        let mut interpreter = Interpreter::new(ticks().until(flood));
        interpreter.advance(ms(0)).unwrap();
        interpreter.advance(ms(30)).unwrap();
        assert_eq!(Vec::from_iter(interpreter.emissions()), [10, 20, 30]);
    }
}

#[test]
fn a_flood_does_not_keep_steps_from_a_deadline() {
    for flood in floods() {
        let mut interpreter = Interpreter::react(timeout(ms(100), flood));
        interpreter.step(ms(0)).unwrap();
        assert!(ends_within(100_000, 200, &mut interpreter));
    }
}

#[test]
fn a_send_and_a_write_before_every_step_do_not_starve_a_deadline() {
    let (source, var) = (Source::new(), Var::new(0));
    let mut interpreter = started(source.occurrences().merge(&var).until(sleep(ms(100))));
    assert!((0..100_000).any(|n| {
        source.send(n);
        var.set(n);
        ends_within(1, 200, &mut interpreter)
    }));
}
