//! The tree of a shared signal, which hangs under no reader.

use std::any::Any;
use std::rc::{Rc, Weak};
use std::task::Context;

use super::node::{Home, Role};
use super::{Awaited, Node, Program, Root, Scope, current};
use crate::clock::{Clock, Nanos, Tenant};
use crate::observer::{Event, Observer};
use crate::stack;

/// What decides when a [`Tree`] runs.
pub(crate) trait Owner {
    /// The tree has been marked or doubted.
    fn invalidate(&self);

    /// Runs the tree now if it has been marked, whether or not anything reads it.
    fn catch_up(self: Rc<Self>);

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
        self.enter(&home.clock);
        self.top.thaw(&home);
        self.report(|| Event::Resumed(Stopwatch(self.top.clone())));
        self.top.notice(Event::Stirred);
    }

    pub(crate) fn freeze(&self) {
        if self.leave().is_some() {
            self.report(|| Event::Frozen);
            self.top.freeze();
        }
    }

    /// The program and the clock that it runs on.
    pub(crate) fn place(&self) -> Option<(Rc<Program>, Rc<Clock>)> {
        self.top.home.get().map(|home| (home.program.clone(), home.clock.clone()))
    }

    pub(crate) fn observer(&self) -> Option<Rc<dyn Observer>> {
        self.top.observer()
    }

    pub(crate) fn reports(&self) -> bool {
        self.reports
    }

    /// Has it run on in `program`, if it is running.
    pub(crate) fn move_to(&self, program: &Rc<Program>) {
        let Some(Home { observer, .. }) = self.leave().as_deref().cloned() else { return };
        self.enter(&program.clock);
        self.top.move_to(&Rc::new(Home {
            program: program.clone(),
            clock: program.clock.clone(),
            observer,
        }));
    }

    fn enter(&self, clock: &Clock) {
        self.top.role.set(Role::Top(clock.tenants.borrow_mut().insert(self.top.clone()) as u32));
    }

    /// Takes it from its clock's tenants, and gives its home.
    fn leave(&self) -> Option<Rc<Home>> {
        let (home, Role::Top(key)) = (self.top.home.get()?, self.top.role.get()) else {
            return None;
        };
        home.clock.tenants.borrow_mut().remove(key as usize);
        Some(home)
    }

    /// Resolves its doubts, and polls inside if it is then marked.
    #[inline]
    pub(crate) fn run<T>(&self, poll: impl FnOnce(&mut Context<'_>) -> T) -> Option<T> {
        self.report(|| Event::Running);
        let result = self.top.run(poll);
        self.report(|| Event::Ran);
        result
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

impl Tenant for Node {
    fn evict(self: Rc<Self>) {
        if let Some(owner) = self.owner() {
            owner.evict();
        }
    }
}

impl Root {
    /// Calls `visit` with the top of each shared signal that this program runs.
    pub(crate) fn visit_shared_signals(&self, visit: &mut dyn FnMut(&Rc<Node>)) {
        fn on_clock(clock: &Clock, visit: &mut dyn FnMut(&Rc<Node>)) {
            for (_, tenant) in clock.tenants.borrow().iter() {
                if let Ok(top) = (tenant.clone() as Rc<dyn Any>).downcast() {
                    visit(&top);
                    on_clocks_in(&top, visit);
                }
            }
        }

        fn on_clocks_in(top: &Rc<Node>, visit: &mut dyn FnMut(&Rc<Node>)) {
            for node in top.subtree() {
                if let Awaited::Target(target) = node.awaited()
                    && let Some(clock) = target.inner_clock()
                {
                    stack::with_room(|| on_clock(clock, visit));
                }
            }
        }

        on_clocks_in(&self.node, visit);
        on_clock(&self.program.clock, visit);
        self.program.included.borrow().values().for_each(|it| on_clock(&it.clock, visit));
    }
}
