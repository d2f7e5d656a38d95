//! Pushing a change, and pulling a value.

use std::cell::RefCell;
use std::rc::Rc;
use std::{iter, mem};

use super::{Body, Dependent, Name, State, Turn, Vertex};
use crate::kernel::{self, WaitList};
use crate::{ProgramError, observer, stack};

impl Vertex {
    /// Pushes a change that is certain, as that of a variable is.
    #[inline]
    pub(in crate::share) fn push_change(&self) {
        self.readers.for_each(|reader| reader.mark());
        if !self.dependents.borrow().is_empty() {
            self.push_to_dependents();
        }
    }

    pub(super) fn push_doubt(&self) {
        if self.become_stale() {
            self.push_to_dependents();
        }
    }

    /// Doubts its readers, and returns whether it was fresh.
    #[inline(always)]
    fn become_stale(&self) -> bool {
        #[inline(never)]
        fn doubt(readers: &WaitList) {
            readers.for_each(inlined!(|reader| reader.doubt()));
        }

        let was_fresh = self.state.get() == State::Fresh;
        if was_fresh {
            self.state.set(State::Stale);
            if !self.readers.is_empty() {
                doubt(&self.readers);
            }
        }
        was_fresh
    }

    /// It loops along each last dependent, so that a chain takes no stack. Readers are doubted
    /// in the order in which they came, and so are mostly sorted.
    fn push_to_dependents(&self) {
        let Some(mut vertex) = self.push_to_all_but_last() else { return };
        while vertex.become_stale()
            && let Some(next) = vertex.push_to_all_but_last()
        {
            vertex = next;
        }
    }

    #[inline(always)]
    fn push_to_all_but_last(&self) -> Option<Rc<Self>> {
        #[inline(never)]
        fn push_to(first: &Dependent, others: &[Dependent]) {
            stack::with_room(|| {
                for dependent in iter::once(first).chain(others) {
                    if let Some(vertex) = dependent.vertex.upgrade()
                        && vertex.become_stale()
                        && !vertex.dependents.borrow().is_empty()
                    {
                        vertex.push_to_dependents();
                    }
                }
            });
        }

        let dependents = self.dependents.borrow();
        let (first, others) = dependents.split_first()?;
        let Some((last, between)) = others.split_last() else { return first.vertex.upgrade() };
        push_to(first, between);
        last.vertex.upgrade()
    }

    /// Brings it up to date, starting or resuming it in the current scope's program if it is frozen.
    /// If that takes its own value, the program fails and this returns `false`.
    #[inline(always)]
    pub(in crate::share) fn pull(self: &Rc<Self>) -> bool {
        let is_plain = || self.observer.is_none() && !observer::is_present() && stack::has_room();
        if !self.is_running.get() {
            match (self.state.get(), &self.body) {
                (State::Fresh, _) => return true,
                (State::Stale, Some(body)) if is_plain() => return body.take(self),
                _ => {}
            }
        }
        self.run()
    }

    /// Gives it its turn now, if it has one to come.
    pub(in crate::share) fn pull_if_stale(self: &Rc<Self>) {
        if self.state.get() == State::Stale && !self.is_running.get() && kernel::is_polling() {
            self.run();
        }
    }

    /// Gives it its turn, in whatever state it is.
    #[inline(never)]
    fn run(self: &Rc<Self>) -> bool {
        let (Some(body), Some(wiring)) = (&self.body, &self.wiring) else { return true };
        if self.is_running.get() {
            if let Name::SharedAt(origin) = self.name {
                kernel::fail(ProgramError::Cycle { origin });
            }
            return false;
        }
        if self.state.get() == State::Frozen {
            wiring.program.set(kernel::scope_program().map_or(0, |program| program.id()));
            self.started.update(|started| started.or(Some(kernel::instant())));
        }
        let _observer = match &self.observer {
            Some(observer) => Some(observer::enter_signal(observer, self.clone())),
            None => observer::enter(None),
        };
        stack::with_room(|| body.take(self))
    }
}

impl<B: Body> Turn for RefCell<B> {
    fn take(&self, vertex: &Rc<Vertex>) -> bool {
        /// If the body panics, it has not finished its instant.
        struct Unfinished<'a>(&'a Vertex);

        impl Drop for Unfinished<'_> {
            fn drop(&mut self) {
                self.0.is_running.set(false);
                self.0.push_doubt();
            }
        }

        vertex.state.set(State::Fresh);
        vertex.is_running.set(true);
        let unfinished = Unfinished(vertex);
        self.borrow_mut().run(vertex);
        mem::forget(unfinished);
        vertex.is_running.set(false);
        // It is frozen if it has been evicted on the way.
        vertex.state.get() != State::Frozen || vertex.run()
    }
}
