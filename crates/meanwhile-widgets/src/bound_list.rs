//! A widget for each item of a list, which edits that item.

use std::collections::HashMap;
use std::hash::Hash;
use std::mem;
use std::rc::Rc;

use meanwhile_core::{IntoSig, List, Shared, Sig, keyed_list};

use crate::Binding;
use crate::binding::Slot;

/// Runs a widget for each item of a list, with a [`Binding`] to that item. A widget that ends
/// removes its item. It never ends, and is for a [`column`](crate::column()) or its like.
///
/// As in [`keyed_list`], a widget keeps its state while its item's key stays, wherever that moves,
/// and is dropped when the key goes. Its binding then keeps the last value and refuses writes.
/// Items with equal keys are told apart by their order. If a removal is refused, the widget starts
/// again.
///
/// A key must not change when its item is edited, so use an id and not the text. A new key is a new
/// widget, which has lost the focus and misses the rest of the typing.
///
/// A widget's wiring misses events while it awaits something else, such as a save. Let it only
/// write the item, and do slow work [`alongside`](Sig::alongside) the list, driven by `items`.
///
/// On a tie, the writes and removals of items with different keys all count. Freezing or dropping
/// it does the same to the widgets, and removes nothing.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Var;
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::*;
///
/// let shopping = Var::new(vec![("Eggs", false), ("Milk", false)]);
/// let lines = bound_list(&shopping, |item| item.0, |item| {
///     let is_bought = Binding::part(&item, |item| &mut item.1);
///     let remove = PushButton::new("Remove");
///     row((Checkbox::new(item.get().0).bind(is_bought), &remove)).meanwhile(remove.click())
/// });
/// Harness::gui(column(lines)).click_on(Role::CheckBox, "Milk").click_on(Role::Button, "Remove");
/// assert_eq!(shopping.get(), [("Milk", true)]);
/// ```
#[track_caller]
#[must_use = "a widget does nothing until it is placed or run"]
pub fn bound_list<T, K, W>(
    items: impl Into<Binding<Vec<T>>>,
    key: impl Fn(&T) -> K + 'static,
    widget: impl Fn(Binding<T>) -> W + 'static,
) -> Sig<List<W::Form>>
where
    T: Clone + PartialEq + 'static,
    K: Clone + Eq + Hash + 'static,
    W: IntoSig<Form: Clone> + 'static,
{
    let (list, widget) = (Rc::new(Keyed { items: items.into(), key }), Rc::new(widget));
    let keyed = list.clone();
    let numbered = list.items.map(move |items| keyed.number(items));
    keyed_list(
        numbered,
        |(tag, _)| tag.clone(),
        move |tag, datum| Rc::new(Item { list: list.clone(), tag, datum }).life(widget.clone()),
    )
}

/// A key, and how many items before this one have it too.
type Tag<K> = (K, usize);

struct Keyed<T: 'static, F> {
    items: Binding<Vec<T>>,
    key: F,
}

impl<T, K: Clone + Eq + Hash, F: Fn(&T) -> K> Keyed<T, F> {
    fn number(&self, items: Vec<T>) -> Vec<(Tag<K>, T)> {
        let mut seen = HashMap::new();
        let tag = |item| {
            let key = (self.key)(&item);
            let earlier = *seen.entry(key.clone()).and_modify(|count| *count += 1).or_insert(0);
            ((key, earlier), item)
        };
        items.into_iter().map(tag).collect()
    }

    fn position(&self, items: &[T], (key, earlier): &Tag<K>) -> Option<usize> {
        (0..items.len()).filter(|&at| (self.key)(&items[at]) == *key).nth(*earlier)
    }
}

struct Item<T: 'static, K: 'static, F> {
    list: Rc<Keyed<T, F>>,
    tag: Tag<K>,
    datum: Shared<(Tag<K>, T)>,
}

impl<T: Clone, K: Clone + Eq + Hash, F: Fn(&T) -> K + 'static> Item<T, K, F> {
    fn life<W: IntoSig + 'static>(
        self: Rc<Self>,
        widget: Rc<impl Fn(Binding<T>) -> W + 'static>,
    ) -> Sig<W::Form> {
        Sig::new(async move |out| {
            loop {
                out.run(widget(Binding::of(self.clone()))).await;
                self.list.items.update(|items| {
                    if let Some(place) = self.list.position(items, &self.tag) {
                        items.remove(place);
                    }
                });
                // The write drops this, unless it is refused or a later item takes over the tag.
                let mut is_later = false;
                self.list.items.signal().find(move |_| mem::replace(&mut is_later, true)).await;
            }
        })
    }
}

impl<T: Clone, K: Clone + Eq + Hash, F: Fn(&T) -> K> Slot<T> for Rc<Item<T, K, F>> {
    fn get(&self) -> T {
        self.datum.form().expect("a keyed list's datum has a form from the start").1
    }

    fn modify(&self, change: &mut dyn FnMut(&T) -> Option<T>) -> Option<T> {
        let mut place = 0;
        let items = self.list.items.modify(|items| {
            place = self.list.position(items, &self.tag)?;
            let mut items = items.clone();
            items[place] = change(&items[place])?;
            Some(items)
        });
        items?.into_iter().nth(place)
    }

    fn accepts(&self, value: &T) -> bool {
        let mut items = self.list.items.get();
        self.list.position(&items, &self.tag).is_some_and(|place| {
            items[place] = value.clone();
            self.list.items.accepts(&items)
        })
    }

    fn signal(self: Rc<Self>) -> Sig<T> {
        self.datum.map(|(_, item)| item)
    }
}
