use std::convert::Infallible;
use std::time::Duration;

use crate::hosting::{FrameClock, Settling, VirtualHost};
use crate::{Interpreter, IntoSig, Occurrences, ProgramError, Requests, Source};

/// Runs a program in virtual time, for tests.
///
/// Each action first and last runs whatever is due, such as writes and foreign futures' wake-ups.
/// Time passes only in [`advance`](Self::advance) and [`play`](Self::play), and takes none.
///
/// With the feature `tokio`, tokio's channels give it the same inside a runtime as outside one.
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
pub struct Driver<A: 'static, R: 'static = ()>(Host<A, R>);

#[derive(Debug)]
struct Host<A: 'static, R: 'static> {
    interpreter: Interpreter<A, R>,
    settling: Settling,
}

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
        expect(self.0.with_own_budget(|host| host.interpreter.feed(host.now(), occur)));
        self.settle()
    }

    /// Lets `time` pass, with no frames. Each deadline on the way is an instant.
    #[track_caller]
    pub fn advance(&mut self, time: Duration) -> &mut Self {
        expect(self.0.pass(time, None));
        self
    }

    /// Lets `time` pass with a frame every 60th of a second, and one at the end.
    #[track_caller]
    pub fn play(&mut self, time: Duration) -> &mut Self {
        let (clock, end) = (FrameClock::starting_at(self.now()), self.now().saturating_add(time));
        while self.now() < end {
            self.advance(clock.beat_after(self.now()).min(end) - self.now()).frame();
        }
        self
    }

    /// Runs whatever is due without time passing.
    ///
    /// An endless stream, or a future that never stops waking itself, is left after a million turns
    /// with a warning on standard error. From then on it gets 10,000 turns at a time, until the
    /// program is next idle.
    #[track_caller]
    pub fn settle(&mut self) -> &mut Self {
        expect(self.0.run_until_idle());
        self
    }

    /// Takes what the program has emitted since this was last called.
    pub fn emissions(&mut self) -> Vec<A> {
        self.0.interpreter.emissions().collect()
    }

    /// Whether the program has ended.
    pub fn is_done(&self) -> bool {
        self.0.interpreter.is_done()
    }

    /// The program's result, if it has ended.
    pub fn result(&self) -> Option<&R> {
        self.0.interpreter.result()
    }

    /// Takes the program's result, if it has ended.
    pub fn take_result(&mut self) -> Option<R> {
        self.0.interpreter.take_result()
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
        let mut driver = Self(Host { interpreter, settling: Settling::default() });
        driver.settle();
        driver
    }
}

impl<A, R> VirtualHost for Host<A, R> {
    fn settling(&mut self) -> &mut Settling {
        &mut self.settling
    }

    fn now(&self) -> Duration {
        self.interpreter.now()
    }

    fn requests(&self) -> Requests<'_> {
        self.interpreter.requests()
    }

    fn advance_to(&mut self, time: Duration) -> Result<(), ProgramError> {
        self.interpreter.advance(time)
    }

    fn frame_at(&mut self, time: Duration) -> Result<(), ProgramError> {
        self.interpreter.feed(time, |instant| instant.frame())
    }
}

#[track_caller]
fn expect(outcome: Result<(), ProgramError>) {
    if let Err(error) = outcome {
        panic!("{error}");
    }
}
