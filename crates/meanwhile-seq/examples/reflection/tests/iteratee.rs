use super::LONG;
use crate::iteratee::Iteratee::{Done, Get};
use crate::iteratee::{get, par, sum_input};

#[test]
fn a_sum_takes_just_the_items_that_it_needs() {
    let mut input = 1..;
    assert_eq!(sum_input(LONG).feed(&mut input), Some(LONG * (LONG + 1) / 2));
    assert_eq!(input.next(), Some(LONG + 1));
    assert_eq!(sum_input(3).feed([1, 2]), None);
}

#[test]
fn par_ends_with_the_shorter_side_and_shows_a_tie() {
    let Some((Done(3), longer @ Get(_))) = par(sum_input(2), sum_input(3)).feed(1..) else {
        panic!("the left side ends first");
    };
    assert_eq!(longer.feed([10]), Some(13));
    assert!(matches!(par(sum_input(2), sum_input(2)).feed(1..), Some((Done(3), Done(3)))));
}

#[test]
fn a_remainder_goes_through_par_again_and_again() {
    let step = |sum, item| par(sum, get()).feed([item]).unwrap().0.and_then(|n| Done(n + 1));
    let sum = (1..=LONG).fold(sum_input(LONG), step);
    assert_eq!(sum.feed([]), Some(LONG * (LONG + 1) / 2 + LONG));
}
