//! Scopes and foreign futures: a scope's own waker, and the *relays* that it calls for combinators
//! such as `FuturesUnordered`, which poll our waits with wakers of their own.

use std::ptr;
use std::rc::Rc;
use std::sync::Arc;
use std::task::Waker;

use super::Node;
use super::node::Extras;
use crate::observer::Event;
use crate::wake::{self, Alarm, Registration, Task};

impl Node {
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

    #[cold]
    pub(super) fn pass_on_relay(&self, parent: &Self) {
        self.is_relayed.set(false);
        parent.has_wakers.set(true);
        let relay = self.extras().relay.take();
        parent.extras().due_relays.borrow_mut().extend(relay.map(|relay| (self.age.get(), relay)));
    }

    /// Calls the relays that are due, and gives its waker if it has one.
    #[cold]
    pub(super) fn prepare_waker(&self) -> Option<&Waker> {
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
    pub(super) fn keep_waker(self: &Rc<Self>, alarm: &Arc<Alarm>) {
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

    /// A wake-up that came while it was frozen is delivered on resuming, whether or not the program
    /// that it came to has got round to it.
    pub(super) fn take_late_wake_up(self: &Rc<Self>) {
        let Some(extras) = self.extras.get() else { return };
        let Some(registration) = extras.registration.get() else { return };
        if registration.withdraw() || extras.is_woken.get() {
            extras.is_woken.set(true);
            self.mark();
            if registration.was_woken_unobserved() {
                self.notice(Event::UsedUnseen(None));
            }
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
