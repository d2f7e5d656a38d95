//! Lists that change over time.

mod dynamic;
mod edit;
mod iter;
mod keyed;
mod slots;

use std::fmt;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

pub use dynamic::dyn_list;
pub use iter::{ListIntoIter, ListIter};
pub use keyed::keyed_list;

use slots::Slots;

/// The forms of a list's items at one instant, and what changed to make them so.
///
/// It is what [`dyn_list`] and [`keyed_list`] emit. Cloning is O(1), and a clone is a snapshot.
pub struct List<A>(Rc<Contents<A>>);

/// Names an item of a [`List`] for as long as it lives, and no other item of that list ever.
/// Later items have greater keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ItemKey {
    serial: u64,
    slot: u32,
}

impl ItemKey {
    /// A number that orders keys as they order themselves.
    #[doc(hidden)]
    pub fn serial_number(self) -> u64 {
        self.serial
    }
}

/// What happened to an item of a [`List`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Change {
    /// It got its first form.
    Insert(ItemKey),
    /// It got a new form.
    Update(ItemKey),
    /// It ended, or was taken out.
    Remove(ItemKey),
}

/// The slot before the first and after the last.
const NOWHERE: u32 = u32::MAX;

#[derive(Clone)]
struct Contents<A> {
    entries: Slots<Entry<A>>,
    front: u32,
    back: u32,
    len: usize,
    /// The same in all revisions of one list, and in no other list.
    lineage: u64,
    revision: u64,
    changes: Vec<Change>,
    reordered: bool,
}

/// Entries lie in any slot and are linked in the list's order, so that none has to shift.
#[derive(Clone)]
struct Entry<A> {
    serial: u64,
    previous: u32,
    next: u32,
    /// An item without a form keeps its place, but is not seen.
    form: Option<A>,
}

impl<A> Default for Entry<A> {
    fn default() -> Self {
        Self { serial: 0, previous: NOWHERE, next: NOWHERE, form: None }
    }
}

impl<A> List<A> {
    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.len
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.0.len == 0
    }

    /// The form of the item with this key, if it is in the list.
    pub fn get(&self, key: ItemKey) -> Option<&A> {
        let entry = self.0.entries.get(key.slot as usize)?;
        entry.form.as_ref().filter(|_| entry.serial == key.serial)
    }

    /// The forms, in order.
    pub fn to_vec(&self) -> Vec<A>
    where
        A: Clone,
    {
        self.iter().cloned().collect()
    }

    /// What changed since the [revision](Self::revision) before, at most one change for each item.
    pub fn changes(&self) -> &[Change] {
        &self.0.changes
    }

    /// Whether items that stayed have changed their order since the revision before.
    pub fn is_reordered(&self) -> bool {
        self.0.reordered
    }

    /// How many lists were emitted before this one.
    ///
    /// A combinator such as `zip` can show a list twice, and `throttle` can skip one. Whoever
    /// follows the [`changes`](Self::changes) can tell from this.
    pub fn revision(&self) -> u64 {
        self.0.revision
    }

    /// Tells the revisions of this list from those of any other, as after a `switch`.
    #[doc(hidden)]
    pub fn lineage_id(&self) -> u64 {
        self.0.lineage
    }
}

/// The empty list.
impl<A> Default for List<A> {
    fn default() -> Self {
        static LINEAGES: AtomicU64 = AtomicU64::new(0);
        Self(Rc::new(Contents {
            entries: Slots::new(),
            front: NOWHERE,
            back: NOWHERE,
            len: 0,
            lineage: LINEAGES.fetch_add(1, Ordering::Relaxed),
            revision: 0,
            changes: Vec::new(),
            reordered: false,
        }))
    }
}

impl<A> Clone for List<A> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// Lists are equal when their forms are, in order.
impl<A: PartialEq> PartialEq for List<A> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().eq(other)
    }
}

impl<A: Eq> Eq for List<A> {}

impl<A: fmt::Debug> fmt::Debug for List<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}
