//! Behaviours that change course on events.

use std::cell::RefCell;
use std::rc::Rc;
use std::task::Context;
use std::time::Duration;

use meanwhile_core::{Emitter, IntoSig, Sig, emit, wait_for};

use crate::accumulation::Watch;
use crate::engine::{
    Body, Builder, Feed, Input, Interval, Node, Pace, Pass, Recipe, Register, Registers, Run,
    deeper,
};
use crate::{Behavior, IntoBehavior, Kind, With, constant};

/// Sampling recurses through the phases that are running inside each other.
const MOST_NESTING: u32 = 1_000;

/// A behaviour in phases, written as `async` code that emits each in turn.
///
/// It is `T::default()` until the first. The rest is as for [`Behavior::switch`].
///
/// ```
/// # use std::time::Duration;
/// # use meanwhile_core::Driver;
/// # use meanwhile_motion::{integral, phases, when};
/// let ball = phases(async |out| {
///     let (mut height, mut speed) = (10.0, 0.0);
///     loop {
///         let v = speed + integral(-9.8);
///         let y = height + integral(&v);
///         let landing = when(y.le(0.0) & v.le(0.0));
///         out.emit(y).await;
///         (height, speed) = (0.0, -0.8 * v.at(landing).await);
///     }
/// });
///
/// let mut driver = Driver::new(ball);
/// assert_eq!(driver.play(Duration::from_secs(13)).emissions().last(), Some(&0.0));
/// assert!(!driver.requests().wants_frame());
/// ```
pub fn phases<T, K>(body: impl AsyncFn(&Emitter<Behavior<T, K>>) + 'static) -> Behavior<T, K>
where
    T: Clone + Default + 'static,
    K: Kind,
{
    let body = Rc::new(body);
    constant(T::default()).switch(move || {
        let body = body.clone();
        Sig::new(async move |out| body(out).await)
    })
}

impl<T: 'static, K: Kind> Behavior<T, K> {
    /// This behaviour, and then each that the signal made by `signal` emits. The time of each
    /// starts at zero, and the last goes on when the signal ends.
    ///
    /// If events accumulate, as the bounces of a ball do, it comes to rest: after 100 phases in a
    /// row that each waited for a [`when`](crate::when) for less than 10 µs, it drops the signal
    /// and keeps the first value of the last phase.
    ///
    /// # Panics
    ///
    /// When it is run, if phases come to be nested more than 1,000 operations deep.
    ///
    /// # Examples
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Source};
    /// # use meanwhile_motion::time;
    /// let (reset, second) = (Source::new(), Duration::from_secs(1));
    /// let resets = reset.clone();
    /// let stopwatch = time().switch(move || resets.occurrences().map(|()| time()));
    ///
    /// let mut driver = Driver::new(stopwatch);
    /// driver.play(5 * second).fire(&reset, ()).play(second);
    /// assert_eq!(driver.emissions().last(), Some(&1.0));
    /// ```
    pub fn switch<S, B>(&self, signal: impl Fn() -> S + 'static) -> Behavior<T, With<K, B>>
    where
        S: IntoSig<Form = B>,
        B: IntoBehavior<Value = T> + 'static,
    {
        self.followed_by(move || {
            signal().into_sig().map(|next| next.into_behavior().body).map_result(drop)
        })
    }

    /// This behaviour until the event that `event` makes, and then the behaviour that the event
    /// gives. That can be a recursive call, and takes no more memory each time round.
    ///
    /// In the instant of the event it already has the new value. The rest is as for
    /// [`switch`](Self::switch).
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, sleep};
    /// # use meanwhile_motion::{Behavior, constant};
    /// fn blink(lit: bool) -> Behavior<bool> {
    ///     constant(lit).until(move || async move {
    ///         sleep(Duration::from_secs(1)).await;
    ///         blink(!lit)
    ///     })
    /// }
    /// assert_eq!(Driver::new(blink(true)).advance(Duration::from_secs(2)).emissions(), [true, false, true]);
    /// ```
    pub fn until<F, B>(&self, event: impl Fn() -> F + 'static) -> Behavior<T, With<K, B>>
    where
        F: IntoFuture<Output = B, IntoFuture: 'static>,
        B: IntoBehavior<Value = T> + 'static,
    {
        self.followed_by(move || {
            wait_for(event()).and_then(|next| {
                let next = next.into_behavior().body;
                let phases =
                    if let Body::Recipe(recipe, _) = &next { recipe.phases() } else { None };
                phases.unwrap_or_else(|| emit(next))
            })
        })
    }

    fn followed_by<L>(&self, later: impl Fn() -> Sig<Body<T>> + 'static) -> Behavior<T, L> {
        let phases = Phases { first: self.body.clone(), later: Rc::new(later) };
        Behavior::new(Body::Recipe(Rc::new(phases), deeper([self.body.depth()])))
    }
}

struct Phases<T: 'static> {
    first: Body<T>,
    later: Rc<dyn Fn() -> Sig<Body<T>>>,
}

impl<T> Recipe<T> for Phases<T> {
    fn compile(&self, builder: &mut Builder) -> Rc<dyn Node<T>> {
        let switch = Rc::new(RefCell::new(Switch {
            run: Run::new(&self.first, builder.pace),
            clock: builder.clock(),
            start: 0.0,
            present: 0.0,
            is_stopped: false,
            input: Input::new(self.later.clone(), builder.pace),
            pace: Pace { delay: Duration::ZERO, ..builder.pace },
            watch: Watch::default(),
        }));
        builder.feeds.push(switch.clone());
        switch
    }

    fn phases(&self) -> Option<Sig<Body<T>>> {
        let later = self.later.clone();
        Some(emit(self.first.clone()).and_then(move |()| later()))
    }
}

struct Switch<T: 'static> {
    run: Run<T>,
    clock: Register,
    /// The clock's reading when the phase began, and at the last commit.
    start: f64,
    present: f64,
    is_stopped: bool,
    input: Input<Body<T>>,
    pace: Pace,
    watch: Watch,
}

impl<T> Switch<T> {
    fn local(&self, time: f64) -> f64 {
        if self.is_stopped { 0.0 } else { time - self.start }
    }
}

impl<T> Feed for RefCell<Switch<T>> {
    fn gather(&self, cx: &mut Context<'_>) -> bool {
        let Switch { run, input, watch, is_stopped, .. } = &mut *self.borrow_mut();
        !*is_stopped && (watch.observe(|| input.gather(cx)) || run.gather(cx))
    }

    fn apply(&self) {
        let this = &mut *self.borrow_mut();
        let Some(next) = this.input.gathered.take() else { return this.run.apply() };
        let nesting = this.pace.nesting + next.depth();
        assert!(
            nesting <= MOST_NESTING,
            "phases are nested more than {MOST_NESTING} operations deep, by a recursion that wraps \
             each new behaviour; let the event of `until` give the recursive call as it is, or \
             write a loop in `phases`"
        );
        (this.run, this.start) = (Run::new(&next, Pace { nesting, ..this.pace }), this.present);
        if this.watch.has_accumulated() {
            this.is_stopped = true;
            this.input.close();
        }
    }
}

impl<T> Node<T> for RefCell<Switch<T>> {
    fn sample(&self, registers: &[f64], pass: &mut Pass) -> T {
        let this = &mut *self.borrow_mut();
        this.run.sample(this.local(registers[this.clock]), pass)
    }

    fn enclose(&self, registers: &Registers, pass: &mut Pass, found: &mut Vec<Interval>) -> bool {
        let this = &mut *self.borrow_mut();
        let span = registers.get(this.clock);
        if pass.commits {
            this.present = span.low;
        }
        this.run.enclose(Interval::new(this.local(span.low), this.local(span.high)), pass, found)
    }
}
