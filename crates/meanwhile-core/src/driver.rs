use std::convert::Infallible;
use std::time::Duration;

use crate::{Interpreter, IntoSig, Occurrences, ProgramError, Requests, Source};

/// How many times [`Driver`] lets foreign futures wake each other before it moves on.
const MOST_WAKE_ROUNDS: usize = 10_000;

/// Runs a program in virtual time, for tests.
///
/// Each action first and last runs whatever is due, such as writes and foreign futures' wake-ups.
/// Time passes only in [`advance`](Self::advance) and [`play`](Self::play), and takes none.
///
/// # Panics
///
/// Every action panics with the [`ProgramError`] if the program fails.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_core::{Driver, Source, sleep};
///
/// let (click, minute) = (Source::new(), Duration::from_secs(60));
/// let clicks_in_a_minute = click.occurrences().scan(0, |n, ()| n + 1).until(sleep(minute));
///
/// let mut driver = Driver::new(clicks_in_a_minute);
/// driver.fire(&click, ()).advance(minute).fire(&click, ());
/// assert_eq!(driver.emissions(), [0, 1]);
/// ```
#[derive(Debug)]
pub struct Driver<A: 'static, R: 'static = ()>(Interpreter<A, R>);

impl<R> Driver<Infallible, R> {
    /// Starts a computation that emits nothing.
    #[track_caller]
    pub fn react(program: impl IntoFuture<Output = R, IntoFuture: 'static>) -> Self {
        Interpreter::react(program).into()
    }
}

impl<A, R> Driver<A, R> {
    /// Starts a signal.
    #[track_caller]
    pub fn new(program: impl IntoSig<Form = A, Output = R>) -> Self {
        Interpreter::new(program).into()
    }

    /// Runs an instant in which `source` occurs.
    #[track_caller]
    pub fn fire<T: Clone + 'static>(&mut self, source: &Source<T>, value: T) -> &mut Self {
        self.feed(|instant| instant.fire(source, value))
    }

    /// Runs an instant that is a frame.
    #[track_caller]
    pub fn frame(&mut self) -> &mut Self {
        self.feed(|instant| instant.frame())
    }

    /// Runs an instant in which all that `occur` lists occurs together.
    #[track_caller]
    pub fn feed(&mut self, occur: impl FnOnce(&mut Occurrences<'_>)) -> &mut Self {
        self.settle();
        expect(self.0.feed(self.0.now(), occur));
        self.settle()
    }

    /// Lets `time` pass, with no frames. Each deadline on the way is an instant.
    #[track_caller]
    pub fn advance(&mut self, time: Duration) -> &mut Self {
        let end = self.0.now().saturating_add(time);
        while let Some(deadline) = self.settle().requests().deadline().filter(|&due| due < end) {
            expect(self.0.advance(deadline));
        }
        expect(self.0.advance(end));
        self.settle()
    }

    /// Lets `time` pass with a frame every 60th of a second, and one at the end.
    #[track_caller]
    pub fn play(&mut self, time: Duration) -> &mut Self {
        let (start, mut frames) = (self.0.now(), 0);
        while self.0.now() - start < time {
            frames += 1;
            let next = (Duration::from_secs(frames) / 60).min(time);
            self.advance(start + next - self.0.now()).frame();
        }
        self
    }

    /// Runs whatever is due without time passing. A future that never stops waking itself is left
    /// after 10,000 turns, as it would be in a program that goes on.
    #[track_caller]
    pub fn settle(&mut self) -> &mut Self {
        for _ in 0..MOST_WAKE_ROUNDS {
            if !self.requests().is_ready() {
                break;
            }
            expect(self.0.advance(self.0.now()));
        }
        self
    }

    /// Takes what the program has emitted since this was last called.
    pub fn emissions(&mut self) -> Vec<A> {
        self.0.emissions().collect()
    }

    /// Whether the program has ended.
    pub fn is_done(&self) -> bool {
        self.0.is_done()
    }

    /// The program's result, if it has ended.
    pub fn result(&self) -> Option<&R> {
        self.0.result()
    }

    /// Takes the program's result, if it has ended.
    pub fn take_result(&mut self) -> Option<R> {
        self.0.take_result()
    }

    /// What the program is waiting for.
    pub fn requests(&self) -> Requests<'_> {
        self.0.requests()
    }

    /// The virtual time since the start.
    pub fn now(&self) -> Duration {
        self.0.now()
    }
}

/// Drives an interpreter from where it is, with its own limits.
impl<A, R> From<Interpreter<A, R>> for Driver<A, R> {
    #[track_caller]
    fn from(interpreter: Interpreter<A, R>) -> Self {
        let mut driver = Self(interpreter);
        driver.settle();
        driver
    }
}

#[track_caller]
fn expect(outcome: Result<(), ProgramError>) {
    if let Err(error) = outcome {
        panic!("{error}");
    }
}
