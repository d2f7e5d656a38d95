//! Ties, freezing and endings of the combinators that the original library lacks.

use meanwhile_core::*;

use crate::probes::{Counter, Drops, ms, pausable};

/// Emits `name` with each number.
fn tagged(name: char, numbers: &Source<u32>) -> Sig<(char, u32)> {
    numbers.occurrences().map(move |n| (name, n))
}

#[test]
fn switch_hides_the_instant_of_a_switch_from_both_signals() {
    let (pick, n) = (Source::new(), Source::new());
    let numbers = n.clone();
    let mut driver = Driver::new(pick.occurrences().map(move |it| tagged(it, &numbers)).switch());
    driver.fire(&n, 0).fire(&pick, 'a').fire(&n, 1);
    driver.feed(|instant| {
        instant.fire(&pick, 'b');
        instant.fire(&n, 2);
    });
    assert_eq!(driver.fire(&n, 3).emissions(), [('a', 1), ('b', 3)]);
}

#[test]
fn switch_starts_only_the_last_signal_of_an_instant() {
    let mut driver = Driver::new(Sig::from_iter([always(1), always(2)]).switch());
    assert_eq!((driver.emissions(), driver.result()), (vec![2], None));
}

#[test]
fn switch_drops_the_old_signal_at_once() {
    let (pick, drops) = (Source::new(), Drops::default());
    let noted = drops.clone();
    let signals = pick.occurrences().map(move |name| always(()).provide(noted.note(name)));
    let mut driver = Driver::new(signals.switch());
    driver.fire(&pick, "first");
    assert!(drops.take().is_empty());
    driver.fire(&pick, "second");
    assert_eq!(drops.take(), ["first"]);
}

#[test]
fn switch_ends_when_both_have_ended() {
    let lasting = |time| always(()).during(sleep(ms(time)));
    for (outer, inner) in [(5, 9), (9, 5), (9, 9)] {
        let signals = emit(lasting(inner)).and_then(move |()| wait_for(sleep(ms(outer))));
        let mut driver = Driver::new(signals.switch().map_result(|()| now()));
        assert_eq!(driver.advance(ms(20)).result(), Some(&ms(9)));
    }
    let nothing = Sig::<Sig<()>, _>::done("over").switch();
    assert_eq!(Driver::new(nothing).result(), Some(&"over"));
}

#[test]
fn a_resumed_switch_follows_the_current_value_of_a_variable() {
    let (page, toggle) = (Var::new('a'), Source::new());
    let mut driver = Driver::new(pausable(page.map(always).switch(), &toggle));
    driver.fire(&toggle, ());
    page.set('b');
    assert_eq!(driver.fire(&toggle, ()).emissions(), ['a', 'b']);
}

#[test]
fn during_passes_on_the_last_instant() {
    let n = Source::new();
    let twice = n.occurrences().merge(n.occurrences());
    let mut driver = Driver::new(twice.during(n.next()));
    assert_eq!((driver.fire(&n, 7).emissions(), driver.result()), (vec![7, 7], Some(&7)));
}

#[test]
fn during_outlasts_its_signal() {
    let mut driver = Driver::new(emit(1).during(sleep(ms(5))));
    assert_eq!((driver.emissions(), driver.result()), (vec![1], None));
    assert_eq!(driver.advance(ms(5)).result(), Some(&()));
}

#[test]
fn alongside_gives_the_work_the_last_instant_and_then_drops_it() {
    let (n, seen) = (Source::new(), Counter::default());
    let counter = seen.clone();
    let work = n.occurrences().for_each(move |_| counter.add());
    let mut driver = Driver::new(always('a').during(n.next()).alongside(work));
    assert_eq!(driver.fire(&n, 7).fire(&n, 8).result(), Some(&7));
    assert_eq!(seen.take(), 1);
}

#[test]
fn alongside_outlasts_its_work() {
    let n = Source::new();
    let mut driver = Driver::new(n.occurrences().alongside(async { "dropped" }));
    assert_eq!((driver.fire(&n, 1).fire(&n, 2).emissions(), driver.result()), (vec![1, 2], None));
}

#[test]
fn work_is_not_polled_for_the_signals_events() {
    let (n, polls) = (Source::new(), Counter::default());
    let signal = n.occurrences().alongside(polls.polls(sleep(ms(1))));
    let mut driver = Driver::new(signal.during(polls.polls(sleep(ms(1)))));
    polls.take();
    assert_eq!(driver.fire(&n, 1).fire(&n, 2).emissions(), [1, 2]);
    assert_eq!(polls.take(), 0);
}

#[test]
fn work_is_frozen_with_its_signal() {
    let (toggle, rang) = (Source::new(), Counter::default());
    let counter = rang.clone();
    let work = React::new(sleep(ms(5))).map(move |()| counter.add());
    let mut driver = Driver::new(pausable(always(()).alongside(work), &toggle));
    driver.advance(ms(2)).fire(&toggle, ()).advance(ms(100)).fire(&toggle, ()).advance(ms(2));
    assert_eq!(rang.take(), 0);
    driver.advance(ms(1));
    assert_eq!(rang.take(), 1);
}

#[test]
fn combine_shows_changes_together_and_ends_with_any_signal() {
    let (n, stop) = (Source::new(), Source::new());
    let times = |factor: u32| n.occurrences().map(move |n: u32| n * factor);
    let last = times(6).during(stop.next());
    let mut driver = Driver::new(combine((times(1), times(2), times(3), times(4), times(5), last)));
    driver.fire(&n, 1).fire(&n, 10);
    assert_eq!(driver.emissions(), [(1, 2, 3, 4, 5, 6), (10, 20, 30, 40, 50, 60)]);
    assert_eq!(driver.fire(&stop, ()).result(), Some(&()));
}

#[test]
fn choice_prefers_the_earliest_on_a_tie() {
    let (a, b) = (Source::<()>::new(), Source::new());
    let options = [(a.next(), 1), (b.next(), 2), (b.next(), 3)];
    assert_eq!(Driver::react(choice(options)).fire(&b, ()).result(), Some(&2));
    assert_eq!(Driver::react(choice(Vec::<(Sleep, u8)>::new())).advance(ms(9)).result(), None);
}
