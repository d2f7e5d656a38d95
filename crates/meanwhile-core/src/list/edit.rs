//! Running a list's items, and keeping the list that shows them.

use std::ptr;
use std::rc::Rc;
use std::task::{Context, Poll};

use super::{Change, Contents, Entry, ItemKey, List, NOWHERE};
use crate::kernel::{Group, Scope};
use crate::sig::machine::{Machine, Step};
use crate::{Sig, loan};

/// An item has the same slot in the group and in the list.
pub(super) struct Items<A, R> {
    group: Group<Machine<A, R>>,
    draft: Draft<A>,
}

impl<A: Clone + 'static, R: 'static> Items<A, R> {
    pub(super) fn new() -> Self {
        let draft = Draft { list: List::default(), serials: 0, phase: Phase::Changed };
        Self { group: Group::new(), draft }
    }

    /// Adds an item at the back, and runs it through the instant.
    pub(super) fn push(&mut self, item: Sig<A, R>) -> ItemKey {
        let (form, item, scope) = item.into_parts();
        let slot = self.group.insert(item.into_machine(), scope);
        let key = self.draft.open(slot);
        run(&mut self.group, &mut self.draft, slot, form);
        key
    }

    /// Makes the items branches that `guard` can end.
    pub(super) fn guard_with(&mut self, guard: &Scope, cx: &Context<'_>) {
        self.group.guard_with(guard, cx);
    }

    /// Whether the item is still running.
    pub(super) fn holds(&self, key: ItemKey) -> bool {
        self.draft.entry(key.slot).serial == key.serial
    }

    pub(super) fn remove(&mut self, key: ItemKey) {
        if self.holds(key) {
            drop(self.group.remove(key.slot as usize));
            self.draft.close(key.slot as usize);
        }
    }

    /// Puts the items in the order of `keys`, which must name every one that is running.
    pub(super) fn arrange(&mut self, keys: impl Iterator<Item = ItemKey>, reordered: bool) {
        let mut previous = NOWHERE;
        for key in keys {
            if self.holds(key) {
                if self.draft.entry(key.slot).previous != previous {
                    let contents = self.draft.edit();
                    contents.unlink(key.slot);
                    contents.link_after(previous, key.slot);
                }
                previous = key.slot;
            }
        }
        if reordered {
            self.draft.change().reordered = true;
        }
    }

    #[inline]
    pub(super) fn run_marked(&mut self, cx: &Context<'_>) {
        self.group.run_marked(cx, |group, slot| run(group, &mut self.draft, slot, None));
    }

    /// Emits the list if it has changed.
    #[inline]
    pub(super) fn publish(&mut self) -> Step<List<A>, ()> {
        if self.draft.phase != Phase::Changed {
            return Step::Pending;
        }
        self.draft.phase = Phase::Published;
        Step::Last(self.draft.list.clone())
    }
}

#[inline(always)]
fn run<A: Clone, R>(
    group: &mut Group<Machine<A, R>>,
    draft: &mut Draft<A>,
    slot: usize,
    mut latest: Option<A>,
) {
    // In a long list both the entry and the item are out of the cache. Asking for the entry now
    // lets the two be fetched together.
    loan::prefetch(ptr::from_ref(draft.entry(slot as u32)).addr());
    match group.run(slot, inlined!(|item, cx| item.drain(cx, |form| latest = Some(form)))) {
        Some(Poll::Ready(_)) => {
            drop(group.remove(slot));
            draft.close(slot);
        }
        _ => {
            if let Some(form) = latest {
                draft.show(slot, form);
            }
        }
    }
}

/// The next list to emit. It is edited in place unless someone has kept the last one.
struct Draft<A> {
    list: List<A>,
    serials: u64,
    phase: Phase,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Phase {
    /// It is the list that was last emitted.
    Published,
    /// It has been edited, but in no way that shows.
    Edited,
    Changed,
}

/// The serial of an entry whose item has gone. Real ones start at 1.
const GONE: u64 = 0;

impl<A: Clone> Draft<A> {
    fn entry(&self, slot: u32) -> &Entry<A> {
        self.list.0.entries.get(slot as usize).expect("every slot of a key has an entry")
    }

    #[inline]
    fn edit(&mut self) -> &mut Contents<A> {
        self.edit_as(self.phase.max(Phase::Edited))
    }

    #[inline]
    fn edit_as(&mut self, phase: Phase) -> &mut Contents<A> {
        let contents = Rc::make_mut(&mut self.list.0);
        if std::mem::replace(&mut self.phase, phase) == Phase::Published {
            let usual = contents.changes.len().max(16);
            contents.changes.clear();
            if contents.changes.capacity() > 8 * usual {
                contents.changes.shrink_to(usual);
            }
            (contents.revision, contents.reordered) = (contents.revision + 1, false);
        }
        contents
    }

    #[inline]
    fn change(&mut self) -> &mut Contents<A> {
        self.edit_as(Phase::Changed)
    }

    fn open(&mut self, slot: usize) -> ItemKey {
        self.serials += 1;
        let key = ItemKey { serial: self.serials, slot: slot as u32 };
        let entry = Entry { serial: key.serial, ..Entry::default() };
        let contents = self.edit();
        if slot == contents.entries.len() {
            contents.entries.push(entry);
        } else {
            *contents.entries.get_mut(slot) = entry;
        }
        contents.link_after(contents.back, key.slot);
        key
    }

    #[inline]
    fn show(&mut self, slot: usize, form: A) {
        let contents = self.change();
        let entry = contents.entries.get_mut(slot);
        let key = ItemKey { serial: entry.serial, slot: slot as u32 };
        let is_new = entry.form.replace(form).is_none();
        contents.len += usize::from(is_new);
        contents.changes.push(if is_new { Change::Insert(key) } else { Change::Update(key) });
    }

    fn close(&mut self, slot: usize) {
        let contents = self.edit();
        contents.unlink(slot as u32);
        let entry = contents.entries.get_mut(slot);
        let key = ItemKey { serial: std::mem::replace(&mut entry.serial, GONE), slot: slot as u32 };
        if entry.form.take().is_some() {
            let contents = self.change();
            contents.len -= 1;
            contents.changes.push(Change::Remove(key));
        }
    }
}

impl<A: Clone> Contents<A> {
    fn next_of(&mut self, slot: u32) -> &mut u32 {
        if slot == NOWHERE {
            &mut self.front
        } else {
            &mut self.entries.get_mut(slot as usize).next
        }
    }

    fn previous_of(&mut self, slot: u32) -> &mut u32 {
        match slot {
            NOWHERE => &mut self.back,
            _ => &mut self.entries.get_mut(slot as usize).previous,
        }
    }

    fn link_after(&mut self, previous: u32, slot: u32) {
        let next = std::mem::replace(self.next_of(previous), slot);
        *self.previous_of(next) = slot;
        let entry = self.entries.get_mut(slot as usize);
        (entry.previous, entry.next) = (previous, next);
    }

    fn unlink(&mut self, slot: u32) {
        let Entry { previous, next, .. } = *self.entries.get_mut(slot as usize);
        *self.next_of(previous) = next;
        *self.previous_of(next) = previous;
    }
}
