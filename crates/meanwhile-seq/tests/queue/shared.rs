//! The persistent list and queue.

use std::collections::VecDeque;
use std::rc::Rc;

use meanwhile_seq::Plain;
use meanwhile_seq::shared::{List, Queue};

use crate::on_small_stack;

const LONG: usize = 20_000;

#[test]
fn old_versions_stay_as_they_were() {
    for seed in 0..8 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut versions = vec![(List::new(), VecDeque::new())];
        for item in 0..400 {
            let recent = versions.len().saturating_sub(5)..versions.len();
            let (mut list, mut model) = versions[rng.usize(recent)].clone();
            let (other, other_model) = &versions[rng.usize(..versions.len())];
            // Only the first change meets a shared list.
            for _ in 0..rng.u8(1..4) {
                match rng.u8(0..5) {
                    0 | 1 => assert_eq!(list.pop(), model.pop_front()),
                    2 if model.len() < 100 => {
                        list = list.append(other.clone());
                        model.extend(other_model);
                    }
                    _ => {
                        list = list.push(item);
                        model.push_back(item);
                    }
                }
            }
            versions.push((list, model));
        }
        assert!(versions.into_iter().all(|(list, model)| list.iter().eq(model)), "seed {seed}");
    }
}

/// A tree that is rotated on demand would do work in proportion to `LONG` for every clone.
#[test]
fn clones_share_the_work_of_reaching_the_front() {
    let work = |list: &List<usize>| {
        let take_three = |n| assert!(list.clone().push(n).iter().take(3).eq(0..3));
        allocation_counter::measure(|| (0..100).for_each(take_three)).count_total
    };
    // A push onto a clone cannot take the short cut of an unshared list.
    let list = |length| (0..length).fold(List::new(), |list, n| list.clone().push(n));
    let (short, long) = (work(&list(10)), work(&list(LONG)));
    assert!(long <= 2 * short, "{long} allocations against {short}");
}

#[test]
fn long_queues_run_twice_whichever_way_they_nest() {
    on_small_stack(|| {
        let one = Queue::<Plain, usize, usize>::new().push(|n| n + 1);
        let left = (0..LONG).fold(Queue::new(), |queue, _| queue.clone().append(one.clone()));
        let right = (0..LONG).fold(Queue::new(), |queue, _| one.clone().append(queue));
        let both = left.append(right);
        assert_eq!([both.apply(0), both.apply(1)], [2 * LONG, 2 * LONG + 1]);
    });
}

#[test]
fn appending_and_popping_alternate_on_a_small_stack() {
    on_small_stack(|| {
        // Each round buries the list behind other items, and digs it out again.
        let nested = (0..LONG).fold(List::new().push(0), |inner, n| {
            let front = (0..3).fold(List::new(), |front, _| front.clone().push(n));
            let mut list = front.append(inner).push(n);
            (0..3).for_each(|_| assert_eq!(list.pop(), Some(n)));
            list
        });
        assert!(nested.iter().eq([0].into_iter().chain(0..LONG)));
    });
}

#[test]
fn queues_inside_each_other_drop() {
    on_small_stack(|| {
        let witness = Rc::new(());
        drop((0..LONG).fold(Queue::<Plain, (), ()>::new(), |inner, _| {
            let owned = (inner, witness.clone());
            Queue::new().push(move |()| _ = &owned)
        }));
        assert_eq!(Rc::strong_count(&witness), 1);
    });
}
