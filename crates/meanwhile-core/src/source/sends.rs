//! Sends, on their way to each program that is to see them.
//!
//! Each program has a queue of its own, which is filled as soon as the sender's instant is over. So
//! none waits for another to run.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, VecDeque};
use std::mem;
use std::rc::Rc;

use super::channel::Channel;
use crate::ProgramError;
use crate::kernel::{self, Origin, Post, Program};
use crate::observer::{self, Observer, Sender};
use crate::wake::HoldHosts;

pub(super) struct Sends<T> {
    /// Those of the instant in progress, each with the program of the code that made it.
    unannounced: RefCell<VecDeque<(Rc<Program>, T, Sender)>>,
    /// The id of the program that has last been asked to announce them.
    announcer: Cell<Option<u64>>,
    /// By the id of their program. None is empty.
    queues: RefCell<BTreeMap<u64, Queue<T>>>,
    /// The last queue to become empty, so that the next need not allocate.
    spare: Cell<VecDeque<(T, Sender)>>,
}

struct Queue<T> {
    values: VecDeque<(T, Sender)>,
    /// How many at the front follow each other as feedback. The rest have come from outside since,
    /// and wait for the host's time, so that a steady flow of them cannot hold time still.
    admitted: usize,
    /// The instant in which one was last delivered.
    delivered: u64,
}

impl<T> Default for Sends<T> {
    fn default() -> Self {
        let (unannounced, queues) = (RefCell::default(), RefCell::default());
        Self { unannounced, announcer: Cell::new(None), queues, spare: Cell::default() }
    }
}

impl<T: Clone + 'static> Channel<T> {
    pub(super) fn send(self: &Rc<Self>, value: T, origin: Origin) {
        if let Some((value, sender)) = observer::send(self, value, origin) {
            self.send_as(value, sender, origin);
        }
    }

    pub(super) fn send_as(self: &Rc<Self>, value: T, sender: Sender, origin: Origin) {
        let Some(running) = kernel::running_program() else {
            let _hold = HoldHosts::new();
            return self.pass_on(&value, |_| false);
        };
        let (sends, own) =
            (&self.extras().sends, kernel::scope_program().unwrap_or(running.clone()));
        let queued = sends.queues.borrow().get(&own.id()).map_or(0, |queue| queue.values.len());
        sends.unannounced.borrow_mut().push_back((own, value, sender));
        let limit = kernel::turn_limit();
        if queued + sends.unannounced.borrow().len() > limit as usize {
            kernel::fail(ProgramError::Runaway { origin, limit });
        }
        let is_new = sends.announcer.replace(Some(running.id())) != Some(running.id());
        running.note_feedback(is_new.then(|| self.clone() as _), origin);
    }

    /// Queues a copy of `value` for every program that awaits the source, unless it `has` the value.
    pub(super) fn pass_on(self: &Rc<Self>, value: &T, has: impl Fn(&Program) -> bool) {
        let is_other = |own: &Program| !own.is_isolated() && !has(own);
        let mut others = Vec::new();
        self.for_each_wait(|wait| {
            if wait.runs_in(is_other) {
                others.extend(wait.program());
            }
        });
        others.sort_unstable_by_key(|program| program.id());
        others.dedup_by_key(|program| program.id());
        for program in &others {
            self.enqueue(program, value.clone(), Sender::Unobserved);
        }
    }

    pub(super) fn enqueue(self: &Rc<Self>, program: &Rc<Program>, value: T, sender: Sender) {
        let sends = &self.extras().sends;
        let mut queues = sends.queues.borrow_mut();
        let new =
            || Queue { values: sends.spare.take(), admitted: 0, delivered: kernel::NO_INSTANT };
        let queue = queues.entry(program.id()).or_insert_with(new);
        queue.values.push_back((value, sender));
        let needs_post = if program.is_running() {
            mem::replace(&mut queue.admitted, queue.values.len()) == 0
        } else {
            queue.values.len() == 1
        };
        drop(queues);
        if needs_post {
            program.post(self.clone());
        }
    }
}

impl<T: Clone + 'static> Post for Channel<T> {
    fn announce(self: Rc<Self>, _: &Rc<Program>) {
        let sends = &self.extras().sends;
        sends.announcer.set(None);
        let count = sends.unannounced.borrow().len();
        for (own, value, sender) in
            (0..count).map_while(|_| sends.unannounced.borrow_mut().pop_front())
        {
            self.pass_on(&value, |program| program.id() == own.id());
            self.enqueue(&own, value, sender);
        }
    }

    fn deliver(self: Rc<Self>, program: &Rc<Program>) {
        let (sends, instant) = (&self.extras().sends, kernel::instant());
        let mut queues = sends.queues.borrow_mut();
        let Some(queue) = queues.get_mut(&program.id()).filter(|it| it.delivered != instant) else {
            return;
        };
        let admitted = if queue.admitted == 0 { queue.values.len() } else { queue.admitted };
        (queue.admitted, queue.delivered) = (admitted - 1, instant);
        let next = queue.values.pop_front();
        if queue.admitted > 0 {
            program.post(self.clone());
        } else if !queue.values.is_empty() {
            program.mail(self.clone());
        } else if let Some(queue) = queues.remove(&program.id()) {
            sends.spare.set(queue.values);
        }
        drop(queues);
        if let Some((value, sender)) = next {
            self.occur_in(program, value, &sender);
        }
    }

    fn copy(
        self: Rc<Self>,
        program: &Program,
        other: &Rc<Program>,
        mover: Option<&Rc<dyn Observer>>,
    ) {
        let mut queues = self.extras().sends.queues.borrow_mut();
        // If it awaits the source, it has been given its own.
        if queues.contains_key(&other.id()) || self.is_awaited_in(|own| own.id() == other.id()) {
            return;
        }
        let queue = queues.get_mut(&program.id()).into_iter().flat_map(|queue| &mut queue.values);
        // What a host has fired is heard from where it is. An observer is told once of its own.
        let copy = |(value, sender): &mut (T, Sender)| match sender {
            Sender::Host => None,
            Sender::Observed(own, _) if mover.is_some_and(|mover| Rc::ptr_eq(own, mover)) => {
                Some((value.clone(), mem::replace(sender, Sender::Unobserved)))
            }
            _ => Some((value.clone(), Sender::Unobserved)),
        };
        let copies: Vec<_> = queue.filter_map(copy).collect();
        drop(queues);
        copies.into_iter().for_each(|(value, sender)| self.enqueue(other, value, sender));
    }

    fn abandon(self: Rc<Self>, program: &Program) {
        let undelivered = self.extras().sends.queues.borrow_mut().remove(&program.id());
        // They reach nothing, which their senders' observers have to know.
        for (value, sender) in undelivered.into_iter().flat_map(|queue| queue.values) {
            self.occur(|_| false, value, &sender);
        }
    }
}
