//! A host's waker may run or drop its program on the spot.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Wake;
use std::time::Duration;

use meanwhile_core::*;

thread_local! {
    static ON_WAKE: RefCell<Option<Box<dyn Fn()>>> = const { RefCell::new(None) };
}

struct OnTheSpot;

impl Wake for OnTheSpot {
    fn wake(self: Arc<Self>) {
        ON_WAKE.with_borrow(|action| action.as_ref().unwrap()());
    }
}

type Host<A, R> = Rc<RefCell<Option<Interpreter<A, R>>>>;

/// Starts `program`, with a waker that calls `on_wake` unless the program is in use.
fn hosted<A, R>(program: Sig<A, R>, on_wake: fn(&mut Option<Interpreter<A, R>>)) -> Host<A, R> {
    let mut interpreter = Interpreter::new(program);
    interpreter.advance(Duration::ZERO).unwrap();
    interpreter.set_waker(Arc::new(OnTheSpot).into());
    let host = Rc::new(RefCell::new(Some(interpreter)));
    let weak = Rc::downgrade(&host);
    ON_WAKE.set(Some(Box::new(move || {
        if let Some(host) = weak.upgrade()
            && let Ok(mut interpreter) = host.try_borrow_mut()
        {
            on_wake(&mut interpreter);
        }
    })));
    host
}

fn advance<A, R>(interpreter: &mut Option<Interpreter<A, R>>) {
    interpreter.as_mut().unwrap().advance(Duration::ZERO).unwrap();
}

#[test]
fn a_program_that_its_waker_runs_can_stop_reading_the_variable_that_woke_it() {
    let n = Var::new(1);
    let host = hosted(wait_for::<(), _>(n.signal().find(|&n| n == 2)), advance);
    n.set(2);
    assert_eq!(host.take().unwrap().result(), Some(&Some(2)));
}

#[test]
fn a_program_that_its_waker_runs_sees_another_programs_write_in_all_its_readers_at_once() {
    let n = Var::new(1);
    let host = hosted(n.signal().zip(&n), advance);
    Driver::react(async move { n.set(2) });
    assert_eq!(host.take().unwrap().emissions().collect::<Vec<_>>(), [(1, 1), (2, 2)]);
}

#[test]
fn a_waker_can_drop_the_program_that_a_write_has_woken() {
    let n = Var::new(1);
    let host = hosted(n.signal(), |interpreter| *interpreter = None);
    n.set(2);
    assert!(host.borrow().is_none());
    assert_eq!(n.get(), 2);
}
