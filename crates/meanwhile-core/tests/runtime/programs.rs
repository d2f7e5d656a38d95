//! No program depends on another one being run.

use std::cell::Cell;
use std::rc::Rc;

use futures::channel::{mpsc::unbounded, oneshot};
use meanwhile_core::*;

use crate::probes::{Counter, ms, tally};

/// Starts two programs that read `shared`, and gives the one at `live` and the one to leave stalled.
fn readers<A: Clone>(shared: &Shared<A>, live: usize) -> (Driver<A>, Driver<A>) {
    let mut drivers = [shared, shared].map(Driver::new);
    drivers.rotate_left(live);
    drivers.into()
}

pub(crate) fn count<A>(events: Sig<A>) -> Shared<u32> {
    tally(events).share()
}

pub(crate) fn ticker() -> Shared<u32> {
    count(repeat(|| sleep(ms(10))))
}

/// A program that does `action` in its first instant, and is not run again.
fn stalled_after(action: impl FnOnce() + 'static, var: &Var<u32>) -> Interpreter<u32> {
    let mut action = Some(action);
    let mut interpreter = Interpreter::new(var.map(move |n| {
        if let Some(action) = action.take() {
            action();
        }
        n
    }));
    assert_eq!((interpreter.step(ms(0)), interpreter.next_emission()), (Ok(true), Some(0)));
    interpreter
}

#[test]
fn a_write_reaches_a_program_whichever_other_has_stalled() {
    for live in [0, 1] {
        let var = Var::new(0);
        let (mut live, _stalled) = readers(var.shared(), live);
        for n in 1..4 {
            var.set(n);
            live.settle();
        }
        assert_eq!(live.emissions(), [0, 1, 2, 3]);
    }
}

#[test]
fn a_derived_value_follows_a_write_whichever_program_has_stalled_and_is_computed_once() {
    for live in [0, 1] {
        let (var, computed) = (Var::new(1), Counter::default());
        let counter = computed.clone();
        let doubled = derive(&var, move |n| (counter.add(), n * 2).1);
        let (mut live, mut stalled) = readers(&derive(&doubled, |n| n + 1), live);
        var.set(2);
        assert_eq!(live.settle().emissions(), [3, 5]);
        assert_eq!((stalled.settle().emissions(), computed.take()), (vec![3, 5], 2));
    }
}

#[test]
fn a_variable_and_what_a_stalled_program_derived_from_it_change_together() {
    let var = Var::new(1);
    let doubled = derive(&var, |n| n * 2);
    let _stalled = Driver::new(&doubled);
    let mut live = Driver::new(var.signal().zip(&doubled));
    var.set(2);
    assert_eq!(live.settle().emissions(), [(1, 2), (2, 4)]);
}

#[test]
fn a_program_that_missed_several_changes_sees_only_the_latest() {
    for live in [0, 1] {
        let var = Var::new(0);
        let (mut live, mut stalled) = readers(var.shared(), live);
        for _ in 0..3 {
            var.update(|n| *n += 1);
            live.settle();
        }
        assert_eq!(stalled.settle().emissions(), [0, 3]);
    }
}

#[test]
fn a_write_is_seen_though_the_writer_stalls_at_once() {
    let var = Var::new(0);
    let (mut reader, written) = (Driver::new(&var), var.clone());
    let _writer = stalled_after(move || written.set(1), &var);
    assert_eq!(reader.settle().emissions(), [0, 1]);
}

#[test]
fn sends_are_heard_though_the_sender_stalls_at_once() {
    let source = Source::new();
    let mut listener = Driver::new(source.occurrences());
    let _sender = stalled_after(move || (1..4).for_each(|n| source.send(n)), &Var::new(0));
    assert_eq!(listener.settle().emissions(), [1, 2, 3]);
}

fn gets_on_each_frame(var: &Var<u32>) -> Driver<u32> {
    let var = var.clone();
    Driver::new(repeat(frame).map(move |_| var.get()))
}

#[test]
fn get_sees_a_write_though_the_only_reader_has_stalled() {
    let var = Var::new(0);
    let (_stalled, mut getter) = (Driver::new(&var), gets_on_each_frame(&var));
    var.set(1);
    assert_eq!(getter.frame().emissions(), [1]);
}

#[test]
fn get_sees_a_write_though_the_writer_has_stalled() {
    let var = Var::new(0);
    let (mut getter, written) = (gets_on_each_frame(&var), var.clone());
    let _writer = stalled_after(move || written.set(1), &var);
    assert_eq!(getter.frame().emissions(), [1]);
}

#[test]
fn a_stalled_writer_does_not_undo_a_later_write_when_it_comes_back() {
    let var = Var::new(0);
    let (mut reader, written) = (Driver::new(&var), var.clone());
    let writer = stalled_after(move || written.set(1), &var);
    var.set(2);
    assert_eq!(reader.settle().emissions().last(), Some(&2));
    assert_eq!((Driver::from(writer).emissions(), var.get()), (vec![2], 2));
}

#[test]
fn a_shared_ticker_goes_on_whichever_program_has_stalled() {
    for live in [0, 1] {
        let (mut live, mut stalled) = readers(&count(repeat(|| sleep(ms(10)))), live);
        assert_eq!(live.advance(ms(30)).emissions(), [0, 1, 2, 3]);
        assert_eq!(stalled.advance(ms(30)).emissions(), [0, 3]);
    }
}

#[test]
fn a_shared_ticker_is_not_doubled_when_both_programs_run() {
    for leader in [0, 1] {
        let (mut leader, mut follower) = readers(&count(repeat(|| sleep(ms(10)))), leader);
        for _ in 0..10 {
            leader.advance(ms(5));
            follower.advance(ms(5));
        }
        let expected = Vec::from_iter(0..=5);
        assert_eq!([leader.settle().emissions(), follower.emissions()], [&expected[..]; 2]);
    }
}

#[test]
fn a_shared_animation_goes_on_whichever_program_has_stalled() {
    for live in [0, 1] {
        let (mut live, _stalled) = readers(&count(repeat(frame)), live);
        assert!(live.requests().wants_frame());
        assert_eq!(live.play(ms(50)).emissions(), [0, 1, 2, 3]);
    }
}

#[test]
fn a_shared_animation_keeps_its_speed_when_both_programs_draw() {
    for leader in [0, 1] {
        let age = elapsed().share();
        let (mut leader, mut follower) = readers(&age, leader);
        for _ in 0..5 {
            leader.advance(ms(16)).frame();
            follower.advance(ms(16)).frame();
        }
        assert_eq!(age.form(), Some(ms(80)));
    }
}

#[test]
fn a_shared_signal_hears_each_send_once_whichever_program_has_stalled() {
    for live in [0, 1] {
        let source = Source::new();
        let (mut live, mut stalled) = readers(&count(source.occurrences()), live);
        source.send(());
        source.send(());
        assert_eq!(live.settle().emissions(), [0, 1, 2]);
        assert_eq!(stalled.settle().emissions(), [0, 2]);
        assert_eq!(live.settle().emissions(), []);
    }
}

#[test]
fn a_shared_foreign_future_ends_whichever_program_has_stalled() {
    for live in [0, 1] {
        let (sender, reply) = oneshot::channel();
        let (mut live, mut stalled) = readers(&wait_for(reply).and_then(always).share(), live);
        sender.send(7).unwrap();
        assert_eq!(live.settle().emissions(), [Ok(7)]);
        assert_eq!(stalled.settle().emissions(), [Ok(7)]);
    }
}

#[test]
fn a_shared_stream_is_pulled_whichever_program_has_stalled() {
    for live in [0, 1] {
        let (sender, items) = unbounded();
        let (mut live, _stalled) = readers(&Sig::from_stream(items).share(), live);
        (1..4).for_each(|n| sender.unbounded_send(n).unwrap());
        assert_eq!(live.settle().emissions(), [1, 2, 3]);
    }
}

#[test]
fn a_source_made_from_a_stream_is_pulled_whichever_program_has_stalled() {
    for live in [0, 1] {
        let (sender, items) = unbounded();
        let source = Source::from_stream(items);
        let mut drivers = [(); 2].map(|()| Driver::new(source.occurrences()));
        (1..4).for_each(|n| sender.unbounded_send(n).unwrap());
        assert_eq!(drivers[live].settle().emissions(), [1, 2, 3]);
    }
}

#[test]
fn a_shared_signal_hears_input_only_from_the_host_that_started_it() {
    let click = Source::new();
    let (mut starter, mut other) = readers(&count(click.occurrences()), 0);
    assert_eq!(other.fire(&click, ()).emissions(), [0]);
    assert_eq!(starter.fire(&click, ()).emissions(), [0, 1]);
    assert_eq!(other.settle().emissions(), [1]);
}

#[test]
fn a_recorded_future_ends_for_a_fork_or_its_original_whichever_has_stalled() {
    for live in [0, 1] {
        let (sender, reply) = oneshot::channel();
        let reply = Rc::new(Cell::new(Some(reply)));
        let original = Forkable::new(move || {
            let reply = reply.clone();
            wait_for(recorded(async move { reply.take().unwrap().await })).and_then(always)
        });
        let mut drivers = [Driver::new(&original), Driver::new(original.fork().unwrap())];
        sender.send(7).unwrap();
        assert_eq!(drivers[live].settle().emissions(), [Ok(7)]);
        assert_eq!(drivers[1 - live].settle().emissions(), [Ok(7)]);
    }
}

#[test]
fn a_paused_shared_ticker_stays_paused_when_another_program_reads_it() {
    let ticks = ticker();
    let mut starter = Driver::new(ticks.signal().at_speed(always(0.0)));
    let mut reader = Driver::new(&ticks);
    for _ in 0..10 {
        starter.advance(ms(10));
        reader.advance(ms(10));
    }
    assert_eq!(starter.settle().emissions(), [0]);
}

#[test]
fn a_second_program_derives_from_a_signal_and_from_its_scaled_copy() {
    let ticks = ticker();
    let scaled = ticks.signal().at_speed(always(1.0)).share();
    let mut starter = Driver::new(&scaled);
    let mut reader = Driver::new(derive((&ticks, &scaled), |both| both));
    starter.advance(ms(10));
    assert_eq!(reader.advance(ms(10)).emissions(), [(0, 0), (1, 1)]);
}
