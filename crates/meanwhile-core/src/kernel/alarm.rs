//! The wakers that scopes hand to foreign futures, which may call them from any thread.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Wake, Waker};

use super::arena::entry;
use super::node::{Kind, NodeId};
use super::{Arena, ProgramId, mark};

pub(super) struct Alarm {
    scope: NodeId,
    /// It is in the inbox already, so a program has at most one entry for each scope.
    queued: AtomicBool,
    inbox: Arc<Inbox>,
}

/// A program's wake-ups that have yet to become instants.
#[derive(Default)]
pub(super) struct Inbox {
    /// The length of the queue, readable without the lock.
    len: AtomicUsize,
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
        if mark::is_relaying() && Arena::with(|arena| arena.mark_alarm(self)) {
            return;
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

impl Inbox {
    fn mail(&self) -> MutexGuard<'_, Mail> {
        self.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.len.load(Ordering::Acquire)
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
                scope: id,
                queued: false.into(),
                inbox: inbox.clone(),
            })),
        };
        alarm.clone().into()
    }

    /// Forgets the alarm of a scope that is going, if anything could still call it.
    #[inline]
    pub(super) fn retire_alarm(&mut self, id: NodeId) {
        if let Some(slot) = self.alarms.get_mut(id.index()) {
            slot.take_if(|alarm| Arc::strong_count(alarm) > 1);
        }
    }

    pub(super) fn wakes_another_program(&self, id: NodeId) -> bool {
        let inbox = &self.program_of(id).inbox;
        let alarm = self.alarms.get(id.index()).and_then(Option::as_ref);
        self[id].kind != Kind::Group && alarm.is_some_and(|alarm| !Arc::ptr_eq(&alarm.inbox, inbox))
    }

    /// Marks the alarm's scope, unless that is gone or belongs to another thread.
    pub(super) fn mark_alarm(&mut self, alarm: &Arc<Alarm>) -> bool {
        let current = self.alarms.get(alarm.scope.index()).and_then(Option::as_ref);
        let is_current = current.is_some_and(|current| Arc::ptr_eq(current, alarm));
        if is_current {
            self.mark(alarm.scope);
        }
        is_current
    }

    #[cold]
    pub(super) fn wake_host(&mut self, program: ProgramId) {
        let host = self.program(program).inbox.mail().host.clone();
        self.to_wake.extend(host);
    }
}
