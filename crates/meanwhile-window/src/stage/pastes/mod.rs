//! Pastes that wait for another application, and the input that waits for them.

#[cfg(test)]
mod tests;

use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::task::{Poll, Waker};
use std::thread;
use std::time::{Duration, Instant};

use meanwhile_core::ProgramError;
use meanwhile_input::{Event, PasteNumber, Router, WindowId};

use super::scheduler::Scheduler;

/// After this long, a paste ends with no text.
const LONGEST_PASTE: Duration = Duration::from_secs(4);

/// For this long after a paste begins, input waits, so as to come after the text.
const HOLD: Duration = Duration::from_millis(250);

/// No event waits longer than this, however many pastes are ahead of it.
const LONGEST_HOLD: Duration = Duration::from_secs(1);

type Pasted = (PasteNumber, Option<String>);

pub(super) struct Pastes {
    sender: Sender<Pasted>,
    answers: Receiver<Pasted>,
    /// With the real time at which each began, oldest first.
    under_way: Vec<(PasteNumber, Duration)>,
    /// With the real time at which each came, oldest first.
    held: VecDeque<(Duration, WindowId, Event)>,
    is_replaying: Rc<Cell<bool>>,
}

impl Pastes {
    pub(super) fn new() -> Self {
        let (sender, answers) = mpsc::channel();
        Self {
            sender,
            answers,
            under_way: Vec::new(),
            held: VecDeque::new(),
            is_replaying: Rc::default(),
        }
    }

    /// During a replay, a paste for which the recording has no line waits for its text on the spot.
    /// Otherwise the lines after it would overtake it.
    pub(super) fn set_replaying(&self, is_replaying: bool) {
        self.is_replaying.set(is_replaying);
    }

    /// `waker` must end the host's wait.
    pub(super) fn answers(&self, waker: Waker) -> Answers {
        Answers { sender: self.sender.clone(), waker, is_replaying: self.is_replaying.clone() }
    }

    /// Makes an event occur, now or when the pastes ahead of it have had their time.
    pub(super) fn feed(
        &mut self,
        scheduler: &mut Scheduler,
        router: &mut Router,
        window: WindowId,
        event: Event,
    ) -> Result<(), ProgramError> {
        // Frames go on meanwhile, and must have the window's size.
        if matches!(event, Event::Resize { .. }) {
            return scheduler.feed(router, window, event);
        }
        self.held.push_back((scheduler.real_time(), window, event));
        self.run_due(scheduler, router)
    }

    /// Ends the pastes that are answered or out of time, and feeds the input that need not wait.
    pub(super) fn run_due(
        &mut self,
        scheduler: &mut Scheduler,
        router: &mut Router,
    ) -> Result<(), ProgramError> {
        let now = scheduler.real_time();
        let overdue = self.under_way.iter().filter(|(_, began)| *began + LONGEST_PASTE <= now);
        // The answers come first: one that came while the host was busy is not late.
        let ended = self.take_answers().into_iter().chain(overdue.map(|&(paste, _)| (paste, None)));
        for (paste, text) in ended {
            scheduler.end_paste(router, paste, text)?;
        }
        loop {
            let now = scheduler.real_time();
            self.follow(router, now);
            let is_due = self.held_until().is_none_or(|until| until <= now);
            let Some((_, window, event)) = self.held.pop_front_if(|_| is_due) else {
                return Ok(());
            };
            scheduler.feed(router, window, event)?;
        }
    }

    /// Those that are in by now, so that a program that pastes without end leaves room for others.
    fn take_answers(&self) -> Vec<Pasted> {
        self.answers.try_iter().collect()
    }

    /// The real time at which [`run_due`](Self::run_due) next has work, unless an answer comes.
    pub(super) fn deadline(&self) -> Option<Duration> {
        let given_up = self.under_way.first().map(|(_, began)| *began + LONGEST_PASTE);
        given_up.into_iter().chain(self.held_until()).min()
    }

    fn held_until(&self) -> Option<Duration> {
        let ((came, ..), (_, began)) = (self.held.front()?, self.under_way.last()?);
        Some((*began + HOLD).min(*came + LONGEST_HOLD))
    }

    fn follow(&mut self, router: &Router, now: Duration) {
        let pastes = router.pastes_under_way();
        self.under_way.retain(|(paste, _)| pastes.contains(paste));
        self.under_way.extend(pastes[self.under_way.len()..].iter().map(|&paste| (paste, now)));
    }
}

/// Where a clipboard sends what it has read.
#[derive(Clone)]
pub(super) struct Answers {
    sender: Sender<Pasted>,
    waker: Waker,
    is_replaying: Rc<Cell<bool>>,
}

impl Answers {
    /// `begin` starts to read the clipboard.
    pub(super) fn ask(
        &self,
        paste: PasteNumber,
        begin: impl FnOnce(Answer),
    ) -> Poll<Option<String>> {
        let (waker, deadline) = (self.waker.clone(), Instant::now() + LONGEST_PASTE);
        if !self.is_replaying.get() {
            begin(Answer { sender: self.sender.clone(), waker, paste, deadline });
            return Poll::Pending;
        }
        let (sender, answer) = mpsc::channel();
        begin(Answer { sender, waker, paste, deadline });
        Poll::Ready(answer.recv_timeout(LONGEST_PASTE).ok().and_then(|(_, text)| text))
    }
}

/// The answer to one paste. If it is never given, the paste runs out of time.
#[derive(Clone)]
pub(super) struct Answer {
    sender: Sender<Pasted>,
    waker: Waker,
    paste: PasteNumber,
    deadline: Instant,
}

impl Answer {
    pub(super) fn give(self, text: Option<String>) {
        // It fails only when nothing waits for the text any more.
        _ = self.sender.send((self.paste, text));
        self.waker.wake();
    }

    /// Each read has a thread of its own, so that one that stalls holds up no other. It is told
    /// when to give up.
    pub(super) fn give_from_thread(
        self,
        read: impl FnOnce(Instant) -> Option<String> + Send + 'static,
    ) {
        _ = thread::Builder::new().name("meanwhile paste".into()).spawn(move || {
            let text = read(self.deadline);
            self.give(text);
        });
    }
}
