//! The data of a list or table, and which item is selected as that changes.

use std::rc::Rc;

use meanwhile_core::{Sig, combine};

use crate::{Binding, IntoProperty, Property};

/// A version of the data. It is cheap to clone, however long.
#[derive(Clone)]
pub(super) struct Items<T> {
    pub(super) len: usize,
    make: Rc<dyn Fn(usize) -> T>,
}

impl<T> Items<T> {
    pub(super) fn get(&self, index: usize) -> Option<T> {
        (index < self.len).then(|| (self.make)(index))
    }
}

type Same<T> = Rc<dyn Fn(&T, &T) -> bool>;

#[derive(Clone)]
pub(super) struct Data<T: 'static> {
    versions: Property<Items<T>>,
    same: Option<Same<T>>,
}

impl<T: Clone> Data<T> {
    pub(super) fn listed(items: impl IntoProperty<Vec<T>>) -> Self {
        let versions = items.into_property().signal();
        let versions = versions
            .map(|items| Items { len: items.len(), make: Rc::new(move |at| items[at].clone()) });
        Self { versions: versions.into_property(), same: None }
    }

    pub(super) fn generated(
        len: impl IntoProperty<usize>,
        make: impl Fn(usize) -> T + 'static,
    ) -> Self {
        let make: Rc<dyn Fn(usize) -> T> = Rc::new(make);
        let versions =
            len.into_property().signal().map(move |len| Items { len, make: make.clone() });
        Self { versions: versions.into_property(), same: None }
    }

    pub(super) fn keyed<K: PartialEq>(self, key: impl Fn(&T) -> K + 'static) -> Self {
        Self { same: Some(Rc::new(move |a, b| key(a) == key(b))), ..self }
    }

    /// The versions. Running this keeps `selection` on its item, and clears it when that has gone.
    pub(super) fn tracking(&self, selection: &Binding<Option<usize>>) -> Sig<Items<T>> {
        let (selection, same, mut last) = (selection.clone(), self.same.clone(), None::<Items<T>>);
        let versions = self.versions.signal().map(move |items| {
            let (index, old) = (selection.get(), last.replace(items.clone()));
            selection.change(match (&same, index.and_then(|index| old?.get(index))) {
                (Some(same), Some(old)) => {
                    let mut places = index.into_iter().chain(0..items.len);
                    places.find(|&at| items.get(at).is_some_and(|new| same(&old, &new)))
                }
                _ => index.filter(|&index| index < items.len),
            });
            items
        });
        versions.starting_with(Items { len: 0, make: Rc::new(|_| unreachable!("it has no items")) })
    }

    pub(super) fn selected(&self, selection: &Binding<Option<usize>>) -> Sig<Option<T>> {
        let (same, mut last) = (self.same.clone(), (None, None::<T>));
        combine((self.versions.signal(), selection)).filter_map(move |(items, index)| {
            let item = index.and_then(|index| items.get(index));
            // New data come an instant before the selection has followed them.
            if let (Some(same), Some(old)) = (&same, &last.1)
                && last.0 == index
                && !item.as_ref().is_some_and(|new| same(old, new))
            {
                return None;
            }
            last = (index, item.clone());
            Some(item)
        })
    }
}
