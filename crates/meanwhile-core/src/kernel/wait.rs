//! Waits, and the lists that they stand in.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::rc::Rc;
use std::task::{Context, Poll, Waker};

use super::node::{Home, Role};
use super::{Node, Origin, current};
use crate::SourceId;
use crate::clock::{Clock, Nanos, Timer};
use crate::collections::{ShortVec, UNLISTED};
use crate::observer::{self, Event, Request, WaitId};

/// What a node's wait is for.
#[derive(Clone, Default)]
pub(crate) enum Awaited {
    #[default]
    Nothing,
    Target(Rc<dyn Target>),
    Timer {
        deadline: Nanos,
    },
    Frame {
        since: Nanos,
    },
    FrameThatCame {
        waited: Nanos,
    },
}

/// Something other than time that can be awaited, and that keeps track of its own waits.
pub(crate) trait Target {
    /// `wait` has begun, or has moved to this node.
    fn add(self: Rc<Self>, wait: &Rc<Node>);

    /// `wait` has been frozen or dropped. It may not have been added.
    fn remove(self: Rc<Self>, wait: &Node);

    /// `wait` has been thawed.
    fn resume(self: Rc<Self>, wait: &Rc<Node>) {
        self.add(wait);
    }

    /// `wait` has another home, without having been frozen.
    fn follow(self: Rc<Self>, wait: &Rc<Node>) {
        self.clone().remove(wait);
        self.add(wait);
    }

    /// Settles a [doubt](Node::doubt): whether `wait` has to be polled. That is the current scope.
    fn has_news(self: Rc<Self>, _wait: &Rc<Node>) -> bool {
        false
    }

    /// Its line in the tree of requests, if it has one.
    fn describe(&self) -> Option<String>;

    /// The source that a host would fire for it.
    fn source(&self) -> Option<SourceId> {
        None
    }

    /// The clock of the nodes under `wait`, if it gives them one.
    fn inner_clock(&self) -> Option<&Rc<Clock>> {
        None
    }

    /// Whether it has `wait` as it should.
    fn is_consistent_with(&self, _wait: &Rc<Node>) -> bool {
        true
    }
}

/// The running waits for one thing, in no particular order.
#[derive(Default)]
pub(crate) struct WaitList(RefCell<ShortVec<Rc<Node>>>);

impl WaitList {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.0.borrow().is_empty()
    }

    #[inline]
    pub(crate) fn add(&self, wait: &Rc<Node>) {
        wait.position.set(self.0.borrow_mut().push(wait.clone()));
    }

    #[inline]
    pub(crate) fn remove(&self, wait: &Node) {
        let position = wait.position.replace(UNLISTED);
        if position != UNLISTED
            && let Some(moved) = self.0.borrow_mut().swap_remove(position)
        {
            moved.position.set(position);
        }
    }

    pub(crate) fn contains(&self, wait: &Rc<Node>) -> bool {
        self.0.borrow().get(wait.position.get()).is_some_and(|listed| Rc::ptr_eq(listed, wait))
    }

    pub(crate) fn first(&self) -> Option<Rc<Node>> {
        self.0.borrow().get(0).cloned()
    }

    /// `visit` must not add or remove a wait.
    #[inline(always)]
    pub(crate) fn for_each(&self, mut visit: impl FnMut(&Rc<Node>)) {
        let waits = self.0.borrow();
        let Some((first, rest)) = waits.split_first() else { return };
        visit(first);
        for wait in rest {
            visit(wait);
        }
    }

    pub(crate) fn find(&self, mut test: impl FnMut(&Rc<Node>) -> bool) -> Option<Rc<Node>> {
        self.0.borrow().iter().find(|wait| test(wait)).cloned()
    }

    pub(crate) fn any(&self, test: impl FnMut(&Rc<Node>) -> bool) -> bool {
        self.0.borrow().iter().any(test)
    }
}

/// It has no node until it is first polled, which is when it begins to wait. It then takes the room
/// in the current scope's node if that is free, and otherwise gets a leaf.
#[derive(Default)]
pub(crate) struct Wait(Option<Rc<Node>>);

// A panic cannot leave a node half changed, since none of the user's code runs in between.
impl UnwindSafe for Wait {}
impl RefUnwindSafe for Wait {}

impl Wait {
    /// Begins to wait for `target`, which the caller then has to [add](Target::add) it to.
    #[inline]
    pub(crate) fn begin(&mut self, target: Rc<dyn Target>, cx: &Context<'_>) -> &Rc<Node> {
        self.begin_with(cx.waker(), |_| Awaited::Target(target))
    }

    /// One that is never polled. It hangs under the current scope, or else the program's root.
    pub(crate) fn standing(target: Rc<dyn Target>, under_root: bool) -> Self {
        let scope = current::scope();
        let root = current::running_program().and_then(|program| program.root.get());
        Self::in_node(
            Node::under(root.as_ref().filter(|_| under_root).unwrap_or(&scope), Role::Leaf),
            target,
        )
    }

    pub(super) fn in_node(node: Rc<Node>, target: Rc<dyn Target>) -> Self {
        node.is_waiting.set(true);
        node.awaited.set(Awaited::Target(target));
        node.list();
        Self(Some(node))
    }

    /// Thaws a standing wait under the current scope if it is frozen, and returns whether it was.
    pub(crate) fn resume(&self) -> bool {
        let Some(node) = self.0.as_ref().filter(|node| node.is_frozen()) else { return false };
        node.attach(&current::scope());
        true
    }

    /// Its node, if it has begun and needs no [renewing](Self::renew).
    #[inline(always)]
    pub(crate) fn in_place(&self, cx: &Context<'_>) -> Option<&Rc<Node>> {
        self.0.as_ref().filter(|node| node.has_lent(cx.waker()) && !observer::notices_polls())
    }

    /// Readies a wait that has begun for its next mark, where it is being polled now.
    #[inline]
    pub(crate) fn renew(&mut self, cx: &Context<'_>) -> Option<&Rc<Node>> {
        let node = self.0.as_mut()?;
        if !node.has_lent(cx.waker()) {
            Node::renew_as_leaf(node, cx.waker());
        }
        observer::notice_poll(node);
        Some(node)
    }

    /// The number of the occurrence that has satisfied it, if one has. It then waits for another.
    #[inline]
    pub(crate) fn take_occurrence(&self) -> Option<u64> {
        self.0.as_ref().filter(|node| node.is_satisfied.take()).map(|node| node.received.get())
    }

    /// Waits for a frame, and gives the local time that it took.
    pub(crate) fn frame(&mut self, cx: &Context<'_>) -> Poll<Nanos> {
        match self.renew_unless_satisfied(cx).map(|node| node.awaited()) {
            Some(Awaited::FrameThatCame { waited }) => {
                self.end();
                return Poll::Ready(waited);
            }
            Some(_) => {}
            None => {
                self.begin_with(cx.waker(), |node| Awaited::Frame { since: node.now() }).list();
                self.notice_beginning(|| Request::Frame);
            }
        }
        Poll::Pending
    }

    pub(crate) fn timer(&mut self, time: Nanos, origin: Origin, cx: &Context<'_>) -> Poll<()> {
        match self.renew_unless_satisfied(cx) {
            Some(node) if node.is_satisfied.get() => {
                self.end();
                return Poll::Ready(());
            }
            Some(_) => {}
            None => {
                let timer =
                    |node: &Node| Awaited::Timer { deadline: node.now().saturating_add(time) };
                self.begin_with(cx.waker(), timer).list();
                self.notice_beginning(|| Request::Timer(time));
                if let Some(program) = current::running_program().filter(|_| time == 0) {
                    program.chores().feedback_from = Some(origin);
                }
            }
        }
        Poll::Pending
    }

    /// Tells the current observer what this has begun to wait for.
    #[inline]
    pub(crate) fn notice_beginning(&self, request: impl FnOnce() -> Request) {
        if let Some(node) = &self.0 {
            observer::notice(|| Event::Began(WaitId::of(node), request()));
        }
    }

    /// Gives its node back.
    #[inline]
    pub(crate) fn end(&mut self) {
        let Some(node) = self.0.take() else { return };
        node.unlist(node.awaited.take(), node.home.get());
        node.is_waiting.set(false);
        node.is_satisfied.set(false);
        observer::notice(|| Event::Stopped(WaitId::of(&node)));
        if node.role.get() == Role::Leaf {
            node.recycle();
        }
    }

    #[inline]
    fn renew_unless_satisfied(&mut self, cx: &Context<'_>) -> Option<&Rc<Node>> {
        if self.0.as_ref()?.is_satisfied.get() { self.0.as_ref() } else { self.renew(cx) }
    }

    #[inline]
    fn begin_with(&mut self, waker: &Waker, awaited: impl FnOnce(&Node) -> Awaited) -> &Rc<Node> {
        let mut node = current::scope();
        if node.is_waiting.get() || !node.has_waker(waker) {
            node = Node::under(&node, Role::Leaf);
            node.bring_here(waker);
        }
        node.is_waiting.set(true);
        node.received.set(0);
        node.awaited.set(awaited(&node));
        observer::notice_poll(&node);
        self.0.insert(node)
    }
}

impl Drop for Wait {
    #[inline]
    fn drop(&mut self) {
        self.end();
    }
}

impl Timer for Node {
    fn position(&self) -> &Cell<u32> {
        &self.position
    }

    fn ring(self: Rc<Self>) {
        self.notice(Event::Rang);
        self.satisfy();
    }
}

/// A node as the holder of a wait.
impl Node {
    #[inline]
    pub(crate) fn is_satisfied(&self) -> bool {
        self.is_satisfied.get()
    }

    #[inline]
    pub(crate) fn is_listed(&self) -> bool {
        self.position.get() != UNLISTED
    }

    pub(crate) fn is_doubtful(&self) -> bool {
        self.is_doubtful.get()
    }

    /// The number of the last occurrence or emission that the wait was given.
    #[inline]
    pub(crate) fn received(&self) -> u64 {
        self.received.get()
    }

    #[inline]
    pub(crate) fn receive(&self, number: u64) {
        self.received.set(number);
    }

    #[inline(always)]
    pub(crate) fn satisfy(self: &Rc<Self>) {
        self.is_satisfied.set(true);
        self.mark();
    }

    /// Keeps `value` for as long as the wait is listed.
    pub(crate) fn hold(&self, value: Option<Rc<dyn Any>>) {
        self.extras().held.set(value);
    }

    #[inline(always)]
    pub(crate) fn awaited(&self) -> Awaited {
        let awaited = self.awaited.take();
        let copy = awaited.clone();
        // What it replaces is `Nothing`, which the compiler does not always see.
        mem::forget(self.awaited.replace(awaited));
        copy
    }

    #[inline(always)]
    pub(super) fn wait_has_news(self: &Rc<Self>) -> bool {
        let Awaited::Target(target) = self.awaited() else { return false };
        current::visit(Some(self), inlined!(|| target.has_news(self)))
    }

    /// Lists the wait with what it waits for, if it is running.
    pub(super) fn list(self: &Rc<Self>) {
        let Some(home) = self.home.get() else { return };
        match self.awaited() {
            Awaited::Target(target) => target.add(self),
            Awaited::Timer { deadline } if !self.is_satisfied.get() => {
                home.clock.add(deadline, self.clone());
            }
            Awaited::Frame { .. } => home.program.frames.add(self),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn unlist(&self, awaited: Awaited, home: Option<Rc<Home>>) {
        let Some(home) = home else { return };
        match awaited {
            Awaited::Target(target) => {
                target.remove(self);
                if let Some(extras) = self.extras.get() {
                    extras.held.take();
                }
            }
            Awaited::Timer { .. } => home.clock.remove(&self.position),
            Awaited::Frame { .. } | Awaited::FrameThatCame { .. } => {
                home.program.frames.remove(self)
            }
            Awaited::Nothing => {}
        }
    }

    /// For a wait that is polled elsewhere than in its own node, and so needs a node that can move.
    #[inline(never)]
    fn renew_as_leaf(node: &mut Rc<Self>, waker: &Waker) {
        if node.role.get() != Role::Leaf {
            if node.has_waker(waker) && current::with_scope(|scope| Rc::ptr_eq(scope, node)) {
                return;
            }
            let leaf = Self::under(node, Role::Leaf);
            let awaited = node.awaited.take();
            leaf.awaited.set(awaited.clone());
            leaf.is_waiting.set(node.is_waiting.take());
            leaf.is_satisfied.set(node.is_satisfied.take());
            leaf.received.set(node.received.get());
            if node.is_listed() {
                if let Some(extras) = node.extras.get() {
                    leaf.hold(extras.held.take());
                }
                leaf.list();
            }
            node.unlist(awaited, node.home.get());
            *node = leaf;
        }
        node.bring_here(waker);
        node.take_mark();
    }
}
