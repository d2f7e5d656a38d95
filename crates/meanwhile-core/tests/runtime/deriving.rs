//! When a derived value is computed.

use meanwhile_core::*;

use crate::probes::Counter;

#[test]
fn an_input_that_is_given_several_times_causes_one_computation_also_after_freezing() {
    let (a, b, calls) = (Var::new(1), Var::new(10), Counter::default());
    let own = calls.clone();
    let sum = derive((&a, &b, &a, &a), move |(a, b, c, d)| {
        own.add();
        a + b + c + d
    });
    assert_eq!((Driver::new(&sum).emissions(), calls.take()), (vec![13], 1));

    let mut driver = Driver::new(&sum);
    assert_eq!((driver.emissions(), calls.take()), (vec![13], 0));
    a.set(2);
    assert_eq!((driver.settle().emissions(), calls.take()), (vec![16], 1));
}

#[test]
fn a_value_with_no_inputs_is_computed_at_its_start() {
    let none: &[Var<u32>] = &[];
    assert_eq!(Driver::new(derive(none, |forms| forms.len())).emissions(), [0]);
}

#[test]
fn a_value_whose_first_reader_provided_nothing_sees_nothing_of_a_later_one() {
    let n = Var::new(1);
    let seen = derive(&n, |n| (n, provided::<char>()));
    Driver::new(&seen);
    n.set(2);
    assert_eq!(Driver::new(seen.signal().provide('x')).emissions(), [(2, None)]);
}
