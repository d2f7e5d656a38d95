//! The wakers that scopes hand to foreign futures, which may call them from any thread.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Wake, Waker};

use super::arena::entry;
use super::node::{Flags, Kind, NodeId};
use super::{Arena, ProgramId, mark};
use crate::fork;

pub(super) struct Alarm {
    /// A scope, or the hub of a pump.
    node: NodeId,
    /// It is in the inbox already, so a program has at most one entry for each scope.
    queued: AtomicBool,
    /// It has been called by something other than a forkable's own code.
    from_outside: AtomicBool,
    inbox: Arc<Inbox>,
}

/// A program's wake-ups that have yet to become instants.
#[derive(Default)]
pub(super) struct Inbox {
    /// The length of the queue, readable without the lock.
    len: AtomicUsize,
    /// The program's own thread has given it something to do between instants.
    poked: AtomicBool,
    mail: Mutex<Mail>,
}

#[derive(Default)]
struct Mail {
    alarms: VecDeque<Arc<Alarm>>,
    host: Option<Waker>,
    closed: bool,
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        let mark_now = |arena: &mut Arena| {
            let scope = arena.alarm_node(self).filter(|&id| arena[id].kind != Kind::Hub);
            scope.inspect(|&scope| arena.mark(scope)).is_some()
        };
        if mark::is_relaying() && Arena::with(mark_now) {
            return;
        }
        if !fork::is_inside() {
            self.from_outside.store(true, Ordering::Relaxed);
        }
        if self.queued.swap(true, Ordering::AcqRel) {
            return;
        }
        let mut mail = self.inbox.mail();
        if mail.closed {
            return;
        }
        mail.alarms.push_back(self.clone());
        self.inbox.len.store(mail.alarms.len(), Ordering::Release);
        let host = mail.host.clone();
        drop(mail);
        if let Some(host) = host {
            host.wake();
        }
    }
}

impl Alarm {
    pub(super) fn rang_from_outside(&self) -> bool {
        self.from_outside.load(Ordering::Relaxed)
    }
}

impl Inbox {
    fn mail(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len.load(Ordering::Acquire)
    }

    #[inline]
    pub(super) fn was_disturbed(&self) -> bool {
        let poked = self.poked.load(Ordering::Relaxed);
        self.poked.store(false, Ordering::Relaxed);
        poked || self.len() > 0
    }

    pub(super) fn pop(&self) -> Option<Arc<Alarm>> {
        let mut mail = self.mail();
        let alarm = mail.alarms.pop_front()?;
        self.len.store(mail.alarms.len(), Ordering::Release);
        // A swap, so that what a waker wrote before finding the alarm queued is seen by the poll.
        alarm.queued.swap(false, Ordering::AcqRel);
        Some(alarm)
    }

    pub(super) fn set_host(&self, host: Waker) {
        let old = self.mail().host.replace(host);
        drop(old);
    }

    /// Queued alarms point back at the inbox, so it has to be emptied to be freed.
    pub(super) fn close(&self) {
        let old = std::mem::replace(&mut *self.mail(), Mail { closed: true, ..Mail::default() });
        drop(old);
    }
}

impl Arena {
    /// A waker for the scope `id`.
    #[inline]
    pub(super) fn waker(&mut self, id: NodeId) -> Waker {
        let inbox = &self.programs[self[id].home.program.index()].inbox;
        let alarm = match entry(&mut self.alarms, id) {
            Some(alarm) if Arc::ptr_eq(&alarm.inbox, inbox) => alarm,
            slot => slot.insert(Arc::new(Alarm {
                node: id,
                queued: false.into(),
                from_outside: false.into(),
                inbox: inbox.clone(),
            })),
        };
        alarm.clone().into()
    }

    /// Forgets the alarm of a scope that is going, if anything could still call it or has.
    #[inline]
    pub(super) fn retire_alarm(&mut self, id: NodeId) {
        if let Some(slot) = self.alarms.get_mut(id.index()) {
            slot.take_if(|alarm| Arc::strong_count(alarm) > 1 || alarm.rang_from_outside());
        }
    }

    #[inline]
    fn alarm(&self, id: NodeId) -> Option<&Arc<Alarm>> {
        self.alarms.get(id.index())?.as_ref()
    }

    pub(super) fn wakes_other_than(&self, id: NodeId, program: ProgramId) -> bool {
        self.alarm(id).is_some_and(|alarm| !Arc::ptr_eq(&alarm.inbox, &self.program(program).inbox))
    }

    /// Whether something in the scope has kept its waker, other than to relay our own waits. The
    /// arena and the scope have one reference each, and so has the inbox for a queued alarm.
    pub(super) fn awaits_foreign_future(&self, id: NodeId) -> bool {
        let ours = |alarm: &Alarm| 2 + usize::from(alarm.queued.load(Ordering::Relaxed));
        matches!(self[id].kind, Kind::Scope | Kind::Root)
            && !self[id].is(Flags::RELAYS)
            && self.alarm(id).is_some_and(|alarm| Arc::strong_count(alarm) > ours(alarm))
    }

    /// The alarm's node, unless that is gone or belongs to another thread.
    pub(super) fn alarm_node(&self, alarm: &Arc<Alarm>) -> Option<NodeId> {
        self.alarm(alarm.node).filter(|current| Arc::ptr_eq(current, alarm)).map(|_| alarm.node)
    }

    #[cold]
    pub(super) fn wake_host(&mut self, program: ProgramId) {
        let inbox = &self.program(program).inbox;
        inbox.poked.store(true, Ordering::Relaxed);
        let host = inbox.mail().host.clone();
        self.to_wake.extend(host);
    }
}
