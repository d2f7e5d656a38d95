//! A fork is right or is an error, though the outside uses what the forkable made.

use std::cell::OnceCell;
use std::fmt::Debug;
use std::rc::Rc;

use meanwhile_core::*;

use crate::destructors::on_drop;
use crate::probes::{ms, tally};

/// Keeps the first thing that is put in it, which is the original's.
struct Escape<T>(Rc<OnceCell<T>>);

fn escape<T>() -> (Escape<T>, Escape<T>) {
    let cell = Rc::new(OnceCell::new());
    (Escape(cell.clone()), Escape(cell))
}

impl<T: Clone> Escape<T> {
    fn put(&self, value: &T) {
        self.0.get_or_init(|| value.clone());
    }

    fn get(&self) -> T {
        self.0.get().unwrap().clone()
    }
}

/// A fork may be refused, but must show what the original does.
#[track_caller]
pub(crate) fn assert_not_wrong<A: Clone + PartialEq + Debug>(original: &Forkable<A>) {
    assert!(original.form().is_some());
    if let Ok(copy) = original.fork() {
        Driver::new(&copy);
        assert_eq!(copy.form(), original.form(), "the copy, and the original");
    }
}

#[test]
fn forks_taken_while_an_escaped_variable_is_written_do_not_spoil_later_ones() {
    let (inside, outside) = escape();
    let original = Forkable::new(move || {
        let var = Var::new(0);
        inside.put(&var);
        let kept = var.clone();
        var.signal().scan(0, |sum, n| sum + n).filter(move |&sum| sum >= 10 && kept.get() > 0)
    });
    let mut driver = Driver::new(&original);
    outside.get().set(1);
    drop((original.fork(), original.fork()));
    driver.settle();
    outside.get().set(10);
    assert_eq!(driver.settle().emissions(), [11]);
    assert_not_wrong(&original);
}

#[test]
fn an_escaped_subscription_that_is_read_outside_never_forks_wrongly() {
    let (key, show, (inside, outside)) = (Source::new(), Source::new(), escape());
    let (keys, shows) = (key.clone(), show.clone());
    let original = Forkable::new(move || {
        let typed = Rc::new(keys.subscribe(8));
        inside.put(&typed);
        shows.occurrences().map(move |()| typed.try_next())
    });
    let mut driver = Driver::new(&original);
    driver.fire(&key, 'a').fire(&key, 'b');
    outside.get().try_next();
    driver.fire(&show, ());
    assert_not_wrong(&original);
}

#[test]
fn the_form_of_an_own_derived_value_that_only_the_outside_reads_never_forks_wrongly() {
    let (click, (inside, outside)) = (Source::new(), escape());
    let clicks = click.clone();
    let original = Forkable::new(move || {
        let double = derive(&Var::new(21), |n| 2 * n);
        inside.put(&double);
        clicks.occurrences().map(move |()| double.form())
    });
    let mut driver = Driver::new(&original);
    let _reader = Driver::new(outside.get());
    driver.fire(&click, ());
    assert_not_wrong(&original);
}

#[test]
fn a_moment_of_an_inner_forkable_that_comes_back_from_outside_is_known_to_a_copy() {
    let (click, jump, saved) = (Source::new(), Source::new(), Var::new(None));
    let (clicks, jumps, save) = (click.clone(), jump.clone(), saved.clone());
    let outer = Forkable::new(move || {
        let (step, clicks, jumps, save) =
            (Source::new(), clicks.clone(), jumps.clone(), save.clone());
        let steps = step.clone();
        let inner = Forkable::new(move || tally(steps.occurrences()));
        let (noted, run) = (inner.clone(), inner.signal().result());
        let stepping = clicks.occurrences().for_each(move |()| {
            save.set(Some(noted.moment()));
            step.send(());
        });
        let shown =
            jumps.occurrences().map(move |to| inner.rewind(to).map(|copy| copy.form()).ok());
        shown.during(both(run, stepping)).map_result(drop)
    });
    let mut driver = Driver::new(&outer);
    driver.fire(&click, ()).fire(&click, ()).fire(&jump, saved.get().unwrap());
    assert_eq!(outer.form(), Some(Some(Some(1))));
    assert_not_wrong(&outer);
}

/// It gives the outside a variable to write, and itself keeps only a reader.
fn publishing(
    show: impl Fn(Sig<u32>) -> Sig<u32> + 'static,
) -> (Forkable<u32>, Var<Option<Var<u32>>>) {
    let published = Var::new(None);
    let outside = published.clone();
    let forkable = Forkable::new(move || {
        let knob = Var::new(0);
        outside.set(Some(knob.clone()));
        show(knob.signal())
    });
    (forkable, published)
}

#[test]
fn it_forks_after_a_write_to_a_variable_that_it_published_and_only_reads() {
    let (original, published) = publishing(|knob| knob);
    let mut driver = Driver::new(&original);
    published.get().unwrap().set(7);
    driver.settle();
    assert_eq!(original.fork().unwrap().form(), Some(7));
}

#[test]
fn a_copy_has_the_value_of_a_variable_that_it_published_and_only_samples() {
    let click = Source::<()>::new();
    let clicks = click.clone();
    let (original, published) = publishing(move |knob| knob.index_by(clicks.occurrences()));
    let mut driver = Driver::new(&original);
    published.get().unwrap().set(7);
    driver.fire(&click, ());
    assert_eq!(original.fork().unwrap().form(), Some(7));
}

#[test]
fn a_copy_has_the_progress_that_a_recorded_future_wrote() {
    let original = Forkable::new(|| {
        let progress = Var::new(0);
        let shown = progress.signal();
        let job = recorded(async move {
            sleep(ms(1)).await;
            progress.set(100);
        });
        shown.merge(wait_for(job)).map_result(drop)
    });
    Driver::new(&original).advance(ms(5));
    assert_eq!(original.fork().unwrap().form(), Some(100));
}

#[test]
fn a_guard_that_a_recorded_future_owns_sends_once_in_a_copy() {
    let original = Forkable::new(|| {
        let done = Source::new();
        let finished = tally(done.occurrences());
        let guard = on_drop(move || done.send(()));
        let job = recorded(async move {
            let _guard = guard;
            sleep(ms(1)).await;
        });
        finished.merge(wait_for(job)).map_result(drop)
    });
    let mut driver = Driver::new(&original);
    assert_eq!(driver.advance(ms(5)).emissions(), [0, 1]);
    assert_not_wrong(&original);
}

/// Every call makes one at the same line.
fn new_source() -> Source<u8> {
    Source::new()
}

fn new_var() -> Var<u8> {
    Var::new(0)
}

#[test]
fn a_lazy_source_can_be_awaited_in_an_async_block() {
    let (inside, outside) = escape();
    let original = Forkable::react(move || {
        let lazy = inside.0.get_or_init(new_source).clone();
        async move { lazy.next().await }
    });
    Driver::new(&original).fire(&outside.get(), 1);
    assert_eq!(Driver::react(original.fork().unwrap()).result(), Some(&1));
}

#[test]
fn a_lazy_source_is_not_taken_for_the_next_that_is_made_at_its_line() {
    let (inside, outside) = escape();
    let original = Forkable::new(move || {
        let (lazy, local) = (inside.0.get_or_init(new_source).clone(), new_source());
        local.send(1);
        let heard = lazy.occurrences().map(|n| 10 * n).merge(local.occurrences());
        heard.scan(0, |sum, n| sum + n)
    });
    Driver::new(&original).fire(&outside.get(), 2);
    let copy = original.fork().unwrap();
    assert_eq!(copy.form(), Some(21));
    Driver::new(&copy).fire(&outside.get(), 3);
    assert_eq!(copy.fork().unwrap().form(), Some(51));
}

#[test]
fn a_lazy_source_that_is_not_used_at_once_can_be_anywhere_among_those_of_its_line() {
    for place in 0..3 {
        let (inside, outside) = escape();
        let original = Forkable::new(move || {
            let lazy = || inside.0.get_or_init(new_source).clone();
            let make = |nth| if nth == place { lazy() } else { new_source() };
            let mut locals = Vec::from_iter((0..3).map(make));
            let lazy = locals.remove(place);
            locals.iter().zip(1..).for_each(|(local, n)| local.send(n));
            let later = wait_for(sleep(ms(5))).and_then(move |()| lazy.occurrences());
            let heard = merge_all(locals.iter().map(Source::occurrences)).merge(later);
            heard.scan(0, |digits, n| 10 * digits + u32::from(n))
        });
        let mut driver = Driver::new(&original);
        let early = original.fork().unwrap();
        assert_eq!(early.fork().unwrap().form(), original.form());
        driver.advance(ms(5)).fire(&outside.get(), 7);
        Driver::new(&early).advance(ms(5)).fire(&outside.get(), 7);
        assert_eq!(original.form().unwrap() % 10, 7);
        for forkable in [&original, &early] {
            assert_eq!(forkable.fork().unwrap().form(), original.form());
        }
    }
}

/// Makes two variables after `before`, and shows them when the outside has written the first.
fn with_the_first_of_two_written(before: impl Fn() -> React<()> + 'static) -> Forkable<[u8; 2]> {
    let (inside, outside) = escape();
    let inside = Rc::new(inside);
    let original = Forkable::new(move || {
        let inside = inside.clone();
        let values = before().and_then(async move |()| {
            let vars = [new_var(), new_var()];
            inside.put(&vars[0]);
            sleep(ms(5)).await;
            vars.map(|var| var.get())
        });
        wait_for(values).and_then(always)
    });
    let mut driver = Driver::new(&original);
    driver.advance(ms(2));
    outside.get().set(7);
    driver.advance(ms(5));
    assert_eq!(original.form(), Some([7, 0]));
    original
}

#[test]
fn a_lazy_variable_does_not_shift_a_write_to_another_that_is_made_at_its_line() {
    let lazy = OnceCell::new();
    assert_not_wrong(&with_the_first_of_two_written(move || {
        lazy.get_or_init(new_var);
        React::done(())
    }));
}

#[test]
fn a_variable_of_a_branch_that_lost_at_once_does_not_shift_a_write_to_another() {
    let lose = async || {
        tokio::select! {
            () = async {} => {}
            _ = async { new_var().signal().result().await } => {}
        }
    };
    for _ in 0..50 {
        assert_not_wrong(&with_the_first_of_two_written(move || React::new(lose())));
        let later = move || React::new(lose()).and_then(|()| sleep(ms(1)));
        assert_eq!(with_the_first_of_two_written(later).fork().unwrap().form(), Some([7, 0]));
    }
}

#[test]
fn a_lazy_shared_signal_does_not_shift_a_write_to_a_variable_that_another_makes() {
    let (lazy, (inside, outside)) = (OnceCell::new(), escape());
    let inside = Rc::new(inside);
    let original = Forkable::new(move || {
        let make = |is_written: bool| {
            let inside = inside.clone();
            let var = wait_for(async {}).and_then(move |()| {
                let var = new_var();
                if is_written {
                    inside.put(&var);
                }
                var.signal()
            });
            var.share()
        };
        lazy.get_or_init(|| make(false));
        make(true).signal().zip(make(false).signal()).map_result(drop)
    });
    let mut driver = Driver::new(&original);
    outside.get().set(7);
    driver.advance(ms(1));
    assert_eq!(original.form(), Some((7, 0)));
    assert_not_wrong(&original);
}
