//! A run on the program's clock.

use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::task::{Context, Poll};
use std::time::Duration;

use meanwhile_core::{Sleep, Winner, now, sleep};

use super::{Body, Finding, Interval, Nanos, Pace, Pass, Question, Run, Search, Verdict, seconds};

/// How often an integral that nothing samples is brought up to date, so that no one sample has
/// hours of steps to take.
const CATCH_UP: Duration = Duration::from_secs(10);

pub(crate) struct Running<T> {
    run: Run<T>,
    start: Duration,
    found: Vec<Interval>,
    catch_up: Option<Sleep>,
}

impl<T: 'static> Running<T> {
    /// Starts the clock, and takes in what the inputs emit at once.
    pub(crate) async fn start(body: Body<T>) -> Self {
        let run = Run::new(&body, Pace::PLAIN);
        let mut this = Self { run, start: now(), found: Vec::new(), catch_up: None };
        poll_fn(|cx| Poll::Ready(this.take_changes(cx))).await;
        this
    }

    pub(crate) fn age(&self) -> Nanos {
        now().saturating_sub(self.start).as_nanos() as Nanos
    }

    /// The present value, and its [trace](Pass::trace).
    pub(crate) fn present(&mut self) -> (T, u64) {
        let mut pass = Pass::default();
        let value = self.sample(self.age(), &mut pass);
        self.plan_catch_up(&pass);
        (value, pass.trace)
    }

    /// Brings the integrals up to the present, and sees that they will be kept there.
    pub(crate) fn keep_up(&mut self) {
        let mut pass = Pass::default();
        self.enclose(Interval::point(seconds(self.age())), &mut pass);
        self.plan_catch_up(&pass);
    }

    pub(crate) fn sample(&mut self, time: Nanos, pass: &mut Pass) -> T {
        self.run.sample(seconds(time), pass)
    }

    /// The intervals of all the numbers that the value depends on.
    pub(crate) fn enclose(&mut self, span: Interval, pass: &mut Pass) -> &[Interval] {
        self.found.clear();
        self.run.enclose(span, pass, &mut self.found);
        &self.found
    }

    pub(crate) fn is_constant(&mut self, span: Interval) -> bool {
        self.enclose(span, &mut Pass::default()).iter().all(|interval| interval.is_point())
    }

    /// Waits for `event`, on the left, or for an input to change.
    pub(crate) async fn wait<F: Future>(
        &mut self,
        mut event: Pin<&mut F>,
    ) -> Winner<F::Output, ()> {
        poll_fn(|cx| {
            let changed = self.take_changes(cx);
            while self.catch_up.as_mut().is_some_and(|timer| Pin::new(timer).poll(cx).is_ready()) {
                self.catch_up = None;
                self.keep_up();
            }
            match (event.as_mut().poll(cx), changed) {
                (Poll::Ready(result), true) => Poll::Ready(Winner::Tie(result, ())),
                (Poll::Ready(result), false) => Poll::Ready(Winner::Left(result)),
                (Poll::Pending, true) => Poll::Ready(Winner::Right(())),
                (Poll::Pending, false) => Poll::Pending,
            }
        })
        .await
    }

    /// Sleeps until the first time that `judge` accepts, on the left, or until an input changes.
    pub(crate) async fn search(
        &mut self,
        mut judge: impl FnMut(&mut Self, Question) -> Verdict,
    ) -> Winner<(), ()> {
        // The search itself keeps the integrals ahead of the present.
        self.catch_up = None;
        let mut search = Search::from(self.age());
        loop {
            let finding = search.advance(|question| judge(self, question));
            let winner = match finding {
                Finding::At(time) | Finding::NotBefore(time) => {
                    let timer = sleep(Duration::from_nanos(time.saturating_sub(self.age())));
                    self.wait(pin!(timer)).await
                }
                Finding::Never => self.wait(pin!(std::future::pending())).await,
            };
            match (finding, winner) {
                (Finding::At(_), winner) => return winner,
                (_, Winner::Left(())) => {}
                _ => return Winner::Right(()),
            }
        }
    }

    fn plan_catch_up(&mut self, pass: &Pass) {
        self.catch_up =
            pass.integrates.then(|| self.catch_up.take().unwrap_or_else(|| sleep(CATCH_UP)));
    }

    fn take_changes(&mut self, cx: &mut Context<'_>) -> bool {
        let mut changed = false;
        // A change can bring a new phase, with inputs of its own.
        while self.run.gather(cx) {
            let present = Interval::point(seconds(self.age()));
            self.enclose(present, &mut Pass { commits: true, ..Pass::default() });
            self.run.apply();
            changed = true;
        }
        changed
    }
}
