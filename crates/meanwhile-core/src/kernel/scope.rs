//! A part of a program that is polled only when it is marked.

use std::rc::Rc;
use std::task::{Context, Waker};

use super::node::Role;
use super::{Node, current};
use crate::loan;
use crate::observer::Event;

/// It has no node until it is first entered, so it can be made outside a program.
#[derive(Default)]
pub(crate) struct Scope(pub(super) Option<Rc<Node>>);

impl Scope {
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// Whether entering it is certain to do nothing: not to poll, and not to move or thaw it.
    #[inline]
    pub(crate) fn is_idle(&self, cx: &Context<'_>) -> bool {
        let is_touched = |node: &Node| node.is_marked.get() || node.is_doubtful.get();
        self.0.as_ref().is_some_and(|node| !is_touched(node) && node.is_here(cx.waker()))
    }

    /// Polls inside the scope, under the current one, if it is new or marked.
    #[inline(always)]
    pub(crate) fn enter<T>(
        &mut self,
        cx: &Context<'_>,
        poll: impl FnOnce(&mut Context<'_>) -> T,
    ) -> Option<T> {
        self.bring_here(Role::Scope, cx).run(poll)
    }

    /// Likewise, and no shared signal is run for this scope's sake outside this call.
    pub(crate) fn enter_as_barrier<T>(
        &mut self,
        cx: &Context<'_>,
        poll: impl FnOnce(&mut Context<'_>) -> T,
    ) -> Option<T> {
        self.bring_here(Role::Barrier, cx).run(poll)
    }

    /// Makes this a branch that `guard` can end. While that is marked, no shared signal is run for
    /// this scope's sake until it is entered. The guard must have been entered, and must last.
    pub(crate) fn guard_with(&mut self, guard: &Self, cx: &Context<'_>) {
        self.bring_here(Role::Scope, cx).extras().guard.set(guard.0.clone());
    }

    /// Thaws the scope, and returns whether it missed a change of a shared signal.
    pub(crate) fn resume(&self, cx: &Context<'_>) -> bool {
        let Some(node) = &self.0 else { return false };
        let was_frozen = node.is_frozen();
        node.bring_here(cx.waker());
        node.resolve_doubts() && was_frozen
    }

    /// Makes the next [`enter`](Self::enter) poll, for a computation that has not finished its
    /// instant. Scopes above are not marked: they have not finished either, and know it.
    #[inline]
    pub(crate) fn keep_marked(&self) {
        if let Some(node) = &self.0 {
            node.is_marked.set(true);
        }
    }

    /// Freezes the scope, unless it is entered again in this instant. That takes O(1) until then.
    #[inline]
    pub(crate) fn detach(&self) {
        if let Some(node) = &self.0 {
            node.unlink();
            node.set_relay(None);
            match current::running_program() {
                Some(program) => program.chores().set_aside(node),
                None => node.freeze(),
            }
        }
    }

    /// Lets the observer poll inside a scope that has just been detached.
    pub(crate) fn notice_handing_back(&self, mut poll: impl FnMut(&mut Context<'_>)) {
        if let Some(node) = &self.0 {
            let was_marked = node.is_marked.get();
            node.notice(Event::HandedBack(node, &mut || _ = node.run(&mut poll)));
            node.is_marked.update(|is_marked| is_marked || was_marked);
        }
    }

    /// Its node, opened or moved under the current scope.
    #[inline(always)]
    pub(super) fn bring_here(&mut self, role: Role, cx: &Context<'_>) -> &Rc<Node> {
        #[cold]
        #[inline(never)]
        fn bring(scope: &mut Scope, role: Role, waker: &Waker) {
            let open = || current::with_scope(|parent| Scope::open(parent, role));
            scope.0.get_or_insert_with(open).bring_here(waker);
        }

        if !self.0.as_ref().is_some_and(|node| node.is_here(cx.waker())) {
            bring(self, role, cx.waker());
        }
        self.0.as_ref().expect("it has been opened")
    }

    #[inline]
    pub(super) fn open(parent: &Rc<Node>, role: Role) -> Rc<Node> {
        let node = Node::under(parent, role);
        node.is_marked.set(true);
        node
    }
}

impl Drop for Scope {
    #[inline]
    fn drop(&mut self) {
        match self.0.take() {
            Some(node) if node.is_waiting.get() => node.become_leaf(),
            Some(node) => node.recycle(),
            None => {}
        }
    }
}

impl Node {
    /// Hangs it under the current scope, and sees that marking it will reach `waker`.
    #[inline]
    pub(super) fn bring_here(self: &Rc<Self>, waker: &Waker) {
        #[inline(never)]
        fn bring(node: &Rc<Node>, waker: &Waker) {
            current::with_scope(|parent| {
                // The old relay goes first: it leads back to where the node was.
                node.set_relay(None);
                node.attach(parent);
                if !parent.has_waker(waker) {
                    parent.extras().has_relayed.set(true);
                    node.set_relay(Some(waker.clone()));
                }
            });
        }

        if !self.is_here(waker) {
            bring(self, waker);
        }
    }

    #[inline(always)]
    fn is_here(&self, waker: &Waker) -> bool {
        loan::reading(|links| self.parent.borrow(links).is_some_and(|it| it.has_lent(waker)))
            && !self.is_relayed.get()
    }

    /// Polls inside the node if it is marked, wherever it hangs.
    #[inline(always)]
    pub(super) fn run<T>(self: &Rc<Self>, poll: impl FnOnce(&mut Context<'_>) -> T) -> Option<T> {
        /// Also when the poll panics, since the program may catch that.
        struct KeepWaker<'a>(&'a Rc<Node>);

        impl Drop for KeepWaker<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                if let Some(alarm) = self.0.alarm.get() {
                    self.0.keep_waker(alarm);
                }
            }
        }

        if !self.take_mark() {
            return None;
        }
        let _keep_waker = KeepWaker(self);
        let own = if self.has_wakers.get() { self.prepare_waker() } else { None };
        let result = loan::lend_waker(
            &self.alarm,
            inlined!(|lent| {
                let mut cx = Context::from_waker(own.unwrap_or(lent));
                current::visit(Some(self), inlined!(|| poll(&mut cx)))
            }),
        );
        Some(result)
    }

    /// Tells the observer of its tree.
    #[inline]
    pub(super) fn notice(&self, event: Event<'_>) {
        if let Some(observer) = self.observer() {
            observer.notice(event);
        }
    }

    /// The scope has gone, and its wait, which it only borrowed, runs on.
    #[cold]
    fn become_leaf(self: Rc<Self>) {
        self.pass_children_up();
        if let Some(extras) = self.extras.get() {
            extras.clear();
        }
        self.is_relayed.set(false);
        self.role.set(Role::Leaf);
        self.is_marked.set(self.is_satisfied.get());
        if self.is_doubtful.take() {
            self.doubt();
        }
    }
}
