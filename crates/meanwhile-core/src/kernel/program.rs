//! What one program is waiting for, and what is on its way to it.

use std::any::Any;
use std::cell::{Cell, RefCell, RefMut};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::{Awaited, Node, Origin, Owner, WaitList, current};
use crate::ProgramError;
use crate::clock::{Clock, Nanos};
use crate::collections::Queue;
use crate::loan::Link;
use crate::observer::{Event, Observer};
use crate::wake::WakeUps;

/// Writes or sends that are on their way.
pub(crate) trait Post {
    /// The instant of `program` in which they were made is over, so everyone may know of them.
    fn announce(self: Rc<Self>, _program: &Rc<Program>) {}

    /// Makes them occur in the instant that has begun.
    fn deliver(self: Rc<Self>, _program: &Rc<Program>) {}

    /// The part of `program` that has this observer is about to move to `other`, and is still to
    /// see them there.
    fn copy(
        self: Rc<Self>,
        _program: &Program,
        _other: &Rc<Program>,
        _mover: Option<&Rc<dyn Observer>>,
    ) {
    }

    /// The program has gone.
    fn abandon(self: Rc<Self>, _program: &Program) {}
}

pub(super) type Posts = Queue<Rc<dyn Post>>;

/// What looks after a program that has no host.
pub(crate) trait Keeper: Any {
    fn mail_has_come(&self);

    /// Whether the frame that `program` is having is one for it too.
    fn takes_frame_from(&self, program: &Program) -> bool;
}

#[derive(Default)]
pub(crate) struct Program {
    pub(super) id: u64,
    /// Nothing from outside reaches it: no stream is pulled for it, and no send is passed on.
    pub(super) is_isolated: bool,
    is_closed: Cell<bool>,
    /// There may be [chores](Self::chores), announcements or feedback.
    pub(super) has_chores: Cell<bool>,
    /// Of its last instant: see [`current::instant`], [`current::round`] and [`current::turn_limit`].
    pub(super) instant: Cell<u64>,
    pub(super) round: Cell<u64>,
    pub(super) turn_limit: Cell<u32>,
    /// One without a host has none.
    pub(super) root: Link<Node>,
    pub(crate) clock: Rc<Clock>,
    pub(super) frames: WaitList,
    pub(crate) wake_ups: Rc<WakeUps>,
    /// For the next instant, at the same time.
    pub(super) feedback: Posts,
    /// From outside, for an instant at the host's time.
    pub(super) mail: Posts,
    /// Made in this instant, and to be announced at its end.
    pub(super) announcements: Posts,
    pub(super) chores: RefCell<Chores>,
    pub(super) spare_nodes: RefCell<Vec<Rc<Node>>>,
    /// The programs without a host that take part in its instants, by their ids.
    pub(crate) included: RefCell<BTreeMap<u64, Rc<Self>>>,
    /// It has one if it has no host.
    keeper: Option<Weak<dyn Keeper>>,
    /// The id of another program whose input it hears.
    heard: Cell<Option<u64>>,
}

/// What is left for the end of the instant.
#[derive(Default)]
pub(super) struct Chores {
    /// Handed back, and to be frozen unless they have a parent again.
    pub(super) set_aside: Vec<Rc<Node>>,
    pub(super) reviews: Vec<Weak<dyn Owner>>,
    /// Where the instant last asked for another at the same time.
    pub(super) feedback_from: Option<Origin>,
    pub(super) failure: Option<Box<ProgramError>>,
}

impl Chores {
    #[inline]
    pub(super) fn set_aside(&mut self, node: &Rc<Node>) {
        if self.set_aside.last().is_none_or(|last| !Rc::ptr_eq(last, node)) {
            self.set_aside.push(node.clone());
        }
    }
}

impl Program {
    pub(super) fn new(is_isolated: bool) -> Rc<Self> {
        Rc::new(Self { id: current::next_serial(), is_isolated, ..Self::default() })
    }

    /// One that only runs in the instants of those that include it.
    pub(crate) fn without_host(keeper: Weak<dyn Keeper>) -> Rc<Self> {
        Rc::new(Self { id: current::next_serial(), keeper: Some(keeper), ..Self::default() })
    }

    /// Makes what a host fires in `other` reach the waits in this program too.
    pub(crate) fn hear(&self, other: &Self) {
        self.heard.set(Some(other.id));
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed.get()
    }

    #[inline]
    pub(crate) fn id(&self) -> u64 {
        self.id
    }

    /// That of the instant in progress, or else the last.
    #[inline]
    pub(crate) fn instant(&self) -> u64 {
        self.instant.get()
    }

    pub(crate) fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    /// Whether one of its instants is in progress.
    #[inline]
    pub(crate) fn is_running(&self) -> bool {
        self.wake_ups.is_host_running.get()
    }

    /// Whether what a host fires in `other` reaches the waits in this program.
    #[inline]
    pub(crate) fn hears(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.heard.get() == Some(other.id)
    }

    /// Whether `other` takes part in this program's instants.
    pub(crate) fn includes(&self, other: &Self) -> bool {
        self.id == other.id || self.included.borrow().contains_key(&other.id)
    }

    pub(crate) fn keeper(&self) -> Option<Rc<dyn Keeper>> {
        self.keeper.as_ref()?.upgrade()
    }

    #[inline]
    pub(crate) fn has_mail(&self) -> bool {
        !self.mail.is_empty()
    }

    #[inline]
    pub(crate) fn deadline(&self) -> Option<Nanos> {
        self.clock.deadline()
    }

    #[inline]
    pub(super) fn chores(&self) -> RefMut<'_, Chores> {
        self.has_chores.set(true);
        self.chores.borrow_mut()
    }

    /// Notes a write or send in this instant. `post` is to be announced at its end.
    #[inline]
    pub(crate) fn note_feedback(&self, post: Option<Rc<dyn Post>>, origin: Origin) {
        if let Some(post) = post {
            self.announcements.push(post);
        }
        self.chores().feedback_from = Some(origin);
    }

    /// Has `post` delivered in the next instant, as feedback if this one is the program's own.
    #[inline]
    pub(crate) fn post(&self, post: Rc<dyn Post>) {
        if !self.is_running() {
            return self.mail(post);
        }
        self.has_chores.set(true);
        self.feedback.push(post);
    }

    /// Has `post` delivered in an instant at the host's time.
    pub(crate) fn mail(&self, post: Rc<dyn Post>) {
        if self.is_closed.get() {
            return post.abandon(self);
        }
        self.mail.push(post);
        if let Some(keeper) = self.keeper() {
            keeper.mail_has_come();
        } else if self.mail.len() == 1 {
            self.wake_ups.wake_host();
        }
    }

    pub(crate) fn copy_posts(&self, other: &Rc<Self>, mover: Option<Rc<dyn Observer>>) {
        let posts = [&self.feedback, &self.mail].map(Posts::to_vec);
        posts.into_iter().flatten().for_each(|post| post.copy(self, other, mover.as_ref()));
    }

    pub(crate) fn deliver_feedback(self: &Rc<Self>) {
        self.feedback.take_each(|post| post.deliver(self));
    }

    pub(crate) fn deliver_mail(self: &Rc<Self>) {
        self.mail.take_each(|post| post.deliver(self));
    }

    /// Rings the timers that are due at the time of this instant.
    pub(crate) fn ring_timers(&self) {
        self.clock.ring(self.clock.now());
    }

    #[inline]
    pub(crate) fn wants_frame(&self) -> bool {
        let included = self.included.borrow();
        !self.frames.is_empty() && self.frames.any(Node::wants_frame)
            || !included.is_empty() && included.values().any(|it| it.wants_frame())
    }

    pub(crate) fn fire_frame(&self) {
        self.frames.for_each(|wait| {
            if let Awaited::Frame { since } = wait.awaited()
                && wait.wants_frame()
            {
                wait.awaited.set(Awaited::FrameThatCame { waited: wait.now().wrapping_sub(since) });
                wait.notice(Event::Framed);
                wait.satisfy();
            }
        });
        for program in self.included.borrow().values() {
            if program.keeper().is_some_and(|keeper| keeper.takes_frame_from(self)) {
                program.fire_frame();
            }
        }
    }

    /// Freezes the shared signals that still run in it, and lets go of all that refers back to it.
    pub(crate) fn close(&self) {
        self.is_closed.set(true);
        self.wake_ups.set_host(None);
        self.clock.release();
        self.spare_nodes.take();
        self.feedback.take_all(|post| post.abandon(self));
        self.mail.take_all(|post| post.abandon(self));
    }
}

impl Node {
    fn wants_frame(self: &Rc<Self>) -> bool {
        !self.is_satisfied() && self.home.get().is_some_and(|home| !home.clock.is_stopped())
    }
}
