use std::cell::OnceCell;
use std::collections::HashMap;
use std::hash::Hash;
use std::mem;
use std::panic::Location;
use std::rc::Rc;

use super::edit::Items;
use super::{ItemKey, List};
use crate::kernel::{Origin, Scope};
use crate::share::WeakShared;
use crate::sig::machine::{Machine, Step};
use crate::{IntoSig, Shared, Sig};

/// Runs one signal for each datum that `data` holds, and emits their forms in the data's order.
///
/// `item` is called when a key appears, with the key and a signal of the datum that has it. The item
/// keeps its state while the key stays, wherever it moves, and sees a changed datum in the same
/// instant. When the key goes it is dropped without seeing that instant, and so is every shared or
/// derived signal that only it reads. One that ends stays out until its key has gone and come back.
/// Data with equal keys are matched with the items for that key in order.
///
/// An instant in which `data` has to be polled takes time for each item. A datum's signal keeps
/// `data` running for as long as it is read, even if the list is frozen.
///
/// The list is emitted as by [`dyn_list`](crate::dyn_list), and never ends.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Var, keyed_list};
///
/// let scores = Var::new(vec![("ann", 1), ("bob", 2)]);
/// let best = keyed_list(&scores, |&(name, _)| name, |name, row| {
///     row.signal().scan(0, |best, (_, score)| score.max(best)).map(move |best| (name, best))
/// });
///
/// let mut driver = Driver::new(best.map(|list| list.to_vec()));
/// scores.set(vec![("bob", 0), ("ann", 5)]);
/// assert_eq!(driver.settle().emissions(), [[("ann", 1), ("bob", 2)], [("bob", 2), ("ann", 5)]]);
/// ```
#[track_caller]
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn keyed_list<D, K, S>(
    data: impl IntoSig<Form: IntoIterator<Item = D>>,
    key: impl FnMut(&D) -> K + 'static,
    mut item: impl FnMut(K, Shared<D>) -> S + 'static,
) -> Sig<List<S::Form>>
where
    D: Clone + PartialEq + 'static,
    K: Clone + Eq + Hash + 'static,
    S: IntoSig<Form: Clone>,
{
    // Shared, so that each datum changes before the turn of anything that is derived from it.
    let mut rows = rows(data.into_sig(), key, Location::caller()).signal().into_machine();
    let (mut guard, mut is_guarded) = (Scope::default(), false);
    let (mut items, mut running) = (Items::new(), HashMap::<u64, (usize, ItemKey)>::new());
    Sig::from_fn(move |cx| {
        let mut latest = None;
        guard.enter(cx, |cx| rows.drain(cx, |rows| latest = Some(rows)));
        if !mem::replace(&mut is_guarded, true) {
            items.guard_with(&guard, cx);
        }
        let Some(rows) = latest else {
            items.run_marked(cx);
            return items.publish();
        };

        let kept: Vec<_> = rows.iter().map(|row| running.remove(&row.serial)).collect();
        let mut gone: Vec<_> = running.drain().map(|(_, gone)| gone).collect();
        gone.sort_unstable();
        gone.into_iter().for_each(|(_, key)| items.remove(key));
        items.run_marked(cx);
        let reordered = !kept.iter().flatten().filter(|&&(_, key)| items.holds(key)).is_sorted();

        let mut start =
            |row: &Row<K, D>| items.push(item(row.key.clone(), row.datum.clone()).into_sig());
        let keys: Vec<_> = rows
            .iter()
            .zip(kept)
            .map(|(row, kept)| kept.map_or_else(|| start(row), |(_, key)| key))
            .collect();
        running.extend(rows.iter().map(|row| row.serial).zip(keys.iter().copied().enumerate()));
        items.arrange(keys.into_iter(), reordered);
        items.publish()
    })
}

#[derive(Clone)]
struct Row<K, D: 'static> {
    key: K,
    /// Tells this stay of a key from any other.
    serial: u64,
    datum: Shared<D>,
}

/// Keeps each row's datum up to date, and emits the rows when they come, go or move.
fn rows<D, K>(
    mut data: Sig<impl IntoIterator<Item = D>, impl Sized>,
    mut key: impl FnMut(&D) -> K + 'static,
    origin: Origin,
) -> Shared<Rc<[Row<K, D>]>>
where
    D: Clone + PartialEq,
    K: Clone + Eq + Hash + 'static,
{
    let (mut rows, mut serials) = (Rc::<[Row<K, D>]>::from([]), 0);
    let own = Rc::new(OnceCell::<WeakShared<_, _>>::new());
    let whole = own.clone();
    let machine = Machine::from_fn(move |cx| {
        let mut latest = None;
        data.catch_up(cx, &mut latest);
        let Some((latest, whole)) = latest.zip(whole.get()) else { return Step::Pending };
        let mut old = Positions::of(rows.iter().map(|row| &row.key));
        let row_for = |datum| {
            let key = key(&datum);
            let row = match old.take(&key) {
                Some(at) => rows[at].clone(),
                None => {
                    serials += 1;
                    Row { key, serial: serials, datum: whole.part(origin) }
                }
            };
            row.datum.feed(datum);
            row
        };
        let new: Rc<[_]> = latest.into_iter().map(row_for).collect();
        let is_same = new.iter().map(|row| row.serial).eq(rows.iter().map(|row| row.serial));
        rows = new;
        if is_same { Step::Pending } else { Step::Last(rows.clone()) }
    });
    let shared = Shared::running(machine, origin, None, None);
    own.get_or_init(|| shared.downgrade());
    shared
}

/// Where each key was in the previous data.
struct Positions<'a, K> {
    /// For each key, the first position that has not been taken.
    first: HashMap<&'a K, Option<usize>>,
    /// For each position, the next with the same key.
    next: Vec<Option<usize>>,
}

impl<'a, K: Eq + Hash> Positions<'a, K> {
    fn of(keys: impl DoubleEndedIterator<Item = &'a K> + ExactSizeIterator) -> Self {
        let (mut first, mut next) = (HashMap::with_capacity(keys.len()), vec![None; keys.len()]);
        for (at, key) in keys.enumerate().rev() {
            next[at] = first.insert(key, Some(at)).flatten();
        }
        Self { first, next }
    }

    fn take(&mut self, key: &K) -> Option<usize> {
        let first = self.first.get_mut(key)?;
        let at = (*first)?;
        *first = self.next[at];
        Some(at)
    }
}
