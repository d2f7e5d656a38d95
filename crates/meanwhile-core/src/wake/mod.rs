//! How a wake-up gets from any thread into a program's queue.

mod alarm;
mod hosts;

use std::any::Any;
use std::cell::{Cell, RefCell, RefMut};
use std::collections::VecDeque;
use std::ptr;
use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::task::Waker;

use slab::Slab;

use crate::footprint::Parts;
pub(crate) use alarm::{Alarm, FanOut, relay};
use alarm::{Inbox, lock};
pub(crate) use hosts::HoldHosts;

/// How many turns a task can need whose backlog is unknown.
pub(crate) const UNKNOWN_BACKLOG: usize = 1024;

/// Too few for a task that always wakes itself to hold up a timer for long.
pub(crate) const FEW_TURNS: usize = 8;

/// Something that gets an instant of its own when it is woken: a scope, or what drives a stream.
pub(crate) trait Task: Any {
    /// Makes occur whatever it was woken for, in the instant that has begun.
    fn run(self: Rc<Self>);

    /// How many turns it may take to pass on all that has arrived for it, if it can tell.
    fn backlog(&self) -> Option<usize> {
        None
    }

    /// Adds what its turn touches.
    fn add_parts(&self, _parts: &mut Parts) {}

    /// Whether anything would be polled for its turn.
    fn is_running(&self) -> bool {
        true
    }
}

/// Names a task in its program's queue. The key is used again, and the serial is not.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ticket {
    key: usize,
    serial: u64,
}

/// A task's waker, and its entry in a program's table.
pub(crate) struct Registration {
    task: Weak<dyn Task>,
    alarm: Arc<Alarm>,
    waker: Waker,
    place: RefCell<Option<(Weak<WakeUps>, Ticket)>>,
}

impl Registration {
    pub(crate) fn new(task: Weak<dyn Task>, queue: &Rc<WakeUps>) -> Rc<Self> {
        let registration = Self::with_alarm(Arc::default(), task);
        registration.move_to(queue);
        registration
    }

    pub(crate) fn with_alarm(alarm: Arc<Alarm>, task: Weak<dyn Task>) -> Rc<Self> {
        Rc::new(Self { task, waker: alarm.clone().into(), alarm, place: None.into() })
    }

    #[inline]
    pub(crate) fn waker(&self) -> &Waker {
        &self.waker
    }

    /// Whether its queue is still there.
    pub(crate) fn is_live(&self) -> bool {
        self.place.borrow().as_ref().is_some_and(|(queue, _)| queue.strong_count() > 0)
    }

    #[inline]
    pub(crate) fn is_in(&self, queue: &WakeUps) -> bool {
        self.place.borrow().as_ref().is_some_and(|(own, _)| ptr::eq(own.as_ptr(), queue))
    }

    /// Makes the waker lead to `queue`. A wake-up that is on its way comes along.
    pub(crate) fn move_to(self: &Rc<Self>, queue: &Rc<WakeUps>) {
        if self.is_in(queue) {
            return;
        }
        self.leave();
        let serial = queue.serials.replace(queue.serials.get() + 1);
        let ticket =
            Ticket { key: queue.tasks.borrow_mut().insert((serial, Rc::downgrade(self))), serial };
        self.place.replace(Some((Rc::downgrade(queue), ticket)));
        *lock(&self.alarm.address) = Some((queue.inbox.clone(), ticket));
        if self.is_queued() {
            queue.inbox.push(ticket);
        }
    }

    fn leave(&self) {
        if let Some((queue, ticket)) = self.place.take()
            && let Some(queue) = queue.upgrade()
        {
            queue.tasks.borrow_mut().remove(ticket.key);
        }
    }

    /// Like calling the waker, but cheaper.
    pub(crate) fn enqueue(&self) {
        if let Some((queue, ticket)) = &*self.place.borrow()
            && let Some(queue) = queue.upgrade()
            && !self.alarm.is_queued.swap(true, Ordering::AcqRel)
        {
            queue.tickets().push_back(*ticket);
            queue.wake_host();
        }
    }

    /// Whether a clone of a scope's waker exists. This has two references to the alarm itself, and
    /// the scope has one.
    pub(crate) fn is_held(&self) -> bool {
        Arc::strong_count(&self.alarm) > 3
    }

    pub(crate) fn is_queued(&self) -> bool {
        self.alarm.is_queued.load(Ordering::Acquire)
    }

    /// Takes its ticket out of the queue, and returns whether it had one.
    pub(crate) fn withdraw(&self) -> bool {
        let was_queued = self.dequeue();
        if let Some((queue, ticket)) = self.place.borrow().as_ref().filter(|_| was_queued)
            && let Some(queue) = queue.upgrade()
        {
            queue.tickets().retain(|queued| queued != ticket);
        }
        was_queued
    }

    fn dequeue(&self) -> bool {
        // A swap, so that what a waker wrote before finding it queued is seen by the next poll.
        self.alarm.is_queued.swap(false, Ordering::AcqRel)
    }

    pub(crate) fn was_woken_unobserved(&self) -> bool {
        self.alarm.was_woken_unobserved.load(Ordering::Relaxed)
    }

    /// Makes it as new, unless it could still be woken for its old use. Returns whether it did.
    pub(crate) fn reset(&self) -> bool {
        let is_idle = !self.is_held() && !self.is_queued();
        if is_idle {
            self.alarm.was_woken_unobserved.store(false, Ordering::Relaxed);
        }
        is_idle
    }
}

impl Drop for Registration {
    fn drop(&mut self) {
        self.leave();
        // A waker that outlives its task must not go on waking the host.
        self.alarm.is_queued.store(true, Ordering::Relaxed);
    }
}

/// A program's tasks, and which of them await a turn.
#[derive(Default)]
pub(crate) struct WakeUps {
    pub(crate) is_host_running: Cell<bool>,
    inbox: Arc<Inbox>,
    serials: Cell<u64>,
    tickets: RefCell<VecDeque<Ticket>>,
    tasks: RefCell<Slab<(u64, Weak<Registration>)>>,
}

impl WakeUps {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        !self.inbox.has_tickets.load(Ordering::Acquire) && self.tickets.borrow_mut().is_empty()
    }

    /// Those that await a turn, oldest first.
    pub(crate) fn tickets(&self) -> RefMut<'_, VecDeque<Ticket>> {
        let mut tickets = self.tickets.borrow_mut();
        if self.inbox.has_tickets.load(Ordering::Acquire) {
            let (arrived, _) = &mut *lock(&self.inbox.contents);
            self.inbox.has_tickets.store(false, Ordering::Release);
            tickets.extend(arrived.drain(..));
        }
        tickets
    }

    fn registration(&self, ticket: Ticket) -> Option<Rc<Registration>> {
        let tasks = self.tasks.borrow();
        tasks.get(ticket.key).filter(|(serial, _)| *serial == ticket.serial)?.1.upgrade()
    }

    /// The task that a ticket names, unless that has gone.
    pub(crate) fn task(&self, ticket: Ticket) -> Option<Rc<dyn Task>> {
        self.registration(ticket)?.task.upgrade()
    }

    /// Gives a task its turn, with a ticket that was taken from the queue. Returns whether anything
    /// is polled for that.
    pub(crate) fn run(&self, ticket: Ticket) -> bool {
        let registration = self.registration(ticket).filter(|registration| registration.dequeue());
        let Some(task) = registration.and_then(|it| it.task.upgrade()) else { return false };
        let is_running = task.is_running();
        task.run();
        is_running
    }

    /// Likewise for the task that has waited longest, if there is one.
    pub(crate) fn run_next(&self) -> bool {
        let ticket = self.tickets().pop_front();
        ticket.is_some_and(|ticket| self.run(ticket))
    }

    pub(crate) fn all_tasks(&self) -> Vec<Rc<dyn Task>> {
        self.tasks.borrow().iter().filter_map(|(_, (_, it))| it.upgrade()?.task.upgrade()).collect()
    }

    /// Adds what the turns of its first few tasks touch.
    pub(crate) fn add_parts(&self, parts: &mut Parts) {
        parts.add(self);
        parts.add(&*self.inbox);
        parts.add_buffer(&lock(&self.inbox.contents).0);
        parts.add_buffer(self.tickets.borrow().as_slices().0);
        for (_, entry) in self.tasks.borrow().iter().take(2) {
            let Some(registration) = entry.1.upgrade() else { continue };
            parts.add(entry);
            parts.add(&*registration);
            parts.add(&*registration.alarm);
            if let Some(task) = registration.task.upgrade() {
                task.add_parts(parts);
            }
        }
    }

    /// Wakes the host, unless that is running the program and so will look afterwards.
    pub(crate) fn wake_host(&self) {
        if !self.is_host_running.get() {
            let host = lock(&self.inbox.contents).1.clone();
            if let Some(host) = host {
                hosts::wake(host);
            }
        }
    }

    /// Sets what is woken when a ticket arrives.
    pub(crate) fn set_host(&self, host: Option<Waker>) {
        let old = std::mem::replace(&mut lock(&self.inbox.contents).1, host);
        drop(old);
    }
}
