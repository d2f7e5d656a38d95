//! The beginning and the end of a program's instants.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::task::Context;

use super::current::{self, NO_INSTANT};
use super::node::{Home, Role};
use super::program::Posts;
use super::{Node, Origin, Post, Program, Scope};
use crate::clock::Nanos;
use crate::context::{self, Surroundings};
use crate::footprint::Parts;
use crate::wake::HoldHosts;
use crate::{ProgramError, observer};

thread_local! {
    /// Writes from outside every program. Dropping any program empties it, so nothing leaks.
    static OUTSIDE: ManuallyDrop<Posts> = const { ManuallyDrop::new(Posts::new()) };
}

/// Has `post` announced before the next instant of whichever program runs first.
pub(crate) fn before_next_instant(post: Rc<dyn Post>) {
    OUTSIDE.with(|posts| posts.push(post));
}

/// Owns a program and the top of its tree. What runs in it should be dropped first.
pub(crate) struct Root {
    pub(crate) program: Rc<Program>,
    pub(crate) node: Rc<Node>,
    _scope: Scope,
    has_feedback: bool,
    /// How many nodes may be checked.
    check_budget: isize,
}

/// An instant in progress.
#[derive(Clone, Copy)]
pub(crate) struct Instant<'a>(&'a Root);

/// An instant's failure, or else where it asked for another at the same time.
pub(crate) type Outcome = Result<Option<Origin>, Box<ProgramError>>;

impl Root {
    pub(crate) fn new() -> Self {
        Self::of(Program::new(false))
    }

    /// One that nothing from outside reaches, so that its host decides all that occurs.
    pub(crate) fn isolated() -> Self {
        Self::of(Program::new(true))
    }

    fn of(program: Rc<Program>) -> Self {
        let home = Home { program: program.clone(), clock: program.clock.clone(), observer: None };
        let node = Node::new(Role::Root);
        node.set_home(Some(Rc::new(home)));
        node.epoch.set(0);
        node.is_marked.set(true);
        program.root.set(Some(node.clone()));
        let _scope = Scope(Some(node.clone()));
        Self { program, node, _scope, has_feedback: true, check_budget: 0 }
    }

    /// Whether the first instant is due, or the last one asked for another at the same time.
    #[inline]
    pub(crate) fn has_feedback(&self) -> bool {
        self.has_feedback
    }

    /// Whether a write or send from outside awaits an instant.
    #[inline]
    pub(crate) fn has_mail(&self) -> bool {
        self.is_touched() || self.program.has_mail()
    }

    /// Whether an instant is due without time passing, other than for a timer.
    #[inline]
    pub(crate) fn is_ready(&self) -> bool {
        self.has_feedback || self.has_mail() || !self.program.wake_ups.is_empty()
    }

    #[inline]
    fn is_touched(&self) -> bool {
        self.node.is_marked.get() || self.node.is_doubtful.get()
    }

    /// Adds what any instant touches, and the first few nodes.
    #[cfg_attr(not(feature = "tokio"), expect(dead_code, reason = "only embedded programs use it"))]
    pub(crate) fn add_parts(&self, parts: &mut Parts) {
        parts.add(&*self.program);
        parts.add_buffer(&self.program.spare_nodes.borrow());
        self.program.clock.add_parts(parts);
        self.program.wake_ups.add_parts(parts);
        self.node.subtree().take(6).for_each(|node| parts.add(&*node));
        if let Some(home) = self.node.home.get() {
            parts.add(&*home);
        }
    }

    /// Lets time pass with no instant.
    #[inline]
    pub(crate) fn idle_until(&self, now: Nanos) {
        self.program.clock.set(now);
    }

    /// Runs an instant at `now`. `run` makes things occur, and then [polls](Instant::poll).
    #[inline(always)]
    pub(crate) fn instant(
        &mut self,
        now: Nanos,
        turn_limit: u32,
        is_feedback: bool,
        run: impl FnOnce(Instant<'_>),
    ) -> Outcome {
        struct Running<'a>(&'a Cell<bool>);

        impl Drop for Running<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.set(false);
            }
        }

        let (program, serial) = (&self.program, current::next_serial());
        self.idle_until(now);
        program.instant.set(serial);
        if !is_feedback || program.round.get() == NO_INSTANT {
            program.round.set(serial);
        }
        program.turn_limit.set(turn_limit);
        // It can begin inside another program's poll, and inherits nothing from that.
        let outer = (Surroundings::any() || observer::is_present()).then(leave_outer);
        program.wake_ups.is_host_running.set(true);
        let _running = Running(&program.wake_ups.is_host_running);
        let hold = HoldHosts::new();
        let outcome = current::run(
            program,
            inlined!(|| {
                if !with!(OUTSIDE, |posts| posts.is_empty()) && !program.is_isolated {
                    self.announce_outside_writes();
                }
                run(Instant(self));
                if program.has_chores.get() { self.do_chores() } else { Ok(None) }
            }),
        );
        drop(hold);
        // Tested here, so that the common case makes no call.
        if let Some(outer) = outer {
            drop(outer);
        }
        self.has_feedback = self.is_touched() || program.has_chores.get();
        if cfg!(debug_assertions) && outcome.is_ok() {
            self.check_budget = self.check(self.check_budget);
        }
        outcome
    }

    #[cold]
    fn announce_outside_writes(&self) {
        OUTSIDE.with(|posts| posts.take_each(|post| post.announce(&self.program)));
    }

    /// Leaves chores only if there is feedback.
    #[inline(never)]
    fn do_chores(&self) -> Outcome {
        let program = &self.program;
        self.freeze_leftovers();
        program.announcements.take_each(|post| post.announce(program));
        // The values that the writes replaced have been dropped, and can have held anything.
        self.freeze_leftovers();
        program.has_chores.set(!program.announcements.is_empty() || !program.feedback.is_empty());
        let mut chores = program.chores.borrow_mut();
        chores.failure.take().map_or(Ok(chores.feedback_from.take()), Err)
    }

    /// Freezes what was handed back, and the shared signals that have lost their last reader.
    fn freeze_leftovers(&self) {
        loop {
            let mut chores = self.program.chores.borrow_mut();
            if let Some(node) = chores.set_aside.pop() {
                drop(chores);
                if node.parent.is_none() && matches!(node.role.get(), Role::Scope | Role::Leaf) {
                    node.freeze();
                }
            } else if let Some(owner) = chores.reviews.pop() {
                drop(chores);
                if let Some(owner) = owner.upgrade() {
                    owner.review();
                }
            } else {
                return;
            }
        }
    }
}

#[cold]
fn leave_outer() -> Box<(Option<context::Restore>, Option<observer::Restore>)> {
    Box::new((Surroundings::default().enter(), observer::enter(None)))
}

impl<'a> Instant<'a> {
    #[inline]
    pub(crate) fn program(self) -> &'a Rc<Program> {
        &self.0.program
    }

    /// Has the root polled, whatever else has occurred.
    pub(crate) fn mark_root(self) {
        self.0.node.mark();
    }

    /// Resolves the root's doubts, and polls inside it if it is then marked.
    #[inline(always)]
    pub(crate) fn poll(self, poll: impl FnOnce(&mut Context<'_>)) {
        self.0.node.run(poll);
    }
}

/// Whatever has escaped the program outlives it, frozen, and its last writes and sends stand.
impl Drop for Root {
    fn drop(&mut self) {
        let _hold = HoldHosts::new();
        self.program.wake_ups.set_host(None);
        self.node.freeze();
        self.freeze_leftovers();
        self.program.root.set(None);
        self.program.close();
        self.program.announcements.take_all(|post| post.announce(&self.program));
        if !self.program.is_isolated {
            OUTSIDE.with(|posts| posts.take_all(|post| post.announce(&self.program)));
        }
    }
}
