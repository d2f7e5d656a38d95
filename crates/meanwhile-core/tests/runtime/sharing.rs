//! Shared signals and derived values.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use meanwhile_core::*;

use crate::probes::{Counter, ms, on_2_mib_stack, pausable};

fn count(click: &Source<()>) -> Sig<u32> {
    click.occurrences().scan(0, |n, ()| n + 1)
}

/// Section 4.6.3 of the thesis: at the fourth click the sum goes from 5 to 8, and never shows 6.
#[test]
fn the_glitch_example_has_no_glitch_and_runs_once() {
    let (click, steps) = (Source::new(), Counter::default());
    let counter = steps.clone();
    let clicks = click.occurrences().map(move |()| counter.add()).scan(0, |n, ()| n + 1).share();
    let sum = clicks.signal().zip(clicks.signal().filter(|n| n % 2 == 0)).map(|(n, even)| n + even);
    let mut driver = Driver::new(sum);
    (0..4).for_each(|_| _ = driver.fire(&click, ()));
    assert_eq!((driver.emissions(), steps.take()), (vec![0, 1, 4, 5, 8], 4));
}

#[test]
fn a_lopsided_diamond_gives_one_consistent_emission_an_instant() {
    let top = Var::new(1);
    let long = (0..10).fold(derive(&top, |n| n), |above, _| above.map(|n| n + 1).share());
    let mut driver = Driver::new(derive((&top, &long), |pair| pair));
    for n in 2..5 {
        top.set(n);
        driver.settle();
    }
    assert_eq!(driver.emissions(), [(1, 11), (2, 12), (3, 13), (4, 14)]);
}

#[test]
fn an_unchanged_value_polls_no_reader() {
    let (n, computed, polls) = (Var::new(0), Counter::default(), Counter::default());
    let (tens, counter) = (derive(&n, |n| n / 10), computed.clone());
    let below = derive(&tens, move |tens| (counter.add(), tens).1);
    let mut driver = Driver::react(polls.polls(below.signal().result()));
    for (value, runs) in [(1, 1), (9, 0), (10, 1), (11, 0)] {
        n.set(value);
        driver.settle();
        assert_eq!((computed.take(), polls.take()), (runs, runs), "at {value}");
    }
}

#[test]
fn a_late_reader_starts_from_the_current_form() {
    let click = Source::new();
    let clicks = count(&click).share();
    let late = clicks.clone();
    let late = wait_for(click.next()).and_then(move |()| late.map(|n| n + 100));
    let mut driver = Driver::new(clicks.signal().merge(late));
    assert_eq!(driver.fire(&click, ()).fire(&click, ()).emissions(), [0, 1, 101, 2, 102]);
}

#[test]
fn a_resumed_reader_never_shows_a_stale_form() {
    for (clicks_while_frozen, expected) in [(2, [0, 20, 30]), (0, [0, 0, 10])] {
        let click = Source::new();
        let clicks = count(&click).share();
        let reader = clicks.map(|n| n * 10);
        let pausing = Sig::new(async |out| {
            let (rest, _) = out.run(reader.until(sleep(ms(1)))).await;
            sleep(ms(1)).await;
            out.run(rest).await;
        });
        let mut driver = Driver::new(pausing.until(clicks));
        driver.advance(ms(1));
        (0..clicks_while_frozen).for_each(|_| _ = driver.fire(&click, ()));
        assert_eq!(driver.advance(ms(1)).fire(&click, ()).emissions(), expected);
    }
}

#[test]
fn with_no_running_reader_a_shared_signal_is_frozen() {
    let click = Source::new();
    let clicks = count(&click).share().map(|n| n * 10).share();
    let mut driver = Driver::new(Sig::new(async move |out| {
        out.run(clicks.signal().until(sleep(ms(1)))).await.0.into_form();
        sleep(ms(1)).await;
        out.run(&clicks).await;
    }));
    assert!(!driver.fire(&click, ()).advance(ms(1)).requests().awaits(&click));
    driver.fire(&click, ()).advance(ms(1)).fire(&click, ());
    assert_eq!(driver.emissions(), [0, 10, 10, 20]);
}

#[test]
fn a_new_dependency_is_brought_up_to_date_before_it_is_read() {
    let n = Var::new(0);
    let far = (0..5).fold(derive(&n, |n| n), |above, _| derive(&above, |n| n));
    let (changed, target) = (n.signal().find(|&n| n > 0), far.clone());
    let switching = wait_for(changed).and_then(move |_| target.signal()).share();
    let below = derive((&switching, &n), |pair| pair);
    let mut driver = Driver::new(below.signal().until(far));
    for value in 1..4 {
        n.set(value);
        driver.settle();
    }
    assert_eq!(driver.emissions(), [(1, 1), (2, 2), (3, 3)]);
}

#[test]
fn a_remainder_can_be_shared_in_the_instant_it_is_handed_back() {
    let (click, factor) = (Source::new(), Var::new(1));
    let scaled = derive((&count(&click).share(), &factor), |(n, factor)| n * factor);
    let mut driver = Driver::new(scaled.signal().until(sleep(ms(1))).and_then(|(rest, _)| {
        let rest = rest.share();
        derive((&rest, &rest), |(a, b)| a + b).signal()
    }));
    driver.fire(&click, ()).advance(ms(1)).fire(&click, ());
    factor.set(10);
    assert_eq!(driver.settle().emissions(), [0, 1, 2, 4, 40]);
}

#[test]
fn a_shared_computation_runs_once_and_keeps_its_result() {
    let (answer, polls) = (Source::new(), Counter::default());
    let shared = React::new(polls.polls(answer.next())).share();
    let mut driver =
        Driver::react(async move { (both(&shared, &shared).await, frame().await, shared.await) });
    driver.fire(&answer, 1).fire(&answer, 2).frame();
    assert_eq!((driver.result(), polls.take()), (Some(&((1, 1), ms(0), 1)), 2));
}

#[test]
fn a_derived_value_reads_any_number_and_ends_with_any() {
    let numbers: Vec<_> = (1..=100).map(Var::new).collect();
    let bonus = always(0).until(sleep(ms(1))).and_then(|_| emit(7)).share();
    let total = derive((&numbers[..], &bonus), |(all, bonus)| all.iter().sum::<u32>() + bonus);
    let mut driver = Driver::new(&total);
    numbers.iter().for_each(|number| number.update(|n| *n *= 2));
    assert_eq!(driver.advance(ms(1)).emissions(), [5_050, 10_100, 10_107]);
    assert_eq!((driver.result(), total.form()), (Some(&()), None));
    assert_eq!(Driver::new(derive(&numbers[..0], |none| none.len())).emissions(), [0]);
}

#[test]
fn a_shared_signal_outlives_the_program_that_started_it() {
    let ticks = repeat(|| sleep(ms(10))).scan(0, |n, ()| n + 1).share();
    let (mut starter, mut other) = (Driver::new(&ticks), Driver::new(&ticks));
    starter.advance(ms(10));
    drop(starter);
    assert_eq!(other.advance(ms(10)).emissions(), [0, 1, 2]);
}

type Cell = Shared<i64>;

fn cellx(layers: usize, combine: fn(&Cell, &Cell, i64, Counter) -> Cell) -> Vec<[i64; 4]> {
    let sources = [1, 2, 3, 4].map(Var::new);
    let mut counters = Vec::new();
    let mut cell = |left: &Cell, right: &Cell, sign| {
        counters.push(Counter::default());
        combine(left, right, sign, counters[counters.len() - 1].clone())
    };
    let first = sources.each_ref().map(|source| source.shared().clone());
    let [a, b, c, d] = (0..layers).fold(first, |[a, b, c, d], _| {
        [cell(&b, &b, 0), cell(&a, &c, -1), cell(&b, &d, 1), cell(&c, &c, 0)]
    });
    let mut driver = Driver::new(derive((&a, &b, &c, &d), Into::into));
    assert!(counters.iter().all(|evaluations| evaluations.take() == 1));
    std::iter::zip(&sources, [4, 3, 2, 1]).for_each(|(source, value)| source.set(value));
    driver.settle();
    assert!(counters.iter().all(|evaluations| evaluations.take() <= 1));
    driver.emissions()
}

#[test]
fn cellx_evaluates_each_cell_at_most_once_an_instant() {
    on_2_mib_stack(|| {
        let derived = |left: &Cell, right: &Cell, sign, counter: Counter| {
            derive((left, right), move |(left, right)| (counter.add(), left + sign * right).1)
        };
        let zipped = |left: &Cell, right: &Cell, sign, counter: Counter| {
            left.signal()
                .zip(right)
                .map(move |(l, r)| (counter.add(), l + sign * r).1)
                .map_result(drop)
                .share()
        };
        for combine in [derived, zipped] {
            assert_eq!(cellx(1_000, combine), [[-3, -6, -2, 2], [-2, -4, 2, 3]]);
            assert_eq!(cellx(1_001, combine), [[-6, -1, -4, -2], [-4, -4, -1, 2]]);
            assert_eq!(cellx(5_000, combine), [[2, 4, -1, -6], [-2, 1, -4, -4]]);
        }
    });
}

#[test]
fn a_resumed_reader_of_a_derived_value_does_not_show_its_old_form() {
    let (n, toggle) = (Var::new(1), Source::new());
    let doubled = derive(&n, |n| n * 2);
    let mut driver = Driver::new(pausable(derive(&doubled, |n| n + 1).signal(), &toggle));
    driver.fire(&toggle, ());
    n.set(2);
    assert_eq!(driver.fire(&toggle, ()).emissions(), [3, 5]);
    assert_eq!(driver.fire(&toggle, ()).fire(&toggle, ()).emissions(), [5]);
}

#[test]
fn a_derived_value_whose_function_panicked_does_not_show_its_old_form() {
    let (n, fails) = (Var::new(1), Rc::new(std::cell::Cell::new(false)));
    let fail = fails.clone();
    let double = derive(&n, move |n| if fail.take() { panic!("once") } else { 2 * n });
    let mut driver = Driver::new(&double);
    fails.set(true);
    n.set(2);
    assert!(catch_unwind(AssertUnwindSafe(move || _ = driver.settle())).is_err());
    assert_eq!(Driver::new(&double).emissions(), [4]);
}
