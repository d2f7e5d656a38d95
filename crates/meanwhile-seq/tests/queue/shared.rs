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
    let (short, long) = (work(&(0..10).collect()), work(&(0..LONG).collect()));
    assert!(long <= 2 * short, "{long} allocations against {short}");
}

#[test]
fn long_queues_run_twice_whichever_way_they_nest() {
    on_small_stack(|| {
        let one = Queue::<Plain, usize, usize>::new().push(|n| n + 1);
        let left = (0..LONG).fold(Queue::new(), |queue, _| queue.append(one.clone()));
        let right = (0..LONG).fold(Queue::new(), |queue, _| one.clone().append(queue));
        let both = left.append(right);
        assert_eq!([both.apply(0), both.apply(1)], [2 * LONG, 2 * LONG + 1]);
    });
}

#[test]
fn lazy_parts_nest_to_any_depth() {
    on_small_stack(|| {
        // Each round hangs what is left of the last under a new head, as one lazy part.
        let nested = (0..LONG).fold(List::new().push(0), |inner, n| {
            let mut list = List::new().push(n).push(n).append(inner).push(n);
            list.pop();
            let mut list = List::new().push(n).append(list).push(n);
            list.pop();
            list.pop();
            list
        });
        let twice = (0..LONG).flat_map(|n| [n, n]);
        assert!(nested.iter().eq([0].into_iter().chain(twice)));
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
