//! The beginning and the end of a program's instants.

use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::task::Context;

use super::current::{self, NO_INSTANT, NO_WAKER};
use super::node::{Home, Role};
use super::program::Posts;
use super::{Node, Origin, Post, Program, Scope};
use crate::clock::Nanos;
use crate::context::{self, Surroundings};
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
    round: u64,
    has_feedback: bool,
    /// How many nodes may be checked.
    check_budget: isize,
}

/// An instant in progress. Dropping it brings back the one around it, if there is one.
pub(crate) struct Instant<'a> {
    root: &'a mut Root,
    _outer: Option<Box<Outer>>,
}

/// What was current where an instant began inside something else. Dropping it brings that back.
struct Outer {
    scope: Option<Rc<Node>>,
    waker: usize,
    program: Option<Rc<Program>>,
    instant: u64,
    round: u64,
    turn_limit: u32,
    _guards: (Option<context::Restore>, Option<observer::Restore>),
}

impl Outer {
    #[cold]
    fn leave() -> Box<Self> {
        let _guards = (Surroundings::default().enter(), observer::enter(None));
        current::with(|current| {
            Box::new(Self {
                scope: current.scope.take(),
                waker: current.waker.replace(NO_WAKER),
                program: current.program.take(),
                instant: current.instant.get(),
                round: current.round.get(),
                turn_limit: current.turn_limit.get(),
                _guards,
            })
        })
    }
}

impl Drop for Outer {
    fn drop(&mut self) {
        current::with(|current| {
            current.scope.set(self.scope.take());
            current.waker.set(self.waker);
            current.set_instant(self.program.take(), self.instant, self.round, self.turn_limit);
        });
    }
}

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
        Self { program, node, _scope, round: NO_INSTANT, has_feedback: true, check_budget: 0 }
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

    /// Lets time pass with no instant.
    #[inline]
    pub(crate) fn idle_until(&self, now: Nanos) {
        self.program.clock.set(now);
    }

    /// Starts an instant at `now`. Its occurrences follow, then its poll, and then its finish.
    #[inline(always)]
    pub(crate) fn begin(&mut self, now: Nanos, turn_limit: u32, is_feedback: bool) -> Instant<'_> {
        self.idle_until(now);
        self.program.wake_ups.is_host_running.set(true);
        let instant = current::next_serial();
        if !is_feedback || self.round == NO_INSTANT {
            self.round = instant;
        }
        let is_inside =
            current::instant() != NO_INSTANT || Surroundings::any() || observer::is_present();
        let _outer = is_inside.then(Outer::leave);
        let program = Some(self.program.clone());
        current::with(|current| current.set_instant(program, instant, self.round, turn_limit));
        let instant = Instant { root: self, _outer };
        if OUTSIDE.try_with(|posts| posts.is_empty()) == Ok(false) && !instant.program().is_isolated
        {
            instant.announce_outside_writes();
        }
        instant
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

impl Instant<'_> {
    #[inline]
    pub(crate) fn program(&self) -> &Rc<Program> {
        &self.root.program
    }

    /// Has the root polled, whatever else has occurred.
    pub(crate) fn mark_root(&self) {
        self.root.node.mark();
    }

    #[cold]
    fn announce_outside_writes(&self) {
        OUTSIDE.with(|posts| posts.take_each(|post| post.announce(self.program())));
    }

    /// Resolves the root's doubts, and polls inside it if it is then marked.
    #[inline(always)]
    pub(crate) fn poll(&self, poll: impl FnOnce(&mut Context<'_>)) {
        self.root.node.run(poll);
    }

    /// Gives the instant's failure, or else where it asked for another at the same time.
    #[inline(always)]
    pub(crate) fn finish(self) -> Result<Option<Origin>, ProgramError> {
        let outcome = if self.root.program.has_chores.get() { self.do_chores() } else { Ok(None) };
        let Program { feedback, announcements, .. } = &*self.root.program;
        self.root.has_feedback =
            self.root.is_touched() || !feedback.is_empty() || !announcements.is_empty();
        if cfg!(debug_assertions) && outcome.is_ok() {
            self.root.check_budget = self.root.check(self.root.check_budget);
        }
        outcome
    }

    #[inline(never)]
    fn do_chores(&self) -> Result<Option<Origin>, ProgramError> {
        let program = self.program();
        self.root.freeze_leftovers();
        program.announcements.take_each(|post| post.announce(program));
        // The values that the writes replaced have been dropped, and can have held anything.
        self.root.freeze_leftovers();
        program.has_chores.set(!program.announcements.is_empty());
        let mut chores = program.chores.borrow_mut();
        chores.failure.take().map_or(Ok(chores.feedback_from.take()), Err)
    }
}

impl Drop for Instant<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        self.root.program.wake_ups.is_host_running.set(false);
        current::with(|current| current.set_instant(None, NO_INSTANT, NO_INSTANT, u32::MAX));
    }
}

/// Whatever has escaped the program outlives it, frozen, and its last writes and sends stand.
impl Drop for Root {
    fn drop(&mut self) {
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
