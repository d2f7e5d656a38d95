use std::collections::HashMap;
use std::hash::Hash;
use std::mem;

use super::edit::Items;
use super::{ItemKey, List};
use crate::kernel::settle_shares;
use crate::{IntoSig, Shared, Sig};

/// Runs one signal for each datum that `data` holds, and emits their forms in the data's order.
///
/// `item` is called when a key appears, with a signal of the datum that has that key. The item
/// keeps its state while the key stays, wherever it moves, and sees a changed datum in the same
/// instant. It is dropped when the key goes. One that ends stays out until its key has gone and
/// come back. Data with equal keys are matched with the items for that key in order.
///
/// The list is emitted as by [`dyn_list`](crate::dyn_list), and never ends.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Var, keyed_list};
///
/// let scores = Var::new(vec![("ann", 1), ("bob", 2)]);
/// let best = keyed_list(&scores, |&(name, _)| name, |row| {
///     row.signal().scan(0, |best, (_, score)| score.max(best))
/// });
///
/// let mut driver = Driver::new(best.map(|list| list.to_vec()));
/// scores.set(vec![("bob", 0), ("ann", 5)]);
/// assert_eq!(driver.settle().emitted(), [[1, 2], [2, 5]]);
/// ```
pub fn keyed_list<D, K, S>(
    data: impl IntoSig<Form: IntoIterator<Item = D>>,
    mut key: impl FnMut(&D) -> K + 'static,
    mut item: impl FnMut(Shared<D>) -> S + 'static,
) -> Sig<List<S::Form>>
where
    D: Clone + PartialEq + 'static,
    K: Eq + Hash + 'static,
    S: IntoSig<Form: Clone>,
{
    let (mut data, mut items, mut rows) = (data.into_sig(), Items::new(), Vec::new());
    Sig::from_fn(move |cx| {
        let mut latest = None;
        data.catch_up(cx, &mut latest);
        let Some(latest) = latest else {
            items.run_marked(cx);
            return items.publish();
        };

        items.begin(cx);
        let mut old = OldRows::new(mem::take(&mut rows));
        let matched: Vec<_> = latest
            .into_iter()
            .map(|datum| {
                let key = key(&datum);
                (old.take(&key), key, datum)
            })
            .collect();
        let reordered = !matched
            .iter()
            .filter_map(|(kept, ..)| kept.as_ref().filter(|kept| items.holds(kept.item)))
            .is_sorted_by_key(|kept| kept.position);
        old.rows.into_iter().flatten().for_each(|gone| items.remove(gone.item));
        settle_shares(|| {
            for (kept, _, datum) in &matched {
                kept.iter().for_each(|kept| kept.datum.publish_if_changed(datum));
            }
        });
        items.run_marked(cx);

        rows.extend(matched.into_iter().enumerate().map(|(position, (kept, key, datum))| {
            let row = kept.unwrap_or_else(|| {
                let datum = Shared::holding(datum);
                Row { item: items.push(item(datum.clone()).into_sig()), datum, position }
            });
            (key, Row { position, ..row })
        }));
        items.arrange(rows.iter().map(|(_, row)| row.item), reordered);
        items.publish()
    })
}

struct Row<D: 'static> {
    item: ItemKey,
    datum: Shared<D>,
    position: usize,
}

/// The rows of the previous data, from which the new data take theirs.
struct OldRows<K, D: 'static> {
    rows: Vec<Option<Row<D>>>,
    /// For each key, the first row that has not been taken.
    first: HashMap<K, Option<usize>>,
    /// For each row, the next with the same key.
    next: Vec<Option<usize>>,
}

impl<K: Eq + Hash, D> OldRows<K, D> {
    fn new(keyed: Vec<(K, Row<D>)>) -> Self {
        let (keys, rows): (Vec<_>, Vec<_>) =
            keyed.into_iter().map(|(k, row)| (k, Some(row))).unzip();
        let (mut first, mut next) = (HashMap::with_capacity(rows.len()), vec![None; rows.len()]);
        for (at, key) in keys.into_iter().enumerate().rev() {
            next[at] = first.insert(key, Some(at)).flatten();
        }
        Self { rows, first, next }
    }

    fn take(&mut self, key: &K) -> Option<Row<D>> {
        let first = self.first.get_mut(key)?;
        let at = (*first)?;
        *first = self.next[at];
        self.rows[at].take()
    }
}
