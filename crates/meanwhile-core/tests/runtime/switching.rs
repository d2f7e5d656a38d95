//! A branch never sees the change that ends it.

use futures::StreamExt;
use futures::stream::FuturesUnordered;
use meanwhile_core::*;

use crate::probes::{Counter, pausable};

type User = Option<&'static str>;

fn ada() -> Var<User> {
    Var::new(Some("ada"))
}

/// Panics if it sees that there is no user.
fn length(user: &Shared<User>) -> Shared<usize> {
    derive(user, |user| user.unwrap().len())
}

/// Runs a new `branch` whenever `user` becomes known, and shows 0 while it is not.
fn if_known(user: &Shared<User>, branch: impl Fn() -> Sig<usize> + 'static) -> Sig<usize> {
    let known = derive(user, |user| user.is_some());
    known.map(move |known| if known { branch() } else { always(0) }).switch()
}

fn length_or_zero(user: &Var<User>) -> Sig<usize> {
    let read = user.clone();
    if_known(user.shared(), move || length(read.shared()).signal())
}

/// The same value, through ten derived values.
fn far_from<T: Clone + PartialEq>(shared: &Shared<T>) -> Shared<T> {
    (0..10).fold(shared.clone(), |above, _| derive(&above, |value| value))
}

/// What `view` emits as the user leaves, another comes, is renamed and leaves.
fn through_two_visits<R>(user: &Var<User>, view: Sig<usize, R>) -> Vec<usize> {
    let mut driver = Driver::new(view);
    for next in [None, Some("grace"), Some("al"), None] {
        user.set(next);
        driver.settle();
    }
    driver.emissions()
}

const LENGTHS: [usize; 5] = [3, 0, 5, 2, 0];

#[test]
fn a_value_derived_in_a_branch_never_sees_the_write_that_ends_it() {
    let user = ada();
    assert_eq!(through_two_visits(&user, length_or_zero(&user)), LENGTHS);
}

#[test]
fn a_signal_shared_in_a_branch_never_sees_the_write_that_ends_it() {
    let user = ada();
    let read = user.clone();
    let view = if_known(user.shared(), move || read.map(|u| u.unwrap().len()).share().signal());
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}

#[test]
fn a_value_that_only_the_branch_reads_is_spared_though_it_was_made_outside() {
    let user = ada();
    let length = length(user.shared());
    let view = if_known(user.shared(), move || length.signal());
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}

#[test]
fn a_branch_is_spared_however_far_the_choice_is_from_the_write() {
    let user = ada();
    let read = user.clone();
    let view = if_known(&far_from(user.shared()), move || length(read.shared()).signal());
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}

#[test]
fn a_branch_is_spared_however_deep_its_shared_signals_go() {
    let user = ada();
    let read = user.clone();
    let view = if_known(user.shared(), move || far_from(&length(read.shared())).signal());
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}

#[test]
fn a_branch_is_spared_when_the_switch_is_itself_shared() {
    let user = ada();
    let view = far_from(&length_or_zero(&user).share());
    assert_eq!(through_two_visits(&user, view.signal()), LENGTHS);
}

#[test]
fn an_inner_switch_never_sees_the_write_that_ends_the_outer_branch() {
    let user = ada();
    let read = user.clone();
    let view = if_known(&far_from(user.shared()), move || {
        let (is_long, read) = (derive(&read, |user| user.unwrap().len() > 3), read.clone());
        is_long.map(move |_| length(read.shared())).switch().share().signal()
    });
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}

#[test]
fn a_value_that_two_branches_read_is_spared_when_both_end() {
    let user = ada();
    let length = length(user.shared());
    let [near, far] = [user.shared().clone(), far_from(user.shared())].map(|choice| {
        let length = length.clone();
        if_known(&choice, move || length.signal())
    });
    assert_eq!(through_two_visits(&user, near.zip(far).map(|(a, b)| a.max(b))), LENGTHS);
}

#[test]
fn a_branch_is_spared_inside_futures_unordered() {
    let user = ada();
    let views = [length_or_zero(&user), length_or_zero(&user).filter(|_| false)];
    let view = Sig::new(async |out| {
        FuturesUnordered::from_iter(views.map(|view| out.run(view))).next().await;
    });
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}

#[test]
fn a_branch_is_spared_what_the_host_sets() {
    let user = ada();
    let mut driver = Driver::new(length_or_zero(&user));
    assert_eq!(driver.feed(|instant| instant.set(&user, None)).emissions(), [3, 0]);
}

#[test]
fn a_branch_is_spared_in_a_forkable_and_in_its_copy() {
    let user = ada();
    let read = user.clone();
    let original = Forkable::new(move || length_or_zero(&read));
    assert_eq!(through_two_visits(&user, original.signal()), LENGTHS);
    let copy = original.rewind(original.moments()[1]).unwrap();
    assert_eq!(Driver::new(copy).emissions().last(), Some(&0));
    assert_eq!(original.fork().unwrap().form(), Some(0));
}

#[test]
fn a_frozen_branch_never_sees_the_write_that_ended_it_meanwhile() {
    for wrap in [|view| view, |view: Sig<usize>| view.share().signal()] {
        let (user, toggle) = (ada(), Source::new());
        let mut driver = Driver::new(pausable(wrap(length_or_zero(&user)), &toggle));
        driver.fire(&toggle, ());
        user.set(None);
        assert_eq!(driver.fire(&toggle, ()).emissions().last(), Some(&0));
    }
}

#[test]
fn a_resumed_branch_never_sees_the_write_that_ends_it() {
    for wrap in [|view| view, |view: Sig<usize>| view.share().signal()] {
        let (user, toggle) = (ada(), Source::new());
        let mut driver = Driver::new(pausable(wrap(length_or_zero(&user)), &toggle));
        driver.fire(&toggle, ()).fire(&toggle, ()).emissions();
        user.set(None);
        assert_eq!(driver.settle().emissions(), [0]);
    }
}

#[test]
fn a_signal_shared_in_a_branch_never_sees_the_occurrence_that_ends_it() {
    let (click, seen) = (Source::new(), Counter::default());
    let (clicks, counter) = (click.clone(), seen.clone());
    let branches = click.occurrences().starting_with(()).map(move |()| {
        let counter = counter.clone();
        clicks.occurrences().map(move |()| counter.add()).share()
    });
    Driver::new(branches.switch()).fire(&click, ()).fire(&click, ());
    assert_eq!(seen.take(), 0);
}

#[test]
fn a_value_that_is_also_read_outside_the_branch_does_see_the_write() {
    let user = ada();
    let length = derive(&user, |user| user.map_or(99, str::len));
    let inside = length.clone();
    let mut driver = Driver::new(if_known(user.shared(), move || inside.signal()).zip(length));
    user.set(None);
    assert_eq!(driver.settle().emissions(), [(3, 3), (0, 99)]);
}

/// A row for each position in `names`, which panics if it sees that its position has gone.
fn rows(names: &Var<Vec<char>>) -> Sig<String> {
    let (positions, names) = (derive(names, |names| 0..names.len()), names.clone());
    let row = move |at: usize, _| derive(&names, move |names| names[at]);
    keyed_list(far_from(&positions), |&at| at, row).map(String::from_iter)
}

#[test]
fn a_keyed_item_never_sees_the_write_that_removes_it() {
    for wrap in [|list| list, |list: Sig<String>| list.share().signal()] {
        let names = Var::new(vec!['a', 'b', 'c']);
        let mut driver = Driver::new(wrap(rows(&names)));
        names.set(vec!['x']);
        assert_eq!(driver.settle().emissions(), ["abc", "x"]);
    }
}

#[test]
fn a_frozen_keyed_item_never_sees_the_write_that_removed_it_meanwhile() {
    let (names, toggle) = (Var::new(vec!['a', 'b', 'c']), Source::new());
    let mut driver = Driver::new(pausable(rows(&names), &toggle));
    driver.fire(&toggle, ());
    names.set(vec!['x', 'y']);
    assert_eq!(driver.fire(&toggle, ()).emissions().last().unwrap(), "xy");
    names.set(vec!['z']);
    assert_eq!(driver.settle().emissions(), ["z"]);
}

#[test]
fn a_switch_in_a_keyed_item_never_shows_its_branch_the_datum_that_ends_it() {
    let user = ada();
    let row = |(), user: Shared<User>| if_known(&user.clone(), move || length(&user).signal());
    let list = keyed_list(user.map(|user| [user]), |_| (), row);
    assert_eq!(through_two_visits(&user, list.map(|list| list.iter().sum())), LENGTHS);
}

#[test]
fn the_items_of_a_list_in_a_branch_never_see_the_write_that_ends_it() {
    let user = ada();
    let read = user.clone();
    let view = if_known(user.shared(), move || {
        let read = read.clone();
        let list = keyed_list(always([()]), |_| (), move |(), _| length(read.shared()));
        list.map(|list| list.iter().sum())
    });
    assert_eq!(through_two_visits(&user, view), LENGTHS);
}
