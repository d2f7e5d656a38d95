//! Programs and hosts that go wrong.

use std::panic::{AssertUnwindSafe, catch_unwind};

use meanwhile_core::*;

use crate::probes::{Drops, ms};

fn failure<A, R>(program: Sig<A, R>) -> ProgramError {
    let limits = Limits::default().with_turns(1_000).with_rounds(100);
    let mut interpreter = Interpreter::new(program).with_limits(limits);
    let error = interpreter.advance(ms(1)).unwrap_err();
    assert!(interpreter.is_done() && interpreter.result().is_none());
    error
}

/// The program must be made on the line of the call.
#[track_caller]
fn runs_away<A, R>(program: Sig<A, R>) {
    let error = failure(program);
    let ProgramError::Runaway { origin, limit: 1_000, .. } = error else { panic!("{error}") };
    assert_eq!((origin.file(), origin.line()), (file!(), std::panic::Location::caller().line()));
    assert!(error.to_string().contains("without waiting"));
    assert_eq!(format!("{error:?}"), error.to_string());
}

fn flood(send: fn(Source<u32>)) -> Sig<()> {
    Sig::new(async move |_| send(Source::new()))
}

async fn babble(out: &Emitter<u8>) {
    loop {
        out.emit(0).await;
    }
}

#[test]
fn a_loop_that_never_waits_is_an_error_that_says_where() {
    runs_away(repeat(|| async {}));
    runs_away(dyn_list(spawn(|| always(1))));
    runs_away(Sig::new(babble));
    runs_away(Sig::new(babble).filter(|_| false).zip(always(1)));
    runs_away(Sig::new(babble).share().signal());
    runs_away(Sig::new(async |out| both(babble(out), frame()).await));
    runs_away(flood(|source| (0..2_000).for_each(|n| source.send(n))));
    runs_away(repeat(|| race(repeat(|| async {}).result(), async {})));
}

#[test]
fn endless_binds_are_an_error_whether_or_not_they_emit() {
    fn silent() -> React<()> {
        React::done(()).and_then(|()| silent())
    }
    fn loud() -> Sig<u8> {
        emit(0).and_then(|()| loud())
    }
    for error in [failure(wait_for::<(), _>(silent())), failure(loud())] {
        assert!(
            matches!(error, ProgramError::Runaway { origin, .. } if origin.file() == file!()),
            "{error}"
        );
    }
}

#[test]
#[should_panic = "more than 2000000 times without waiting"]
fn the_default_limit_stops_a_loop_too() {
    Driver::new(repeat(|| async {}));
}

#[test]
fn the_limit_is_for_one_loop_in_one_instant() {
    let burst = || {
        Sig::new(async |out| {
            loop {
                for n in 0..1_000 {
                    out.emit(n).await;
                }
                sleep(ms(1)).await;
            }
        })
    };
    let interpreter =
        Interpreter::new(burst().merge(burst())).with_limits(Limits::default().with_turns(1_000));
    assert_eq!(Driver::from(interpreter).advance(ms(4)).emissions().len(), 10_000);
}

#[test]
fn feedback_that_never_settles_is_an_error_that_names_each_place() {
    let (count, ping) = (Var::new(0), Source::new());
    let (written, sent, first_line) = (count.clone(), ping.clone(), line!() + 1);
    let send = count.signal().for_each(move |n| sent.send(n));
    let write = ping.occurrences().for_each(move |n| written.set(n + 1));
    let error = failure(wait_for::<(), _>(both(send, write)));
    let ProgramError::Unsettled { origins, limit: 100, .. } = &error else { panic!("{error}") };
    let mut lines: Vec<_> = origins.iter().map(|origin| origin.line()).collect();
    lines.sort();
    assert_eq!(lines, [first_line, first_line + 1]);
    assert!(error.to_string().contains(&format!("misuse.rs:{first_line}")));

    assert!(matches!(failure(repeat(|| sleep(ms(0)))), ProgramError::Unsettled { .. }));
}

#[test]
fn a_shared_signal_that_reads_itself_is_an_error() {
    for delay in [false, true] {
        let slot = Var::new(None::<Shared<u8>>);
        let back = slot.clone();
        let inner = Sig::new(async move |out| {
            if delay {
                sleep(ms(1)).await;
            }
            out.run(back.get().unwrap()).await;
        });
        let outer = inner.share().map(|n| n + 1).share();
        slot.set(Some(outer.clone()));
        assert!(matches!(failure(outer.signal()), ProgramError::Cycle { .. }));
        slot.set(None);
    }
}

#[test]
fn time_running_backwards_is_refused_and_harms_nothing() {
    let mut interpreter = Interpreter::new(wait_for::<(), _>(sleep(ms(9))));
    interpreter.advance(ms(5)).unwrap();
    assert!(matches!(interpreter.advance(ms(4)), Err(ProgramError::TimeReversed { .. })));
    interpreter.advance(ms(9)).unwrap();
    assert_eq!(interpreter.result(), Some(&()));
}

#[test]
fn polling_outside_a_runtime_says_so() {
    let waits: [fn() -> React<()>; 5] = [
        || React::new(Source::new().next()),
        || React::new(sleep(ms(1))),
        || React::new(frame()).map(drop),
        || first(async {}, async {}).map(drop),
        || Var::new(0).signal().result(),
    ];
    for wait in waits {
        let panic = catch_unwind(|| futures::executor::block_on(wait())).unwrap_err();
        assert!(panic.downcast_ref::<&str>().unwrap().contains("outside a Meanwhile runtime"));
    }
}

#[test]
fn a_panic_drops_everything_in_order_and_the_thread_runs_on() {
    let (boom, drops) = (Source::new(), Drops::default());
    let (wait, log) = (boom.next(), drops.clone());
    let mut driver = Driver::react(provide(1_u8, async move {
        let _outer = log.note("outer");
        let (inner, sibling) = (log.note("inner"), log.note("sibling"));
        let failing = React::new(async move {
            let _inner = inner;
            wait.await;
            panic!("on purpose");
        });
        let waiting = async move {
            let _sibling = sibling;
            sleep(ms(1)).await;
        };
        first::<(), _>(failing.share(), waiting).await.0.await;
    }));
    assert!(catch_unwind(AssertUnwindSafe(|| driver.fire(&boom, ()).now())).is_err());
    assert_eq!(drops.take(), ["inner", "sibling", "outer"]);
    assert_eq!((driver.advance(ms(5)).requests().deadline(), provided::<u8>()), (None, None));

    assert_eq!(Driver::react(boom.next()).fire(&boom, ()).result(), Some(&()));
    assert!(catch_unwind(now).is_err(), "the thread is outside any program again");
}

#[test]
fn a_program_left_in_a_thread_local_is_dropped_with_its_thread() {
    thread_local! {
        static LEFT: std::cell::Cell<Option<Driver<(u8, u8), ()>>> = const { std::cell::Cell::new(None) };
    }
    let thread = std::thread::spawn(|| {
        // Registered before the runtime's own thread-locals, and so destroyed after them.
        LEFT.set(None);
        let program =
            Source::new().occurrences().share().signal().zip(Var::new(1)).until(sleep(ms(1)));
        LEFT.set(Some(Driver::new(program.map_result(drop).provide(0))));
    });
    assert!(thread.join().is_ok());
}

#[test]
fn computations_are_unpin_and_streams_and_futures() {
    fn future<F: Future + Unpin + 'static>() {}
    fn stream<S: futures::Stream + Unpin + 'static>() {}
    fn error<E: std::error::Error + Send + Sync + 'static>() {}
    future::<React<std::marker::PhantomPinned>>();
    stream::<Sig<std::marker::PhantomPinned, std::marker::PhantomPinned>>();
    error::<ProgramError>();
    assert_eq!(format!("{:?}", React::done(())), "React { is_done: true }");
}
