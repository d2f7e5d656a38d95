//! How a wake-up gets from any thread into a program's queue.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ptr;
use std::rc::{Rc, Weak};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::{Wake, Waker};

use slab::Slab;

use super::{Program, current};
use crate::observer;

/// Enough for parts of a program to pass a message along, and too few for one that always wakes
/// itself to hold up a timer for long.
pub(crate) const FEW_TURNS: usize = 8;

/// Something that gets an instant of its own when it is woken: a scope, or what drives a stream.
pub(crate) trait Task: Any {
    /// Makes occur whatever it was woken for, in the instant that `program` has begun.
    fn run(self: Rc<Self>, program: &Rc<Program>);

    /// How many turns it may take to pass on all that has arrived for it.
    fn backlog(&self) -> usize {
        FEW_TURNS
    }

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

/// The half of a waker that other threads hold.
#[derive(Default)]
pub(super) struct Alarm {
    /// A program has at most one ticket of each task in its queue.
    is_queued: AtomicBool,
    /// It has been called by code that has no observer.
    was_woken_unobserved: AtomicBool,
    address: Mutex<Option<(Arc<Inbox>, Ticket)>>,
}

/// The half of a program's queue that other threads hold.
#[derive(Default)]
struct Inbox {
    has_tickets: AtomicBool,
    contents: Mutex<(Vec<Ticket>, Option<Waker>)>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Inbox {
    fn push(&self, ticket: Ticket) {
        let host = {
            let (tickets, host) = &mut *lock(&self.contents);
            tickets.push(ticket);
            self.has_tickets.store(true, Ordering::Release);
            host.clone()
        };
        if let Some(host) = host {
            host.wake();
        }
    }
}

thread_local! {
    /// The alarm of the scope that is about to be polled, which its relays need not ring.
    static RELAYING: Cell<*const Alarm> = const { Cell::new(ptr::null()) };
}

/// Calls the wakers of foreign combinators inside the scope that has `own`.
pub(super) fn relay(own: Option<&Registration>, relays: impl Iterator<Item = Waker>) {
    struct Restore(*const Alarm);

    impl Drop for Restore {
        fn drop(&mut self) {
            RELAYING.set(self.0);
        }
    }

    let _restore = Restore(RELAYING.replace(own.map_or(ptr::null(), |it| Arc::as_ptr(&it.alarm))));
    relays.for_each(Waker::wake);
}

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if RELAYING.get() == Arc::as_ptr(self) {
            return;
        }
        if !observer::is_present() {
            self.was_woken_unobserved.store(true, Ordering::Relaxed);
        }
        if !self.is_queued.swap(true, Ordering::AcqRel) {
            let address = lock(&self.address).clone();
            if let Some((inbox, ticket)) = address {
                inbox.push(ticket);
            }
        }
    }
}

/// A waker that calls those of the tasks in several programs.
#[derive(Default)]
pub(crate) struct FanOut(Mutex<Slab<Waker>>);

impl FanOut {
    /// Returns the key to remove it by.
    pub(crate) fn add(&self, task: &Registration) -> usize {
        lock(&self.0).insert(task.waker.clone())
    }

    pub(super) fn remove(&self, key: usize) {
        lock(&self.0).remove(key);
    }
}

impl Wake for FanOut {
    fn wake(self: Arc<Self>) {
        lock(&self.0).iter().for_each(|(_, waker)| waker.wake_by_ref());
    }
}

/// A task's waker, and its entry in a program's table.
pub(crate) struct Registration {
    task: Weak<dyn Task>,
    alarm: Arc<Alarm>,
    waker: Waker,
    place: RefCell<Option<(Weak<Program>, Ticket)>>,
}

impl Registration {
    pub(crate) fn new(task: Weak<dyn Task>, program: &Rc<Program>) -> Rc<Self> {
        let registration = Self::with_alarm(Arc::default(), task);
        registration.move_to(program);
        registration
    }

    pub(super) fn with_alarm(alarm: Arc<Alarm>, task: Weak<dyn Task>) -> Rc<Self> {
        Rc::new(Self { task, waker: alarm.clone().into(), alarm, place: None.into() })
    }

    #[inline]
    pub(crate) fn waker(&self) -> &Waker {
        &self.waker
    }

    /// Its program, unless that has gone.
    pub(crate) fn program(&self) -> Option<Rc<Program>> {
        self.place.borrow().as_ref()?.0.upgrade().filter(|program| !program.is_closed())
    }

    #[inline]
    pub(crate) fn is_in(&self, program: &Program) -> bool {
        self.place.borrow().as_ref().is_some_and(|(own, _)| ptr::eq(own.as_ptr(), program))
    }

    /// Makes the waker lead to `program`. A wake-up that is on its way comes along.
    pub(super) fn move_to(self: &Rc<Self>, program: &Rc<Program>) {
        if self.is_in(program) {
            return;
        }
        self.leave();
        let (queue, serial) = (&program.wake_ups, current::next_serial());
        let key = queue.tasks.borrow_mut().insert((serial, Rc::downgrade(self)));
        let ticket = Ticket { key, serial };
        self.place.replace(Some((Rc::downgrade(program), ticket)));
        *lock(&self.alarm.address) = Some((queue.inbox.clone(), ticket));
        if self.is_queued() {
            queue.inbox.push(ticket);
        }
    }

    fn leave(&self) {
        if let Some((program, ticket)) = self.place.take() {
            if let Some(it) = program.upgrade() {
                it.wake_ups.tasks.borrow_mut().remove(ticket.key);
            }
        }
    }

    /// Like calling the waker, but cheaper.
    pub(crate) fn enqueue(&self) {
        let Some((program, ticket)) = self.place.borrow().clone() else { return };
        if let Some(program) = program.upgrade()
            && !self.alarm.is_queued.swap(true, Ordering::AcqRel)
        {
            program.wake_ups.tickets().push_back(ticket);
            if !program.is_running() {
                program.wake_host();
            }
        }
    }

    /// Whether a clone of the waker exists. This has two references to the alarm itself.
    pub(super) fn is_held(&self) -> bool {
        Arc::strong_count(&self.alarm) > 2
    }

    pub(super) fn is_queued(&self) -> bool {
        self.alarm.is_queued.load(Ordering::Acquire)
    }

    /// Voids its ticket, and returns whether it had one.
    pub(super) fn dequeue(&self) -> bool {
        // A swap, so that what a waker wrote before finding it queued is seen by the next poll.
        self.alarm.is_queued.swap(false, Ordering::AcqRel)
    }

    pub(super) fn was_woken_unobserved(&self) -> bool {
        self.alarm.was_woken_unobserved.load(Ordering::Relaxed)
    }

    /// Makes it as new, unless it could still be woken for its old use. Returns whether it did.
    pub(super) fn reset(&self) -> bool {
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
    inbox: Arc<Inbox>,
    tickets: RefCell<VecDeque<Ticket>>,
    tasks: RefCell<Slab<(u64, Weak<Registration>)>>,
}

impl WakeUps {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        !self.inbox.has_tickets.load(Ordering::Acquire) && self.tickets.borrow().is_empty()
    }

    /// Those that await a turn, oldest first.
    pub(crate) fn tickets(&self) -> std::cell::RefMut<'_, VecDeque<Ticket>> {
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

    /// The task of a ticket that was taken from the queue, which can be woken again from now on.
    pub(super) fn redeem(&self, ticket: Ticket) -> Option<Rc<dyn Task>> {
        self.registration(ticket).filter(|registration| registration.dequeue())?.task.upgrade()
    }

    pub(super) fn all_tasks(&self) -> Vec<Rc<dyn Task>> {
        self.tasks.borrow().iter().filter_map(|(_, (_, it))| it.upgrade()?.task.upgrade()).collect()
    }

    pub(super) fn host(&self) -> Option<Waker> {
        lock(&self.inbox.contents).1.clone()
    }

    /// Sets what is woken when a ticket arrives.
    pub(crate) fn set_host(&self, host: Option<Waker>) {
        let old = std::mem::replace(&mut lock(&self.inbox.contents).1, host);
        drop(old);
    }
}
