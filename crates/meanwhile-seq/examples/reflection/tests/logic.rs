use std::cell::Cell;
use std::rc::Rc;

use super::LONG;
use crate::logic::{Logic, naturals_from, one_of};

#[test]
fn answers_come_depth_first() {
    let pairs = one_of([1, 2]).and_then(|a| one_of(['x', 'y']).and_then(move |b| one_of([(a, b)])));
    assert!(pairs.eq([(1, 'x'), (1, 'y'), (2, 'x'), (2, 'y')]));
    assert!(one_of(0..LONG).eq(0..LONG));
}

#[test]
fn msplit_gives_a_rest_that_can_be_searched_twice() {
    let (first, rest) = one_of(1..4).msplit().next().unwrap().unwrap();
    assert_eq!(first, 1);
    assert!(rest.clone().mplus(rest).eq([2, 3, 2, 3]));
    assert!(Logic::<u8>::mzero().msplit().map(|split| split.is_none()).eq([true]));
}

#[test]
fn seq_n_stops_at_the_count_or_the_end() {
    assert!(naturals_from(1).seq_n(LONG).next().unwrap().into_iter().eq(1..=LONG));
    assert!(one_of(1..3).seq_n(9).next().unwrap().into_iter().eq(1..3));
}

#[test]
fn interleave_reaches_what_is_behind_an_endless_search() {
    assert!(naturals_from(1).interleave(one_of([0])).take(4).eq([1, 0, 2, 3]));
    let zipped = one_of(0..LONG / 5).interleave(one_of(0..LONG / 5));
    assert!(zipped.eq((0..LONG / 5).flat_map(|n| [n, n])));
}

#[test]
fn cut_runs_no_goal_past_the_first_answer() {
    let tried = Rc::new(Cell::new(0));
    let counter = tried.clone();
    let over_four = naturals_from(1).and_then(move |n| {
        counter.set(counter.get() + 1);
        one_of((n > 4).then_some(n))
    });
    assert!(over_four.cut().eq([5]));
    assert_eq!(tried.get(), 5);
}

#[test]
fn the_soft_cut_keeps_every_answer_of_its_condition() {
    let tenfold = |search: Logic<u8>| search.if_any(|n| Logic::unit(10 * n), Logic::unit(0));
    assert!(tenfold(one_of([1, 2])).eq([10, 20]));
    assert!(tenfold(Logic::mzero()).eq([0]));
}
