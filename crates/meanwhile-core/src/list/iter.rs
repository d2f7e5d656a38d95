//! Walking a list in order.

use std::{fmt, iter};

use super::{Contents, ItemKey, List};

impl<A> List<A> {
    /// The forms, in order.
    pub fn iter(&self) -> ListIter<'_, A> {
        ListIter(Entries { contents: &self.0, cursor: Cursor::around(self) })
    }

    /// The keys and forms, in order.
    pub fn entries(&self) -> impl DoubleEndedIterator<Item = (ItemKey, &A)> + ExactSizeIterator {
        self.iter().0
    }

    /// The key of the item just before one that is in the list.
    #[doc(hidden)]
    pub fn key_before(&self, key: ItemKey) -> Option<ItemKey> {
        let back = self.0.entries.get(key.slot as usize)?.previous;
        let mut cursor = Cursor { back, ..Cursor::around(self) };
        cursor.step(&self.0, false).map(|(key, _)| key)
    }
}

#[derive(Clone, Debug)]
struct Cursor {
    front: u32,
    back: u32,
    left: usize,
}

impl Cursor {
    fn around<A>(list: &List<A>) -> Self {
        Self { front: list.0.front, back: list.0.back, left: list.0.len }
    }

    #[inline]
    fn step<'a, A>(
        &mut self,
        contents: &'a Contents<A>,
        forward: bool,
    ) -> Option<(ItemKey, &'a A)> {
        self.left = self.left.checked_sub(1)?;
        let at = if forward { &mut self.front } else { &mut self.back };
        iter::from_fn(|| {
            let (slot, entry) = (*at, contents.entries.get(*at as usize)?);
            *at = if forward { entry.next } else { entry.previous };
            Some((ItemKey { serial: entry.serial, slot }, entry))
        })
        .find_map(|(key, entry)| Some((key, entry.form.as_ref()?)))
    }
}

struct Entries<'a, A> {
    contents: &'a Contents<A>,
    cursor: Cursor,
}

impl<'a, A> Iterator for Entries<'a, A> {
    type Item = (ItemKey, &'a A);

    fn next(&mut self) -> Option<Self::Item> {
        self.cursor.step(self.contents, true)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.left, Some(self.cursor.left))
    }
}

impl<A> DoubleEndedIterator for Entries<'_, A> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.cursor.step(self.contents, false)
    }
}

impl<A> ExactSizeIterator for Entries<'_, A> {}

/// Gives clones of the forms of a [`List`], in order.
#[derive(Clone, Debug)]
pub struct ListIntoIter<A> {
    list: List<A>,
    cursor: Cursor,
}

impl<A: Clone> Iterator for ListIntoIter<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        self.cursor.step(&self.list.0, true).map(|(_, form)| form.clone())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.cursor.left, Some(self.cursor.left))
    }
}

impl<A: Clone> DoubleEndedIterator for ListIntoIter<A> {
    fn next_back(&mut self) -> Option<A> {
        self.cursor.step(&self.list.0, false).map(|(_, form)| form.clone())
    }
}

impl<A: Clone> ExactSizeIterator for ListIntoIter<A> {}

impl<A: Clone> IntoIterator for List<A> {
    type Item = A;
    type IntoIter = ListIntoIter<A>;

    fn into_iter(self) -> ListIntoIter<A> {
        ListIntoIter { cursor: Cursor::around(&self), list: self }
    }
}

/// Gives the forms of a [`List`], in order.
pub struct ListIter<'a, A>(Entries<'a, A>);

impl<'a, A> Iterator for ListIter<'a, A> {
    type Item = &'a A;

    fn next(&mut self) -> Option<&'a A> {
        self.0.next().map(|(_, form)| form)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl<A> DoubleEndedIterator for ListIter<'_, A> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().map(|(_, form)| form)
    }
}

impl<A> ExactSizeIterator for ListIter<'_, A> {}

impl<A> Clone for ListIter<'_, A> {
    fn clone(&self) -> Self {
        Self(Entries { contents: self.0.contents, cursor: self.0.cursor.clone() })
    }
}

impl<A: fmt::Debug> fmt::Debug for ListIter<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

impl<'a, A> IntoIterator for &'a List<A> {
    type Item = &'a A;
    type IntoIter = ListIter<'a, A>;

    fn into_iter(self) -> ListIter<'a, A> {
        self.iter()
    }
}
