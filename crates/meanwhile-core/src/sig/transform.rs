//! Transformations of one signal. Each is a direct state machine with no scope of its own.

use super::machine::Step;
use super::{Sig, emit};

impl<A, R> Sig<A, R> {
    /// Emits `f` of each emission.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, always};
    /// assert_eq!(Driver::new(always(2).map(|n| n * 10)).emissions(), [20]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn map<B>(self, f: impl FnMut(A) -> B + 'static) -> Sig<B, R> {
        Sig::from_machine(self.into_machine().map(f))
    }

    /// Ends with `f` of the result.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, emit};
    /// assert_eq!(Driver::new(emit(1).map_result(|()| "over")).result(), Some(&"over"));
    /// ```
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn map_result<S>(self, f: impl FnOnce(R) -> S + 'static) -> Sig<A, S> {
        self.and_then(|result| Sig::done(f(result)))
    }

    /// Emits `form`, and then in the same instant goes on as this signal.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let name = Source::new();
    /// let mut driver = Driver::new(name.occurrences().starting_with("nobody"));
    /// assert_eq!(driver.fire(&name, "Ada").emissions(), ["nobody", "Ada"]);
    /// ```
    #[track_caller]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn starting_with(self, form: A) -> Self {
        emit(form).and_then(|()| self)
    }

    /// Emits only the emissions for which `keep` holds.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let n = Source::new();
    /// let mut driver = Driver::new(n.occurrences().filter(|n| n % 2 == 0));
    /// assert_eq!(driver.fire(&n, 1).fire(&n, 2).emissions(), [2]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn filter(self, mut keep: impl FnMut(&A) -> bool + 'static) -> Self {
        self.filter_map(move |form| keep(&form).then_some(form))
    }

    /// Leaves out the first `count` emissions. `skip(1)` of a variable's signal is its changes.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Var};
    /// let text = Var::new("as loaded");
    /// let mut driver = Driver::new(text.signal().skip(1));
    /// text.set("edited");
    /// assert_eq!(driver.settle().emissions(), ["edited"]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn skip(self, count: usize) -> Self {
        let mut skipped = 0..count;
        self.filter(move |_| skipped.next().is_none())
    }

    /// Emits what `f` makes of each emission, when it makes something.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let text = Source::<&str>::new();
    /// let mut driver = Driver::new(text.occurrences().filter_map(|text| text.parse::<u8>().ok()));
    /// assert_eq!(driver.fire(&text, "four").fire(&text, "4").emissions(), [4]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn filter_map<B>(self, mut f: impl FnMut(A) -> Option<B> + 'static) -> Sig<B, R> {
        let mut inner = self.into_machine();
        Sig::from_fn(move |cx| {
            loop {
                return match inner.step(cx).map(&mut f) {
                    Step::Emit(None) => continue,
                    Step::Emit(Some(form)) => Step::Emit(form),
                    Step::Last(Some(form)) => Step::Last(form),
                    Step::Last(None) | Step::Pending => Step::Pending,
                    Step::End(result) => Step::End(result),
                };
            }
        })
    }

    /// Emits `start`, and then for each emission `f` of what it emitted last and that emission.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let click = Source::new();
    /// let mut driver = Driver::new(click.occurrences().scan(0, |n, ()| n + 1));
    /// assert_eq!(driver.fire(&click, ()).fire(&click, ()).emissions(), [0, 1, 2]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn scan<B: Clone>(self, start: B, mut f: impl FnMut(B, A) -> B + 'static) -> Sig<B, R> {
        let mut inner = self.into_machine();
        let (mut state, mut started) = (Some(start), false);
        Sig::from_fn(move |cx| {
            let mut advance = |form| {
                let old = state.take().expect("a signal is not stepped again after a panic");
                let new = match form {
                    Some(form) => f(old, form),
                    None => old,
                };
                state.insert(new).clone()
            };
            match std::mem::replace(&mut started, true) {
                true => inner.step(cx).map(|form| advance(Some(form))),
                false => Step::Emit(advance(None)),
            }
        })
    }

    /// Skips each emission that equals the one before it.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let n = Source::new();
    /// let mut driver = Driver::new(n.occurrences().dedup());
    /// assert_eq!(driver.fire(&n, 1).fire(&n, 1).fire(&n, 2).fire(&n, 1).emissions(), [1, 2, 1]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn dedup(self) -> Self
    where
        A: Clone + PartialEq,
    {
        let mut last = None;
        self.filter(move |form| {
            let changed = last.as_ref() != Some(form);
            if changed {
                last = Some(form.clone());
            }
            changed
        })
    }
}
