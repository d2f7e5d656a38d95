//! Forks, rewinding and undo.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use futures::channel::oneshot;
use meanwhile_core::*;

use crate::probes::{Counter, Drops, ms, pausable};

pub(crate) fn counter(click: &Source<()>) -> Forkable<u32> {
    let click = click.clone();
    Forkable::new(move || click.occurrences().scan(0, |n, ()| n + 1))
}

#[test]
fn a_frozen_original_forks_with_its_timers_part_way_and_its_clock_stopped() {
    let ticks = Forkable::new(|| repeat(|| sleep(ms(10))).map(|()| now()));
    let running = ticks.signal();
    let mut driver = Driver::new(
        wait_for(sleep(ms(3)))
            .and_then(|()| running.until(sleep(ms(14))))
            .and_then(|_| always(ms(0))),
    );
    driver.advance(ms(500));
    let mut copy = Driver::new(ticks.fork().unwrap().fork().unwrap());
    assert_eq!(copy.requests().deadline(), Some(ms(6)));
    assert_eq!(copy.advance(ms(6)).emissions(), [ms(10), ms(20)]);
}

#[test]
fn one_that_has_not_started_or_has_ended_forks_too() {
    let once = Forkable::new(|| emit(1).and_then(|()| wait_for(frame())));
    assert_eq!(Driver::new(once.fork().unwrap()).emissions(), [1]);
    Driver::new(&once).advance(ms(4)).frame();
    let mut copy = Driver::new(once.fork().unwrap());
    assert_eq!((copy.emissions(), copy.result()), (vec![], Some(&ms(4))));
}

#[test]
fn a_replay_neither_writes_nor_sends_to_the_outside_nor_disturbs_it() {
    let (click, heard, total) = (Source::new(), Source::new(), Var::new(0));
    let (clicks, sent, written) = (click.clone(), heard.clone(), total.clone());
    let noisy = Forkable::new(move || {
        let (sent, written) = (sent.clone(), written.clone());
        clicks
            .occurrences()
            .map(move |()| (sent.send('!'), written.update(|n| *n += 1), written.get()).2)
    });
    let mut driver = Driver::new(
        heard.occurrences().merge(click.occurrences().map(|()| 'c')).until(noisy.clone()),
    );
    driver.fire(&click, ()).fire(&click, ());
    let copy = noisy.fork().unwrap();
    assert_eq!(
        (driver.settle().emissions(), total.get(), copy.form()),
        (vec!['c', '!', 'c', '!'], 2, Some(1))
    );
}

#[test]
fn a_copy_has_variables_and_sources_of_its_own_even_inside_its_writes_and_sends() {
    let step = Source::new();
    let steps = step.clone();
    let original = Forkable::new(move || {
        let steps = steps.clone();
        Sig::new(async move |out| {
            let (slot, post) = (Var::new(None), Source::new());
            steps.next().await;
            slot.set(Some(Var::new(0)));
            post.send(Var::new(0));
            let sent = post.next().await;
            out.run(always((slot.get().unwrap(), sent))).await;
        })
    });
    let mut driver = Driver::new(&original);
    driver.fire(&step, ());
    let (written, sent) = original.form().unwrap();
    written.set(1);
    sent.set(2);
    let (copy_written, copy_sent) = original.fork().unwrap().form().unwrap();
    written.set(10);
    sent.set(20);
    assert_eq!((copy_written.get(), copy_sent.get()), (1, 2));
}

#[test]
fn lists_subscriptions_speeds_and_provided_values_are_replayed() {
    let (key, speed) = (Source::new(), Var::new(0.5));
    let (keys, pace) = (key.clone(), speed.clone());
    let original = Forkable::new(move || {
        let kept = keys.subscribe(2);
        let late = wait_for(sleep(ms(5))).and_then(move |()| kept.signal()).filter_map(Result::ok);
        let rows = late.scan(Vec::new(), |rows, key: char| [rows, vec![key]].concat());
        let age = |_, _| elapsed().map(|age| age * provided::<u32>().unwrap());
        keyed_list(rows, |&key| key, age).map(|list| list.to_vec()).at_speed(&pace)
    });
    let mut driver = Driver::new(original.signal().provide(2_u32));
    driver.fire(&key, 'a').fire(&key, 'b').fire(&key, 'x').advance(ms(14)).frame();
    speed.set(1.0);
    driver.settle().fire(&key, 'c').advance(ms(1));
    let mut copy = Driver::new(original.comparing_forms().fork().unwrap());
    assert_eq!(copy.advance(ms(1)).frame().emissions(), [[4, 4, 0].map(ms), [8, 8, 4].map(ms)]);
}

#[test]
fn a_forkable_that_forks_its_own_forkables_is_forked() {
    let (click, split) = (Source::new(), Source::new());
    let (clicks, splits) = (click.clone(), split.clone());
    let tabs = Forkable::new(move || {
        let (first, splits) = (counter(&clicks), splits.clone());
        Sig::new(async move |out| {
            let mut shown = first;
            loop {
                out.run(shown.signal().until(splits.next())).await;
                let moments = shown.moments();
                shown = shown.rewind(moments[moments.len() - 2]).unwrap();
            }
        })
    });
    let mut driver = Driver::new(&tabs);
    driver.fire(&click, ()).fire(&click, ()).fire(&click, ()).fire(&split, ()).fire(&click, ());
    assert_eq!(driver.emissions(), [0, 1, 2, 3, 2, 3]);
    let copy = tabs.fork().unwrap();
    assert_eq!(Driver::new(&copy).fire(&click, ()).fire(&split, ()).emissions(), [3, 4, 3]);
    assert_eq!(Driver::new(copy.fork().unwrap()).fire(&click, ()).emissions(), [3, 4]);
}

/// A forkable that fetches once. The effect is counted, and its answer comes from the sender.
fn fetching(effects: &Counter) -> (Forkable<u32>, oneshot::Sender<u32>) {
    let (sender, receiver) = oneshot::channel();
    let (receiver, effects) = (Rc::new(Cell::new(Some(receiver))), effects.clone());
    let make = move || {
        let (receiver, effects) = (receiver.clone(), effects.clone());
        let fetch = async move {
            effects.add();
            receiver.take().unwrap().await.unwrap()
        };
        wait_for(recorded(fetch)).and_then(always)
    };
    (Forkable::new(make), sender)
}

#[test]
fn a_recorded_effect_happens_once_whenever_the_fork_is_taken() {
    let effects = Counter::default();
    let (original, sender) = fetching(&effects);
    let mut driver = Driver::new(&original);
    let (during, moment) = (original.fork().unwrap(), original.moment());
    sender.send(7).unwrap();
    assert_eq!(driver.settle().emissions(), [7]);
    for copy in [during, original.fork().unwrap(), original.rewind(moment).unwrap()] {
        assert_eq!(Driver::new(copy.fork().unwrap()).emissions(), [7]);
    }
    assert_eq!(effects.take(), 1);
}

#[test]
fn a_recorded_effect_goes_on_for_a_copy_and_is_cancelled_with_the_last() {
    let (original, sender) = fetching(&Counter::default());
    let copy = Driver::new(&original).settle().result().is_none().then(|| original.fork().unwrap());
    drop(original);
    assert!(!sender.is_canceled());
    drop(copy);
    assert!(sender.is_canceled());
}

#[test]
fn every_moment_can_be_reached_across_the_log_s_chunks() {
    let click = Source::new();
    let original = counter(&click);
    let mut driver = Driver::new(&original);
    (0..2_100).for_each(|_| _ = driver.advance(ms(1)).fire(&click, ()).frame());
    let moments = original.moments();
    assert_eq!((moments.len(), original.rewind(moments[0]).unwrap().form()), (2_102, None));
    for clicks in [0, 1, 1_022, 1_023, 1_024, 2_047, 2_048, 2_100] {
        let copy = original.rewind(moments[clicks + 1]).unwrap();
        assert_eq!((copy.form(), copy.moment().time()), (Some(clicks as u32), ms(clicks as u64)));
        Driver::new(&copy).fire(&click, ());
        assert_eq!(copy.fork().unwrap().form(), Some(clicks as u32 + 1));
    }
    let short = original.rewind(moments[5]).unwrap();
    assert_eq!(short.rewind(moments[9]).unwrap_err(), ForkError::UnknownMoment);
}

#[test]
fn the_log_takes_twelve_bytes_a_frame_and_nothing_for_what_is_not_awaited() {
    let (animation, other) = (Forkable::new(elapsed), Source::new());
    let mut driver = Driver::new(animation.signal().until(other.occurrences().result()));
    let start = animation.log_size();
    (0..100).for_each(|_| _ = driver.advance(ms(16)).frame().fire(&other, ()));
    assert_eq!(animation.log_size() - start, 1_200);
}

#[test]
fn undo_goes_back_to_before_the_event_that_began_an_edit() {
    let (click, undo) = (Source::new(), Source::new());
    let history = History::new(counter(&click));
    let (marking, undoing) = (history.clone(), history.clone());
    let marks = click.occurrences().for_each(move |()| marking.checkpoint());
    let undos = undo.occurrences().for_each(move |()| _ = undoing.undo().unwrap());
    let mut driver = Driver::new(history.signal().until(both(marks, undos)));
    driver.fire(&click, ()).fire(&click, ());
    (0..3).for_each(|_| _ = driver.fire(&undo, ()));
    assert_eq!((driver.emissions(), history.can_undo()), (vec![0, 1, 2, 1, 0], false));

    assert!(history.redo());
    assert_eq!(driver.settle().fire(&click, ()).emissions(), [1, 2]);
    assert!(!history.can_redo() && !history.redo());
    assert_eq!(driver.fire(&undo, ()).fire(&undo, ()).emissions(), [1, 0]);
}

#[test]
fn dropping_forks_frees_everything() {
    let usage = allocation_counter::measure(|| {
        let (click, drops) = (Source::new(), Drops::default());
        let (clicks, log) = (click.clone(), drops.clone());
        let original = Forkable::new(move || {
            let (own, echo, guard) = (Var::new(0), Source::new(), log.note("run"));
            let (written, sent) = (own.clone(), echo.clone());
            let each = clicks
                .occurrences()
                .for_each(move |()| (written.set(1), sent.send(written.clone()), &guard).0);
            own.signal()
                .share()
                .signal()
                .until(both(each, both(echo.next(), recorded(never::<()>()))))
                .map_result(drop)
        });
        let forking = original.clone();
        let mut driver = Driver::react(
            original.signal().until(click.next()).result().map(move |_| forking.fork().unwrap()),
        );
        let copy = driver.fire(&click, ()).take_result();
        drop((driver, original, copy));
        assert_eq!(drops.take(), ["run", "run"]);
    });
    assert_eq!(usage.bytes_current, 0);
}

#[test]
fn a_copy_s_frozen_reader_resumes_from_the_current_form_as_the_original_s_does() {
    let (n, toggle) = (Var::new(1), Source::new());
    let (read, toggled) = (n.clone(), toggle.clone());
    let original = Forkable::new(move || pausable(read.signal(), &toggled));
    let mut first = Driver::new(&original);
    first.fire(&toggle, ());
    let copy = original.fork().unwrap();
    let mut second = Driver::new(&copy);
    n.set(2);
    assert_eq!(first.fire(&toggle, ()).emissions(), [1, 2]);
    assert_eq!(second.fire(&toggle, ()).emissions(), [1, 2]);
    assert_eq!(copy.fork().unwrap().form(), Some(2));
}

#[test]
fn it_forks_after_resuming_a_reader_of_a_derived_value_from_outside() {
    let (n, toggle) = (Var::new(1), Source::new());
    let (doubled, toggled) = (derive(&n, |n| n * 2), toggle.clone());
    let original = Forkable::new(move || pausable(doubled.signal(), &toggled));
    let mut driver = Driver::new(&original);
    driver.fire(&toggle, ());
    n.set(2);
    driver.fire(&toggle, ());
    assert_eq!(original.fork().unwrap().form(), Some(4));
}

#[test]
fn a_history_can_be_read_by_the_destructors_of_what_it_forgets() {
    struct Guard(Rc<OnceCell<History<u8>>>, Counter);
    impl Drop for Guard {
        fn drop(&mut self) {
            self.0.get().filter(|history| !history.can_redo()).inspect(|_| self.1.add());
        }
    }
    let (slot, seen) = (Rc::new(OnceCell::new()), Counter::default());
    let (inner, counted) = (slot.clone(), seen.clone());
    let history = slot.get_or_init(|| {
        History::new(Forkable::new(move || {
            let guard = Guard(inner.clone(), counted.clone());
            always(0).map(move |n| (&guard, n).1)
        }))
    });
    let mut driver = Driver::new(history);
    history.checkpoint();
    history.undo().unwrap();
    driver.settle();
    history.checkpoint();
    assert_eq!(seen.take(), 1);
}
