//! The tree of a shared signal, which hangs under no reader.

use std::rc::{Rc, Weak};
use std::task::Context;

use super::node::{Home, Role};
use super::{Membership, Nanos, Node, Program, Scope, current};
use crate::observer::{Event, Observer};

/// What decides when a [`Tree`] runs.
pub(crate) trait Owner {
    /// The tree has been marked or doubted.
    fn invalidate(&self);

    /// The instant is over in which it [asked for this](current::at_end_of_instant).
    fn review(self: Rc<Self>);

    /// The tree's clock is going, so it has to be frozen.
    fn evict(self: Rc<Self>);

    /// Its line in the tree of requests.
    fn describe(&self) -> String;
}

pub(crate) struct Tree {
    top: Rc<Node>,
    _scope: Scope,
    /// Its observer is its own, and not one that it has inherited. It then tells that when it is
    /// resumed, run and frozen, and its time starts at zero.
    reports: bool,
}

/// Reads the time that a tree has spent running.
pub(crate) struct Stopwatch(Rc<Node>);

impl Stopwatch {
    #[inline]
    pub(crate) fn time(&self) -> Nanos {
        self.0.local_time()
    }
}

impl Tree {
    /// A frozen one that has yet to be polled.
    pub(crate) fn new(owner: Weak<dyn Owner>, reports: bool) -> Self {
        let top = Node::new(Role::Top(0));
        top.epoch.set(if reports { 0 } else { current::local_time().wrapping_neg() });
        top.age.set(current::next_serial());
        top.is_marked.set(true);
        top.extras().owner.get_or_init(|| owner);
        Self { _scope: Scope(Some(top.clone())), top, reports }
    }

    #[inline]
    pub(crate) fn is_frozen(&self) -> bool {
        self.top.is_frozen()
    }

    /// Thaws it in the program, and on the clock, of the current scope.
    pub(crate) fn resume(&self, observer: Option<&Rc<dyn Observer>>) {
        let root = || current::running_program()?.root.get()?.home.get();
        let Some(mut home) = current::scope().home.get().or_else(root) else { return };
        if observer.is_some() || home.observer.is_some() {
            home = Rc::new(Home { observer: observer.cloned(), ..(*home).clone() });
        }
        self.thaw(&home);
    }

    fn thaw(&self, home: &Rc<Home>) {
        self.top.role.set(Role::Top(home.clock.tops.borrow_mut().insert(self.top.clone()) as u32));
        self.top.thaw(home);
        self.report(|| Event::Resumed(Stopwatch(self.top.clone())));
    }

    pub(crate) fn freeze(&self) {
        if let (Some(home), Role::Top(key)) = (self.top.home.get(), self.top.role.get()) {
            self.report(|| Event::Frozen);
            home.clock.tops.borrow_mut().remove(key as usize);
            self.top.freeze();
        }
    }

    /// Resolves its doubts, and polls inside if it is then marked.
    #[inline]
    pub(crate) fn run<T>(&self, poll: impl FnOnce(&mut Context<'_>) -> T) -> Option<T> {
        self.report(|| Event::Running);
        let result = self.top.run(poll);
        self.report(|| Event::Ran);
        result
    }

    /// Lets `program` run it too, for as long as that keeps what this adds to `memberships`.
    pub(crate) fn share_with(&self, program: &Rc<Program>, memberships: &mut Vec<Rc<Membership>>) {
        let Some(home) = self.top.home.get().filter(|it| !Rc::ptr_eq(&it.program, program)) else {
            return;
        };
        let joint = home.joint();
        if !Rc::ptr_eq(&joint, &home.program) {
            home.program.copy_posts(&joint);
            self.freeze();
            let (clock, observer) = (joint.clock.clone(), home.observer.clone());
            self.thaw(&Rc::new(Home { program: joint.clone(), clock, observer }));
            if let Some(owner) = self.top.owner() {
                owner.invalidate();
            }
        }
        program.join(&joint, memberships);
    }

    #[inline]
    fn report(&self, event: impl FnOnce() -> Event<'static>) {
        if self.reports {
            self.top.notice(event());
        }
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        self.freeze();
    }
}
