//! Destructors of thread-locals may read, write and send. A panic in one aborts the process.

use std::any::Any;
use std::cell::RefCell;
use std::sync::mpsc;
use std::thread;

use futures::channel::oneshot;
use meanwhile_core::*;

use crate::destructors::{Guard, holding, on_drop};
use crate::probes::ms;
use crate::programs::{count, ticker};

thread_local! {
    static KEPT: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) };
}

/// Leaves what `keep` makes of a guard in a thread-local as the thread exits, and checks the guard's
/// write. Thread-locals are dropped in an order that depends on their first use, so it tries both.
fn exit_with<T: 'static>(keep: fn(Guard) -> T) {
    for is_used_first in [true, false] {
        let (report, reported) = mpsc::channel();
        let thread = thread::spawn(move || {
            if is_used_first {
                KEPT.take();
            }
            let (var, source) = (Var::new(1), Source::new());
            let (read, listener) = (var.clone(), Driver::new(source.occurrences()));
            let kept = keep(on_drop(move || {
                var.set(var.get() + 1);
                source.send(());
            }));
            let reporter = on_drop(move || _ = report.send(read.get()));
            KEPT.set(Some(Box::new((kept, listener, reporter))));
        });
        thread.join().unwrap();
        assert_eq!(reported.recv_timeout(ms(60_000)), Ok(2), "used first: {is_used_first}");
    }
}

#[test]
fn a_guard_in_a_program_writes_and_sends() {
    exit_with(|guard| Driver::new(holding(guard)));
}

#[test]
fn a_guard_outside_any_program_writes_and_sends() {
    exit_with(|guard| guard);
}

#[test]
fn a_guard_in_a_variable_or_in_its_waiting_write_writes_and_sends() {
    exit_with(|guard| Driver::new(Var::new(guard).map(drop)));
    exit_with(|guard| {
        let var = Var::new(None);
        let driver = Driver::new(var.map(drop));
        var.set(Some(guard));
        driver
    });
}

#[test]
fn a_guard_in_a_waiting_send_or_a_subscription_writes_and_sends() {
    exit_with(|guard| {
        let source = Source::new();
        let kept = (source.subscribe(1), Driver::new(source.occurrences()));
        source.send(guard);
        kept
    });
}

#[test]
fn a_guard_among_shared_signals_lists_timers_and_foreign_futures_writes_and_sends() {
    exit_with(|guard| {
        let (sender, reply) = oneshot::channel::<()>();
        let list = dyn_list(emit(holding(guard).share())).share();
        (Driver::new(list.signal().until(both(reply, both(sleep(ms(1)), frame())))), sender)
    });
}

#[test]
fn a_guard_in_a_forkable_with_a_copy_writes_and_sends() {
    exit_with(|guard| {
        let original = Forkable::new(move || holding(guard.clone()));
        let driver = Driver::new(History::new(original.clone()));
        (original.fork().unwrap(), driver)
    });
}

#[test]
fn a_guard_among_programs_that_share_signals_runs_another_that_reads_them() {
    for order in 0..3 {
        let (report, reported) = mpsc::channel();
        let thread = thread::spawn(move || {
            KEPT.take();
            let (var, source, ticks) = (Var::new(0), Source::new(), ticker());
            let sum = derive((&var, &ticks, &count(source.occurrences())), |(a, b, c)| a + b + c);
            let read = sum.clone();
            let guard = on_drop(move || {
                var.set(1);
                source.send(());
                _ = report.send(Driver::new(&read).advance(ms(20)).emissions());
            });
            let held = Driver::new(sum.signal().map(move |n| (&guard, n).1).at_speed(always(2.0)));
            let mut all = [held, Driver::new(&sum), Driver::new(&ticks)];
            all.rotate_left(order);
            KEPT.set(Some(Box::new(all)));
        });
        thread.join().unwrap();
        assert_ne!(reported.recv_timeout(ms(60_000)).unwrap(), [], "order {order}");
    }
}
