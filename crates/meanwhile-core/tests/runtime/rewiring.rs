//! Only a real cycle is an error, and rewiring costs about the size of what changed.

use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use meanwhile_core::*;

use crate::probes::{Counter, ms};

/// For each cell, the cell to which it adds 1. One that reads no other is 1.
type Wiring = Vec<Option<usize>>;

const ORDERS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// The values of cells that follow `wiring`, and are made and first read in `order`.
fn sheet(wiring: &Var<Wiring>, order: &[usize]) -> Sig<Vec<u32>> {
    let cells = Rc::new(Vec::from_iter(order.iter().map(|_| OnceCell::<Shared<u32>>::new())));
    let made = Vec::from_iter(order.iter().map(|&at| {
        let others = Rc::downgrade(&cells);
        let formula = derive(wiring, move |wiring| wiring[at]).map(move |input| match input {
            Some(input) => others.upgrade().unwrap()[input].get().unwrap().map(|n| n + 1),
            None => always(1),
        });
        cells[at].get_or_init(|| formula.switch().share()).clone()
    }));
    derive(&made[..], |values| values)
        .map(move |_| cells.iter().map(|cell| cell.get().unwrap().form().unwrap()).collect())
}

/// What the cells must hold, unless the wiring has a cycle.
fn values(wiring: &Wiring) -> Option<Vec<u32>> {
    let value = |at| {
        let chain = std::iter::successors(Some(at), |&at: &usize| wiring[at]);
        let length = chain.take(wiring.len() + 1).count();
        (length <= wiring.len()).then_some(length as u32)
    };
    (0..wiring.len()).map(value).collect()
}

fn rewired(from: &Wiring, to: &Wiring, order: &[usize]) -> Result<Vec<Vec<u32>>, ProgramError> {
    let wiring = Var::new(from.clone());
    let mut interpreter = Interpreter::new(sheet(&wiring, order));
    interpreter.advance(ms(0))?;
    wiring.set(to.clone());
    interpreter.advance(ms(0))?;
    Ok(interpreter.emissions().collect())
}

/// Every wiring of three cells: those with no cycle, and those with one.
fn wirings() -> (Vec<Wiring>, Vec<Wiring>) {
    let inputs = [None, Some(0), Some(1), Some(2)];
    (0..64)
        .map(|n| vec![inputs[n % 4], inputs[n / 4 % 4], inputs[n / 16]])
        .partition(|wiring| values(wiring).is_some())
}

#[test]
fn one_write_can_turn_a_dependency_round() {
    let (from, to) = (vec![Some(1), None, None], vec![None, Some(2), Some(0)]);
    for order in ORDERS {
        assert_eq!(rewired(&from, &to, &order).unwrap(), [[2, 1, 1], [1, 3, 2]], "{order:?}");
    }
}

#[test]
fn any_wiring_with_no_cycle_can_follow_any_other() {
    let (sound, _) = wirings();
    for (from, to) in sound.iter().flat_map(|from| sound.iter().map(move |to| (from, to))) {
        let mut expected = Vec::from_iter([from, to].into_iter().filter_map(values));
        expected.dedup();
        for order in ORDERS {
            let shown = rewired(from, to, &order);
            assert_eq!(shown.as_ref(), Ok(&expected), "{from:?} to {to:?}, made as {order:?}");
        }
    }
}

#[test]
fn a_write_that_closes_a_real_cycle_is_an_error() {
    let (sound, cyclic) = wirings();
    for (from, to) in sound.iter().flat_map(|from| cyclic.iter().map(move |to| (from, to))) {
        let shown = rewired(from, to, &ORDERS[0]);
        assert!(matches!(shown, Err(ProgramError::Cycle { .. })), "{from:?} to {to:?}: {shown:?}");
    }
}

#[test]
fn one_write_can_turn_a_long_chain_round() {
    let upwards = Vec::from_iter((0..100_usize).map(|at| at.checked_sub(1)));
    let downwards = Vec::from_iter((1..100).map(Some).chain([None]));
    for (from, to) in [(&upwards, &downwards), (&downwards, &upwards)] {
        let shown = rewired(from, to, &Vec::from_iter(0..100)).unwrap();
        assert_eq!(shown, [from, to].map(|wiring| values(wiring).unwrap()));
    }
}

/// Switches the base of `n` cells, each derived from the two before, to a signal `2 * n` deep.
/// Gives the top cell's values, and how many cells the switch recomputed.
fn move_onto_a_deep_base(n: usize) -> (Vec<usize>, usize) {
    let (is_deep, computed) = (Var::new(false), Counter::default());
    let deep = (0..2 * n).fold(always(0).share(), |above, _| derive(&above, |depth| depth + 1));
    let base = is_deep.map(move |is| if is { deep.signal() } else { always(0) }).switch().share();
    let (_, top) = (0..n).fold((base.clone(), base), |(second_last, last), _| {
        let counter = computed.clone();
        let next = derive((&second_last, &last), move |(a, b)| (counter.add(), a.max(b)).1);
        (last, next)
    });
    let mut driver = Driver::new(top);
    computed.take();
    is_deep.set(true);
    (driver.settle().emissions(), computed.take())
}

#[test]
fn a_switch_to_a_deep_base_computes_each_cell_once() {
    assert_eq!(move_onto_a_deep_base(200), (vec![0, 400], 200));
}

/// The runtime's own work cannot be counted from outside. At this size, quadratic takes minutes.
#[test]
fn a_switch_to_a_deep_base_is_not_quadratic() {
    let (sender, outcome) = mpsc::channel();
    thread::spawn(move || sender.send(move_onto_a_deep_base(40_000)));
    assert_eq!(outcome.recv_timeout(Duration::from_secs(30)), Ok((vec![0, 80_000], 40_000)));
}
