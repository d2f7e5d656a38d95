//! Moving a subtree: out of its program's sight, and back in at any place.

use std::rc::Rc;

use super::node::Home;
use super::{Awaited, Node};
use crate::clock::{Clock, Nanos};
use crate::wake::HoldHosts;

impl Node {
    /// Hangs it under `parent`, by way of freezing if it comes from another home.
    pub(super) fn attach(self: &Rc<Self>, parent: &Rc<Self>) {
        if self.parent.address() == Rc::as_ptr(parent) {
            return;
        }
        self.unlink();
        if self.home.address() != parent.home.address() {
            self.freeze();
            if let Some(home) = parent.home.get() {
                self.thaw(&home);
            }
        }
        self.link(parent);
    }

    /// Unlists the waits of a subtree that has no parent, and stops its time.
    pub(super) fn freeze(self: &Rc<Self>) {
        if self.is_frozen() {
            return;
        }
        let _hold = HoldHosts::new();
        for node in self.subtree() {
            node.change_clock(node.now(), 0);
            // It counts as frozen first, since unlisting can come back to this tree.
            node.unlist(node.awaited(), node.home.take());
            // Thawing doubts every reader anew.
            node.is_doubtful.set(false);
            if let Some(extras) = node.extras.get() {
                extras.doubts.borrow_mut().clear();
            }
        }
    }

    /// Starts a frozen subtree that has no parent. The caller polls it next.
    pub(super) fn thaw(self: &Rc<Self>, home: &Rc<Home>) {
        for node in self.subtree() {
            node.set_home(node.parent.get().map_or(Some(home.clone()), |it| it.inner_home()));
            node.change_clock(0, node.now());
            match node.awaited() {
                Awaited::Target(target) => target.resume(&node),
                _ => node.list(),
            }
            node.take_late_wake_up();
        }
    }

    /// Gives a running subtree that has no parent another home, with nothing missed on the way.
    pub(super) fn move_to(self: &Rc<Self>, home: &Rc<Home>) {
        for node in self.subtree() {
            let (then, old_home) = (node.now(), node.home.get());
            node.set_home(node.parent.get().map_or(Some(home.clone()), |it| it.inner_home()));
            node.change_clock(then, node.now());
            match node.awaited() {
                Awaited::Target(target) => target.follow(&node),
                awaited => {
                    node.unlist(awaited, old_home);
                    node.list();
                }
            }
        }
    }

    /// The home of its children.
    pub(super) fn inner_home(&self) -> Option<Rc<Home>> {
        let home = self.home.get()?;
        let Awaited::Target(target) = self.awaited() else { return Some(home) };
        let on_clock =
            |clock: &Rc<Clock>| Rc::new(Home { clock: clock.clone(), ..(*home).clone() });
        Some(target.inner_clock().map_or_else(|| home.clone(), on_clock))
    }

    #[inline]
    pub(super) fn set_home(&self, home: Option<Rc<Home>>) {
        if let Some(registration) = self.extras.get().and_then(|extras| extras.registration.get())
            && let Some(home) = &home
        {
            registration.move_to(&home.program.wake_ups);
        }
        self.home.set(home);
    }

    /// Turns its times from those of a clock that reads `old` into those of one that reads `new`.
    fn change_clock(&self, old: Nanos, new: Nanos) {
        let shift = |time: Nanos| time.wrapping_sub(old).wrapping_add(new);
        self.epoch.update(shift);
        self.awaited.set(match self.awaited.take() {
            Awaited::Frame { since } => Awaited::Frame { since: shift(since) },
            Awaited::Timer { deadline } => {
                Awaited::Timer { deadline: deadline.saturating_sub(old).saturating_add(new) }
            }
            other => other,
        });
    }
}
