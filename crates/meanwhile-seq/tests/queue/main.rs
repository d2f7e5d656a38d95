//! Order, alignment and stack safety of the queue.

mod shared;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::thread;

use meanwhile_seq::{Plain, Queue, Split};

type Functions<T> = Queue<Plain, T, T>;

const MILLION: usize = 1_000_000;

fn on_small_stack(test: fn()) {
    thread::Builder::new().stack_size(256 << 10).spawn(test).unwrap().join().unwrap();
}

/// Each number passes through another type on its way, so neighbours differ in type.
fn bracketed(numbers: &[u32], rng: &mut fastrand::Rng) -> Functions<Vec<u32>> {
    match *numbers {
        [] => Queue::new(),
        [n] => Functions::new().push(move |seen: Vec<u32>| (seen, n)).push(|(mut seen, n)| {
            seen.push(n);
            seen
        }),
        _ => {
            let (front, back) = numbers.split_at(rng.usize(0..=numbers.len()));
            bracketed(front, rng).append(bracketed(back, rng))
        }
    }
}

#[test]
fn every_bracketing_runs_in_order() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let numbers: Vec<u32> = (0..rng.u32(0..40)).collect();
        let queue = bracketed(&numbers, &mut rng);
        assert_eq!(queue.len(), 2 * numbers.len());
        assert_eq!(queue.apply(Vec::new()), numbers, "seed {seed}");
    }
}

#[test]
fn heads_come_off_one_at_a_time() {
    struct Walk<A>(A, usize);

    impl<A: 'static> Split<Plain, A, Vec<u32>> for Walk<A> {
        type Output = (Vec<u32>, usize);

        fn split<X: 'static>(
            self,
            head: Queue<Plain, A, X>,
            rest: Queue<Plain, X, Vec<u32>>,
        ) -> Self::Output {
            assert_eq!(head.len(), 1);
            let between = head.apply(self.0);
            if rest.is_empty() {
                return (rest.apply(between), self.1 + 1);
            }
            rest.split_first(Walk(between, self.1 + 1)).unwrap()
        }
    }

    let queue = bracketed(&[4, 5, 6], &mut fastrand::Rng::with_seed(1));
    assert_eq!(queue.split_first(Walk(vec![], 0)).unwrap(), (vec![4, 5, 6], 6));
    assert!(Functions::new().split_first(Walk(vec![], 0)).is_err());
}

#[test]
fn a_million_run_whichever_way_they_nest() {
    on_small_stack(|| {
        let one = || Functions::new().push(|n: usize| n + 1);
        let left = (0..MILLION).fold(Functions::new(), |queue, _| queue.append(one()));
        let right = (0..MILLION).fold(Functions::new(), |queue, _| one().append(queue));
        assert_eq!(left.append(right).apply(0), 2 * MILLION);
    });
}

fn owning_each_other(innermost: Functions<()>, witness: &Rc<()>) -> Functions<()> {
    (0..MILLION).fold(innermost, |inner, _| {
        let witness = witness.clone();
        Functions::new().push(move |()| drop((inner, witness)))
    })
}

#[test]
fn a_million_queues_inside_each_other_drop() {
    on_small_stack(|| {
        let witness = Rc::new(());
        drop(owning_each_other(Queue::new(), &witness));
        assert_eq!(Rc::strong_count(&witness), 1);
    });
}

#[test]
fn a_panicking_destructor_strands_nothing() {
    struct Bomb;

    impl Drop for Bomb {
        fn drop(&mut self) {
            panic!("on purpose");
        }
    }

    on_small_stack(|| {
        let (witness, bomb) = (Rc::new(()), Bomb);
        let queue = owning_each_other(Queue::new(), &witness).push(move |()| drop(bomb));
        assert!(catch_unwind(AssertUnwindSafe(|| drop(queue))).is_err());
        assert_eq!(Rc::strong_count(&witness), 1);
    });
}
