//! Behaviours as signals, and their values at events.

use std::future::poll_fn;
use std::pin::{Pin, pin};

use futures_core::Stream;
use meanwhile_core::{IntoSig, React, Sig, Winner, frame};

use crate::engine::{Interval, Nanos, Running, Verdict, seconds};
use crate::{Behavior, Kind};

/// A value that jumps more often than this is played on frames, so timers never come much faster.
const SHORTEST_REST: Nanos = 20_000_000;

impl<T: 'static, K: Kind> Behavior<T, K> {
    /// The signal of its values: at once, on every frame, and when an input changes. It never ends.
    ///
    /// While the value rests, it asks for no frames, but for a timer if it will move again. On a tie of
    /// a frame and an input it emits once. Its time stands still while it is frozen, and dropping it
    /// drops its inputs. A behaviour is also [`IntoSig`], which does the same.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::Driver;
    /// # use meanwhile_motion::time;
    /// let mut driver = Driver::new(time().min(1.0).play());
    /// assert_eq!(driver.advance(Duration::from_millis(500)).frame().emissions(), [0.0, 0.5]);
    /// assert!(!driver.play(Duration::from_secs(1)).requests().wants_frame());
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn play(&self) -> Sig<T> {
        let body = self.body.clone();
        Sig::new(async |out| {
            let mut running = Running::start(body).await;
            // Intervals cost more than a sample, so they are consulted only when rest is likely:
            // when the numbers repeat, or when what came last was not a frame.
            let mut last_frame = None;
            loop {
                let (value, trace) = running.present();
                out.emit(value).await;
                let rests = last_frame.is_none_or(|last| last == trace) && {
                    let age = running.age();
                    running.is_constant(Interval::new(seconds(age), seconds(age + SHORTEST_REST)))
                };
                last_frame = if rests {
                    running
                        .search(|running, question| {
                            Verdict::perhaps_if(!running.is_constant(question.span()))
                        })
                        .await;
                    None
                } else {
                    matches!(running.wait(pin!(frame())).await, Winner::Left(_)).then_some(trace)
                };
            }
        })
    }

    /// Like [`play`](Self::play), but ends when it has come to [`rest`](Self::rest), by emitting
    /// and giving its last value.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::Driver;
    /// # use meanwhile_motion::time;
    /// let mut driver = Driver::new(time().min(1.0).play_to_rest());
    /// assert_eq!(driver.advance(Duration::from_secs(1)).emissions(), [0.0, 1.0]);
    /// assert_eq!(driver.result(), Some(&1.0));
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn play_to_rest(&self) -> Sig<T, T>
    where
        T: Clone,
    {
        let playing = self.play().until(self.rest());
        Sig::new(async |out| {
            let last = out.run(playing).await.1.await;
            out.emit(last.clone()).await;
            last
        })
    }

    /// Gives its value when `event` ends, and uses no frames meanwhile.
    ///
    /// Its time starts when this is first polled. On a tie, a change of input in the instant of the
    /// event counts.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source};
    /// # use meanwhile_motion::time;
    /// let click = Source::new();
    /// let mut driver = Driver::react((time() * 10.0).at(click.next()));
    /// assert_eq!(driver.advance(Duration::from_secs(2)).fire(&click, ()).result(), Some(&20.0));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops `event` and this run of the behaviour, so a new one starts again from time
    /// zero. Freezing it freezes `event` and the behaviour's inputs, and its time stands still.
    #[must_use = "it does nothing until you await it"]
    pub fn at(&self, event: impl IntoFuture<Output: 'static, IntoFuture: 'static>) -> React<T> {
        self.at_with_result(event).map(|(_, value)| value)
    }

    /// Like [`at`](Self::at), also on a tie, and gives the event's result too.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source};
    /// # use meanwhile_motion::time;
    /// let key = Source::new();
    /// let mut driver = Driver::react(time().at_with_result(key.next()));
    /// assert_eq!(driver.advance(Duration::from_secs(2)).fire(&key, 'a').result(), Some(&('a', 2.0)));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// As for [`at`](Self::at): dropping it drops `event` and loses the time that has passed, and
    /// freezing it stops that time.
    #[must_use = "it does nothing until you await it"]
    pub fn at_with_result<F>(&self, event: F) -> React<(F::Output, T)>
    where
        F: IntoFuture<Output: 'static, IntoFuture: 'static>,
    {
        let (body, event) = (self.body.clone(), event.into_future());
        React::new(async {
            let mut running = Running::start(body).await;
            (beside(&mut running, event).await, running.present().0)
        })
    }

    /// Emits its value each time `index` emits, all from one run, and ends when `index` does. The
    /// rest is as for [`at`](Self::at).
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, repeat, sleep};
    /// # use meanwhile_motion::time;
    /// let second = Duration::from_secs(1);
    /// let squares = time().powi(2).index_by(repeat(move || sleep(second)));
    /// assert_eq!(Driver::new(squares).advance(3 * second).emissions(), [1.0, 4.0, 9.0]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn index_by(&self, index: impl IntoSig) -> Sig<T> {
        let (body, mut index) = (self.body.clone(), index.into_sig());
        Sig::new(async move |out| {
            let mut running = Running::start(body).await;
            while beside(&mut running, poll_fn(|cx| Pin::new(&mut index).poll_next(cx)))
                .await
                .is_some()
            {
                out.emit(running.present().0).await;
            }
        })
    }
}

/// Keeps a run going until `event` ends.
async fn beside<T: 'static, F: Future>(running: &mut Running<T>, event: F) -> F::Output {
    let mut event = pin!(event);
    loop {
        running.keep_up();
        if let Some(result) = running.wait(event.as_mut()).await.left() {
            return result;
        }
    }
}

impl<T: 'static, K: Kind> IntoSig for Behavior<T, K> {
    type Form = T;
    type Output = ();

    fn into_sig(self) -> Sig<T> {
        self.play()
    }
}

impl<T: 'static, K: Kind> IntoSig for &Behavior<T, K> {
    type Form = T;
    type Output = ();

    fn into_sig(self) -> Sig<T> {
        self.play()
    }
}
