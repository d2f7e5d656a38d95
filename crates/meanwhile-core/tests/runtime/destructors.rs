//! A destructor may read, write and send at any time.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use meanwhile_core::*;

use crate::probes::{Counter, ms};

/// Runs a closure when its last clone is dropped. It is equal only to its clones.
#[derive(Clone)]
pub(crate) struct Guard(Rc<Action>);

struct Action(Box<dyn Fn()>);

impl Drop for Action {
    fn drop(&mut self) {
        self.0();
    }
}

impl PartialEq for Guard {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

pub(crate) fn on_drop(action: impl Fn() + 'static) -> Guard {
    Guard(Rc::new(Action(Box::new(action))))
}

/// Emits once, and keeps `guard` until it is dropped.
pub(crate) fn holding(guard: Guard) -> Sig<()> {
    always(()).map(move |()| _ = &guard)
}

/// Makes guards whose destructors read, write and send, and also use the thing that holds them.
#[derive(Clone, Default)]
struct Meddler(Rc<Meddling>);

#[derive(Default)]
struct Meddling {
    made: Cell<usize>,
    dropped: Var<usize>,
    farewell: Source<()>,
    use_holder: RefCell<Option<Rc<dyn Fn()>>>,
    uses: Counter,
}

impl Meddler {
    fn guard(&self) -> Guard {
        self.0.made.update(|n| n + 1);
        let meddling = self.0.clone();
        on_drop(move || {
            meddling.dropped.update(|n| *n += 1);
            meddling.farewell.send(());
            let use_holder = meddling.use_holder.borrow().clone();
            if let Some(use_holder) = use_holder {
                meddling.uses.add();
                use_holder();
            }
        })
    }

    /// Two guards at once on each frame.
    fn pairs(&self) -> Sig<Guard> {
        let meddler = self.clone();
        Sig::new(async move |out| {
            loop {
                frame().await;
                out.emit(meddler.guard()).await;
                out.emit(meddler.guard()).await;
            }
        })
    }

    /// Has every destructor from now on call `action` with `holder`.
    fn using<H: Clone + 'static>(&self, holder: &H, action: impl Fn(&H) + 'static) {
        let holder = holder.clone();
        self.0.use_holder.replace(Some(Rc::new(move || action(&holder))));
    }
}

/// Checks that every guard that `test` makes is dropped, and that its write and send arrive.
#[track_caller]
fn meddling(test: impl FnOnce(&Meddler)) {
    let meddler = Meddler::default();
    let Meddling { made, dropped, farewell, use_holder, uses } = &*meddler.0;
    let mut listener = Driver::new(farewell.occurrences().until(dropped.signal().result()));
    test(&meddler);
    assert!(use_holder.take().is_none() || uses.take() > 0, "no destructor met its holder");
    let heard = listener.settle().emissions().len();
    assert_eq!((heard, dropped.get()), (made.get(), made.get()));
}

#[test]
fn a_form_s_destructor_reads_its_own_shared_signal() {
    meddling(|meddler| {
        let shared = meddler.pairs().share();
        meddler.using(&shared, |shared| drop((shared.form(), shared.signal())));
        assert_eq!(Driver::new(shared.map(drop)).frame().frame().frame().emissions().len(), 6);
    });
}

#[test]
fn a_form_s_destructor_reads_its_own_derived_value() {
    meddling(|meddler| {
        let maker = meddler.clone();
        let derived = derive(&elapsed().share(), move |_| maker.guard());
        meddler.using(&derived, |derived| drop(derived.form()));
        assert_eq!(Driver::new(derived.map(drop)).frame().frame().emissions().len(), 3);
    });
}

#[test]
fn a_form_s_destructor_reads_its_own_forkable() {
    meddling(|meddler| {
        let maker = meddler.clone();
        let forkable = Forkable::new(move || maker.pairs());
        meddler.using(&forkable, |own| drop((own.form(), own.moments(), own.log_size())));
        assert_eq!(Driver::new(forkable.signal().map(drop)).frame().frame().emissions().len(), 4);
    });
}

#[test]
fn the_destructors_in_a_shared_computation_read_it_as_it_ends() {
    meddling(|meddler| {
        let (held, result) = (holding(meddler.guard()), meddler.guard());
        let shared = held.until(frame()).map_result(|_| result).share();
        meddler.using(&shared, |shared| drop((shared.form(), shared.signal())));
        assert!(Driver::new(shared).frame().is_done());
    });
}

#[test]
fn the_destructors_of_a_result_and_of_unread_emissions_write_and_send() {
    meddling(|meddler| {
        let result = meddler.guard();
        assert!(Driver::new(emit(meddler.guard()).map_result(|()| result)).is_done());
    });
}

#[test]
fn an_old_value_s_destructor_reads_its_own_variable() {
    meddling(|meddler| {
        let var = Var::new(meddler.guard());
        meddler.using(&var, |var| drop(var.get()));
        var.set(meddler.guard());
        let mut driver = Driver::new(var.map(drop));
        var.set(meddler.guard());
        var.update(|value| *value = meddler.guard());
        driver.feed(|instant| instant.set(&var, meddler.guard()));
        assert_eq!(driver.emissions().len(), 3);
    });
}

#[test]
fn a_value_s_destructor_reads_its_variable_when_a_program_overwrites_it() {
    meddling(|meddler| {
        let var = Var::new(meddler.guard());
        meddler.using(&var, |var| drop(var.get()));
        let written = var.clone();
        let writes = meddler.pairs().for_each(move |guard| written.set(guard));
        assert_eq!(Driver::new(var.map(drop).until(writes)).frame().frame().emissions().len(), 3);
    });
}

#[test]
fn an_old_value_s_destructor_writes_its_own_variable() {
    for has_reader in [false, true] {
        let var = Var::new((0, None));
        let own = var.clone();
        var.set((1, Some(on_drop(move || own.update(|(n, _)| *n += 10)))));
        let mut driver = Driver::new(if has_reader { var.map(drop) } else { always(()) });
        var.set((2, None));
        driver.settle();
        assert_eq!(var.get().0, 12, "with a reader: {has_reader}");
    }
}

#[test]
fn an_occurrence_s_destructor_sends_on_its_own_source() {
    meddling(|meddler| {
        let source = Source::new();
        meddler.using(&source, |source| source.send(None));
        source.send(Some(meddler.guard()));
        let mut driver = Driver::new(source.occurrences().map(|guard| guard.is_some()));
        source.send(Some(meddler.guard()));
        driver.fire(&source, Some(meddler.guard())).fire(&source, None);
        let heard = driver.emissions();
        assert_eq!((heard.iter().filter(|&&guard| guard).count(), heard.len()), (2, 5));
    });
}

#[test]
fn the_destructor_of_a_stream_s_item_uses_its_own_source() {
    meddling(|meddler| {
        let source = Source::from_stream(futures::stream::iter([(); 3].map(|()| meddler.guard())));
        meddler.using(&source, |source| drop((source.next(), source.subscribe(1))));
        assert_eq!(Driver::new(source.occurrences().map(drop)).emissions().len(), 3);
    });
}

/// A subscription with room for two, and the program that it keeps occurrences in.
fn subscribed<T: Clone + 'static>(
    source: &Source<T>,
) -> (Rc<Subscription<T>>, Driver<Rc<Subscription<T>>>) {
    let source = source.clone();
    let mut driver = Driver::new(always(()).map(move |()| Rc::new(source.subscribe(2))));
    (driver.emissions().remove(0), driver)
}

#[test]
fn the_destructor_of_what_overflows_a_subscription_reads_it() {
    meddling(|meddler| {
        let source = Source::new();
        let (kept, mut driver) = subscribed(&source);
        meddler.using(&kept, |kept| drop(kept.try_next()));
        for _ in 0..4 {
            driver.fire(&source, meddler.guard());
            source.send(meddler.guard());
        }
    });
}

#[test]
fn the_destructors_in_a_dropped_subscription_use_its_source() {
    meddling(|meddler| {
        let source = Source::new();
        let (kept, mut driver) = subscribed(&source);
        driver.fire(&source, Some(meddler.guard())).fire(&source, None);
        meddler.using(&source, |source| {
            source.send(None);
            drop(source.subscribe(1));
        });
        drop((kept, driver));
    });
}

#[test]
fn the_destructors_of_a_keyed_list_s_data_items_and_forms_read_the_list() {
    meddling(|meddler| {
        let (data, maker) = (Var::new(vec![(0, meddler.guard())]), meddler.clone());
        let item = move |_, _| holding(maker.guard()).zip(maker.pairs());
        let list = keyed_list(&data, |&(key, _)| key, item).share();
        meddler
            .using(&(list.clone(), data.clone()), |(list, data)| drop((list.form(), data.get())));
        let mut driver = Driver::new(list.map(|list| list.len()));
        for keys in [&[0, 1][..], &[1], &[]] {
            data.set(keys.iter().map(|&key| (key, meddler.guard())).collect());
            assert_eq!(driver.frame().emissions().last(), Some(&keys.len()));
        }
    });
}

#[test]
fn the_destructors_of_a_dynamic_list_s_items_read_the_list() {
    meddling(|meddler| {
        let list = dyn_list(meddler.pairs().map(|guard| always(guard).until(sleep(ms(1))))).share();
        meddler.using(&list, |list| drop(list.form()));
        let mut driver = Driver::new(list.map(|list| list.len()));
        assert_eq!(driver.frame().advance(ms(1)).frame().emissions(), [0, 2, 0, 2]);
    });
}

#[test]
fn the_destructors_of_a_branch_read_the_switch_that_drops_it() {
    meddling(|meddler| {
        let shared = meddler.pairs().map(|guard| holding(guard).share()).switch().share();
        meddler.using(&shared, |shared| _ = shared.form());
        assert_eq!(Driver::new(shared).frame().frame().emissions().len(), 2);
    });
}

/// Keeps guards in a computation, a shared signal's forms, a variable and a list.
fn full_of_guards(meddler: &Meddler) -> Sig<()> {
    let (shared, var) = (meddler.pairs().share(), Var::new(meddler.guard()));
    let list = dyn_list(meddler.pairs().map(always));
    combine((holding(meddler.guard()), shared, var, list)).map(drop)
}

#[test]
fn destructors_write_and_send_when_their_program_is_dropped() {
    meddling(|meddler| assert!(!Driver::new(full_of_guards(meddler)).frame().is_done()));
}

#[test]
fn destructors_write_and_send_when_their_program_is_dropped_by_another() {
    meddling(|meddler| {
        let mut inner = Driver::new(full_of_guards(meddler));
        inner.frame();
        assert!(Driver::react(async move { drop(inner) }).is_done());
    });
}

#[test]
fn destructors_write_and_send_when_their_program_fails() {
    meddling(|meddler| {
        let runaway = wait_for(frame()).and_then(|_| repeat(|| async {})).result();
        let mut interpreter = Interpreter::new(full_of_guards(meddler).until(runaway))
            .with_limits(Limits::default().with_turns(100));
        let outcome = interpreter.feed(ms(1), |instant| instant.frame());
        assert!(matches!(outcome, Err(ProgramError::Runaway { .. })));
    });
}

#[test]
fn destructors_write_and_send_when_their_program_panics() {
    meddling(|meddler| {
        let panicking = React::new(sleep(ms(1))).map(|()| panic!("on purpose"));
        let mut driver = Driver::new(full_of_guards(meddler).until(panicking));
        driver.frame();
        assert!(catch_unwind(AssertUnwindSafe(|| _ = driver.advance(ms(1)))).is_err());
    });
}

#[test]
fn a_destructor_reads_the_shared_signal_that_is_panicking() {
    meddling(|meddler| {
        let guard = meddler.guard();
        let shared = Sig::new(async move |out| {
            let _guard = guard;
            out.emit(1).await;
            frame().await;
            panic!("on purpose");
        });
        let shared: Shared<u8> = shared.share();
        meddler.using(&shared, |shared| drop((shared.form(), shared.signal())));
        let mut driver = Driver::new(shared);
        assert!(catch_unwind(AssertUnwindSafe(|| _ = driver.frame())).is_err());
    });
}
