//! A part of a program that is polled only when it is marked.

use std::ptr;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Waker};

use super::node::{Extras, Role};
use super::{Node, current};
use crate::loan;
use crate::observer::Event;
use crate::wake::{self, Alarm, Registration, Task};

/// It has no node until it is first entered, so it can be made outside a program.
#[derive(Default)]
pub(crate) struct Scope(pub(super) Option<Rc<Node>>);

impl Scope {
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.0.is_some()
    }

    /// Whether entering it would poll nothing.
    #[inline]
    pub(crate) fn is_idle(&self) -> bool {
        self.0.as_ref().is_some_and(|node| !node.is_marked.get() && !node.is_doubtful.get())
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

    /// Whether `waker` is the one that it lends until it has its own, and so it is being polled.
    #[inline(always)]
    pub(super) fn has_lent(&self, waker: &Waker) -> bool {
        waker.data() == ptr::from_ref(&self.alarm).cast()
    }

    /// Whether marking it is as good as calling `waker`.
    #[inline]
    pub(super) fn has_waker(&self, waker: &Waker) -> bool {
        self.has_lent(waker)
            || self.alarm.get().is_some_and(|it| waker.data() == Arc::as_ptr(it).cast())
    }

    #[inline]
    pub(super) fn set_relay(&self, relay: Option<Waker>) {
        if self.is_relayed.replace(relay.is_some()) || relay.is_some() {
            self.extras().relay.replace(relay);
        }
    }

    /// Returns whether there was news, and if so marks this node alone.
    #[inline(always)]
    fn resolve_doubts(self: &Rc<Self>) -> bool {
        let has_news = self.is_doubtful.get() && self.resolve();
        if has_news {
            self.is_marked.set(true);
        }
        has_news
    }

    /// Clears the mark, and returns whether there was one once all doubt was resolved.
    #[inline(always)]
    pub(super) fn take_mark(self: &Rc<Self>) -> bool {
        self.resolve_doubts();
        self.is_marked.take()
    }

    /// Polls inside the node if it is marked, wherever it hangs.
    #[inline(always)]
    pub(super) fn run<T>(self: &Rc<Self>, poll: impl FnOnce(&mut Context<'_>) -> T) -> Option<T> {
        if !self.take_mark() {
            return None;
        }
        let own = if self.has_wakers.get() { self.prepare_waker() } else { None };
        let result = loan::lend_waker(
            &self.alarm,
            #[inline(always)]
            |lent| {
                let mut cx = Context::from_waker(own.unwrap_or(lent));
                current::visit(
                    Some(self),
                    #[inline(always)]
                    || poll(&mut cx),
                )
            },
        );
        if let Some(alarm) = self.alarm.get() {
            self.keep_waker(alarm);
        }
        Some(result)
    }

    /// Calls the relays that are due, and gives its waker if it has one.
    #[cold]
    fn prepare_waker(&self) -> Option<&Waker> {
        let Extras { registration, due_relays, is_woken, .. } = self.extras();
        if !due_relays.borrow().is_empty() {
            let mut due = due_relays.take();
            // The order of marking depends on who else awaits the same things.
            due.sort_unstable_by_key(|&(age, _)| age);
            wake::relay(registration.get().map(|it| &**it), due.drain(..).map(|(_, relay)| relay));
            due.append(&mut due_relays.borrow_mut());
            due_relays.replace(due);
        }
        is_woken.set(false);
        registration.get().map(|registration| registration.waker())
    }

    #[cold]
    fn keep_waker(self: &Rc<Self>, alarm: &Arc<Alarm>) {
        self.has_wakers.set(true);
        self.extras().registration.get_or_init(|| {
            let registration = Registration::with_alarm(alarm.clone(), Rc::<Self>::downgrade(self));
            if let Some(program) = self.program() {
                registration.move_to(&program.wake_ups);
            }
            registration
        });
        if self.awaits_foreign_future() {
            self.notice(Event::UsedUnseen(None));
        }
    }

    /// Whether something in this scope has kept its waker, other than to relay our own waits.
    pub(crate) fn awaits_foreign_future(&self) -> bool {
        self.extras.get().is_some_and(|extras| {
            !extras.has_relayed.get() && extras.registration.get().is_some_and(|it| it.is_held())
        })
    }

    /// Whether a foreign future in this scope has woken it since it was last polled.
    pub(crate) fn is_woken(&self) -> bool {
        self.extras.get().is_some_and(|extras| {
            extras.is_woken.get() || extras.registration.get().is_some_and(|it| it.is_queued())
        })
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

impl Task for Node {
    fn run(self: Rc<Self>) {
        let extras = self.extras();
        let is_foreign = extras.registration.get().is_some_and(|it| it.was_woken_unobserved());
        self.notice(if is_foreign { Event::UsedUnseen(None) } else { Event::Woken });
        extras.is_woken.set(true);
        self.mark();
    }

    fn is_running(&self) -> bool {
        !self.is_frozen()
    }
}
