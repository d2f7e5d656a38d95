//! A vertex as something that a tree awaits.

use std::rc::Rc;

use super::{State, Vertex};
use crate::kernel::{self, Node, Owner, Target};

impl Vertex {
    /// Brings it up to date for `wait`, and lists that if it is new or was frozen. Returns whether
    /// it could.
    #[inline]
    pub(in crate::share) fn read(self: &Rc<Self>, wait: &Rc<Node>) -> bool {
        if wait.is_listed() { self.pull() } else { self.add_reader(wait) }
    }

    fn add_reader(self: &Rc<Self>, wait: &Rc<Node>) -> bool {
        let Some(held) = self.prepare_for_reader().filter(|_| !wait.is_frozen()) else {
            return false;
        };
        self.readers.add(wait);
        if held.is_some() {
            wait.hold(held);
        }
        if self.state.get() == State::Stale {
            wait.doubt();
        }
        if self.started.get() != Some(kernel::instant()) {
            let before_current_form = self.count.get().saturating_sub((!self.has_ended()).into());
            wait.receive(wait.received().max(before_current_form));
        }
        true
    }
}

impl Target for Vertex {
    fn add(self: Rc<Self>, wait: &Rc<Node>) {
        self.readers.add(wait);
    }

    fn remove(self: Rc<Self>, wait: &Node) {
        self.readers.remove(wait);
        self.freeze_if_unread();
    }

    /// Listing it may have to run the signal, which must wait until it is known to be wanted.
    fn resume(self: Rc<Self>, wait: &Rc<Node>) {
        wait.doubt();
    }

    fn follow(self: Rc<Self>, wait: &Rc<Node>) {
        if let Some(program) = wait.program().filter(|_| wait.is_listed() && self.is_live()) {
            wait.hold(self.share_with(&program));
        }
    }

    fn has_news(self: Rc<Self>, wait: &Rc<Node>) -> bool {
        self.read(wait) && (self.count.get() > wait.received() || self.has_ended())
    }

    fn describe(&self) -> Option<String> {
        Some(Owner::describe(self))
    }

    fn is_consistent_with(&self, wait: &Rc<Node>) -> bool {
        match self.state.get() {
            _ if !wait.is_listed() => wait.is_doubtful(),
            State::Fresh => self.readers.contains(wait),
            State::Stale => self.readers.contains(wait) && wait.is_doubtful(),
            State::Frozen => false,
        }
    }
}
