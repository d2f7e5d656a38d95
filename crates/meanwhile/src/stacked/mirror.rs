//! Keeping layers in step with a list.

use std::collections::HashMap;

use meanwhile_core::{Change, ItemKey, List};
use meanwhile_picture::Picture;
use meanwhile_picture::internal::Layers;

/// The pictures of a list, with ranks that rise in the list's order.
///
/// An item's rank is its serial number. That is right for a `dyn_list`, which is oldest first,
/// however late an item gets its first form. In any other order, items trade their numbers.
pub(super) struct Mirror {
    layers: Layers,
    traded: HashMap<ItemKey, u64>,
}

impl Mirror {
    pub(super) fn of(list: &List<Picture>) -> Self {
        let mut ranks = Vec::from_iter(list.entries().map(|(key, _)| key.serial_number()));
        ranks.sort_unstable();
        let (mut layers, mut traded) = (Layers::default(), HashMap::new());
        for ((key, picture), rank) in list.entries().zip(ranks) {
            layers.set(rank, picture);
            if rank != key.serial_number() {
                traded.insert(key, rank);
            }
        }
        Self { layers, traded }
    }

    /// Goes on to the next revision, in which the items that stayed have kept their order. Gives
    /// `None` if the rank of a new one would put it in the wrong place.
    pub(super) fn follow(mut self, list: &List<Picture>) -> Option<Self> {
        for &(Change::Insert(key) | Change::Update(key) | Change::Remove(key)) in list.changes() {
            let rank = self.rank(key);
            if let Some(picture) = list.get(key) {
                self.layers.set(rank, picture);
            } else {
                self.layers.remove(rank);
                self.traded.remove(&key);
            }
        }
        let is_in_order = list.changes().iter().all(|change| match *change {
            Change::Insert(key) => {
                let before = list.key_before(key).map(|before| self.rank(before));
                before == self.layers.rank_under(self.rank(key))
            }
            Change::Update(_) | Change::Remove(_) => true,
        });
        is_in_order.then_some(self)
    }

    pub(super) fn to_picture(&self) -> Picture {
        self.layers.to_picture()
    }

    fn rank(&self, key: ItemKey) -> u64 {
        self.traded.get(&key).copied().unwrap_or(key.serial_number())
    }
}
