//! Lists, their changes and their keys.

use std::collections::BTreeMap;

use meanwhile_core::*;

use crate::probes::{Counter, Drops, ms};

/// Checks that the changes lead from each list to the next, and that each list is still as it was.
fn check_changes<A: Clone + PartialEq + std::fmt::Debug>(lists: &[List<A>]) {
    let mut mirror = BTreeMap::new();
    for (revision, list) in (0..).zip(lists) {
        assert_eq!(list.revision(), revision);
        for &change in list.changes() {
            match change {
                Change::Insert(key) => assert_eq!(mirror.insert(key, list.get(key).unwrap()), None),
                Change::Update(key) => {
                    assert!(mirror.insert(key, list.get(key).unwrap()).is_some())
                }
                Change::Remove(key) => {
                    assert!(mirror.remove(&key).is_some() && list.get(key).is_none())
                }
            }
        }
        assert_eq!(list.entries().collect::<BTreeMap<_, _>>(), mirror);
        assert_eq!(list.len(), mirror.len());
        assert!(list.iter().rev().eq(list.to_vec().iter().rev()));
    }
}

#[test]
fn changes_describe_every_list_of_a_long_random_run() {
    let mut rng = fastrand::Rng::with_seed(3);
    let add = Source::new();
    let item = |(period, life): (u64, u64)| {
        repeat(move || sleep(ms(period))).map(|()| now()).until(sleep(ms(life)))
    };
    let mut driver = Driver::new(dyn_list(add.occurrences().map(item)));
    for _ in 0..150 {
        for _ in 0..rng.u32(0..30) {
            driver.fire(&add, (rng.u64(1..40), rng.u64(0..300)));
        }
        driver.advance(ms(rng.u64(0..3)));
    }
    let lists = driver.advance(ms(300)).emissions();
    assert!(lists.iter().any(|list| list.len() > 32 * 32), "the tree must get three levels");
    assert!(lists.last().unwrap().is_empty());
    assert!(lists.iter().all(|list| list.entries().is_sorted_by_key(|(key, _)| key)));
    check_changes(&lists);
}

#[test]
fn a_list_is_emitted_once_an_instant_with_the_latest_forms() {
    let tick = Source::new();
    let ticks = tick.clone();
    let item = move |()| ticks.occurrences().merge(ticks.occurrences().map(|n| n + 1));
    let mut driver =
        Driver::new(dyn_list(emit(()).merge(emit(())).map(item)).map(|list| list.to_vec()));
    assert_eq!(
        driver.fire(&tick, 10).fire(&tick, 20).emissions(),
        [vec![], vec![11, 11], vec![21, 21]]
    );
}

#[test]
fn an_item_that_never_shows_changes_nothing() {
    let add = Source::new();
    let mut driver = Driver::new(dyn_list(add.occurrences().map(emit)));
    assert_eq!(driver.fire(&add, 1).fire(&add, 2).emissions().len(), 1);
}

#[test]
fn keyed_items_follow_random_data_and_keep_their_state() {
    let mut rng = fastrand::Rng::with_seed(5);
    let (data, made) = (Source::<Vec<(u8, u8)>>::new(), Counter::default());
    let count = made.clone();
    let list = keyed_list(
        data.occurrences(),
        |datum| datum.0,
        move |_, datum| {
            count.add();
            datum.signal()
        },
    );
    let mut driver = Driver::new(list);
    let (mut lists, mut old) = (driver.emissions(), Vec::<(u8, u8)>::new());
    for _ in 0..500 {
        let new: Vec<_> = (0..rng.u32(0..8)).map(|_| (rng.u8(0..6), rng.u8(0..2))).collect();
        let emitted = driver.fire(&data, new.clone()).emissions();
        assert!(emitted.len() <= 1);
        lists.extend(emitted);
        assert_eq!(lists.last().unwrap().to_vec(), new);
        let with_key = |data: &[(u8, u8)], key| data.iter().filter(|datum| datum.0 == key).count();
        let newcomers = (0..6).map(|key| with_key(&new, key).saturating_sub(with_key(&old, key)));
        assert_eq!(made.take(), newcomers.sum::<usize>());
        old = new;
    }
    check_changes(&lists);
    for [before, after] in lists.array_windows() {
        let kept = |of: &List<_>, also: &List<(u8, u8)>| -> Vec<_> {
            of.entries().map(|(key, _)| key).filter(|&key| also.get(key).is_some()).collect()
        };
        assert_eq!(after.is_reordered(), kept(before, after) != kept(after, before));
    }
}

#[test]
fn unchanged_data_emit_nothing_and_a_lost_key_drops_its_item() {
    let (names, drops) = (Var::new(vec!["ann", "bob"]), Drops::default());
    let log = drops.clone();
    let mut driver = Driver::new(keyed_list(
        &names,
        |&name| name,
        move |name, datum| {
            let guard = log.note(name);
            datum.map(move |name| (name, &guard).0)
        },
    ));
    driver.emissions();
    names.set(vec!["ann", "bob"]);
    assert!(driver.settle().emissions().is_empty());
    names.set(vec!["bob"]);
    assert_eq!((driver.settle().emissions().len(), drops.take()), (1, vec!["ann"]));
}

#[test]
fn a_keyed_item_that_ends_stays_out_until_its_key_comes_back() {
    let keys = Var::new(vec![5, 50]);
    let list = keyed_list(&keys, |&key| key, |key, datum| datum.signal().until(sleep(ms(key))));
    let mut driver = Driver::new(list.map(|list| list.to_vec()));
    driver.advance(ms(5));
    for data in [vec![9, 50, 5], vec![50], vec![5, 50]] {
        keys.set(data);
        driver.settle();
    }
    assert_eq!(driver.emissions(), [vec![5, 50], vec![50], vec![9, 50], vec![50], vec![5, 50]]);
}

#[test]
fn what_is_derived_from_a_datum_changes_in_the_same_instant() {
    for shared in [false, true] {
        let rows = Var::new(vec![('a', 1)]);
        let factor = derive(&rows, |rows| rows[0].1 * 10);
        let list = keyed_list(
            &rows,
            |row| row.0,
            move |_, row| derive((&row, &factor), |((_, n), factor)| n * factor).signal().zip(row),
        );
        let list = list.map(|list| list.to_vec());
        let mut driver = Driver::new(if shared { list.share().signal() } else { list });
        rows.set(vec![('a', 2)]);
        assert_eq!(driver.settle().emissions(), [[(10, ('a', 1))], [(40, ('a', 2))]]);
    }
}

#[test]
fn what_is_derived_from_a_datum_never_sees_it_stale_and_forks() {
    let (n, seen) = (Var::new(1), std::rc::Rc::new(std::cell::RefCell::new(Vec::new())));
    let (input, log) = (n.clone(), seen.clone());
    let list = Forkable::new(move || {
        let far = (0..3).fold(derive(&input, |n| n), |above, _| derive(&above, |n| n));
        let (input, log) = (input.clone(), log.clone());
        let item = move |(), datum: Shared<u8>| {
            let log = log.clone();
            derive((&datum, &input), move |pair| (log.borrow_mut().push(pair), pair).1)
        };
        keyed_list(far.map(|n| [n]), |_| (), item).map(|list| list.to_vec())
    });
    let mut driver = Driver::new(&list);
    n.set(2);
    assert_eq!(driver.settle().emissions(), [[(1, 1)], [(2, 2)]]);
    assert_eq!(seen.take(), [(1, 1), (2, 2)]);
    assert_eq!(list.fork().unwrap().form(), Some(vec![(2, 2)]));
}
