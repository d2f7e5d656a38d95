//! One signal with many readers.

mod derive;
mod feed;
mod mirror;
mod reader;
mod var;
mod variable;

use std::convert::Infallible;
use std::fmt;
use std::panic::Location;
use std::rc::{Rc, Weak};

pub use derive::{Inputs, derive};
pub use var::Var;

use crate::context::Surroundings;
use crate::fork::Realm;
use crate::kernel::Origin;
use crate::sig::machine::Machine;
use crate::{IntoSig, React, Sig};
use feed::Feed;
use reader::Reader;

/// A signal that runs once for any number of readers. Clones are the same signal.
///
/// It starts with its first reader, and is frozen while it has none that is running. Each reader
/// sees what a copy of its own would have shown, in the same instants. One that comes late, or is
/// resumed, starts from the current form. Awaiting it gives its result: all who
/// await it tie, and freezing or dropping one of them affects the signal only if that was its last
/// running reader.
///
/// It runs in the program, and on the clock, of the reader that started or resumed it. A reader in
/// another program sees only what it emitted in the last instant before that reader's own.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{Driver, Source};
///
/// let click = Source::new();
/// let clicks = click.occurrences().scan(0, |n, ()| n + 1).share();
/// let evens = clicks.signal().filter(|n| n % 2 == 0);
///
/// let mut driver = Driver::new(evens.zip(&clicks));
/// assert_eq!(driver.fire(&click, ()).fire(&click, ()).emissions(), [(0, 0), (0, 1), (2, 2)]);
/// ```
pub struct Shared<A: 'static, R: 'static = ()>(Rc<Feed<A, R>>);

/// A reactive computation that runs once for all who await it. See [`React::share`].
pub type SharedReact<T> = Shared<Infallible, T>;

impl<A: Clone, R: Clone> Sig<A, R> {
    /// Lets any number of readers run this signal together. See [`Shared`].
    ///
    /// ```
    /// # use meanwhile_core::{Driver, Source};
    /// let click = Source::new();
    /// let count = click.occurrences().scan(0, |n, ()| n + 1).share();
    /// let mut early = Driver::new(&count);
    /// assert_eq!(early.fire(&click, ()).emissions(), [0, 1]);
    /// assert_eq!(Driver::new(&count).emissions(), [1]);
    /// ```
    #[track_caller]
    pub fn share(self) -> Shared<A, R> {
        Shared(Feed::running(self.into_machine(), Location::caller(), None, None))
    }
}

impl<T: Clone> React<T> {
    /// Lets any number await this computation together, and later ones get its result at once.
    ///
    /// All who await it tie. It is frozen while nothing running awaits it, and dropped with its
    /// last clone and wait.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, React, Source};
    /// let login = Source::new();
    /// let user = React::new(login.next()).share();
    /// let mut driver = Driver::react(async move { (user.clone().await, user.await) });
    /// assert_eq!(driver.fire(&login, "ada").result(), Some(&("ada", "ada")));
    /// ```
    #[track_caller]
    pub fn share(self) -> SharedReact<T> {
        self.0.share()
    }
}

impl<A: Clone, R: Clone> Shared<A, R> {
    /// A new reader.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<A, R> {
        let mut reader = Reader::new(self.0.clone());
        Sig::from_fn(move |cx| reader.step(cx))
    }

    /// Short for `self.signal().map(f)`.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, always};
    /// assert_eq!(Driver::new(always("four").share().map(str::len)).emissions(), [4]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn map<B>(&self, f: impl FnMut(A) -> B + 'static) -> Sig<B, R> {
        self.signal().map(f)
    }

    /// What it emitted last, unless it has not emitted yet or has ended. This does not run it.
    ///
    /// Inside another shared signal, read it as a signal instead: only that ensures that it has
    /// had its turn in the current instant.
    pub fn form(&self) -> Option<A> {
        self.0.form()
    }
}

/// What a [`Forkable`](crate::Forkable) needs of the shared signal that it is.
impl<A, R> Shared<A, R> {
    pub(crate) fn forkable(
        machine: Machine<A, R>,
        origin: Origin,
        realm: &Rc<Realm>,
        surroundings: Option<Surroundings>,
    ) -> Self {
        Self(Feed::running(machine, origin, Some(realm), surroundings))
    }

    pub(crate) fn bring_up_to_date(&self) {
        self.0.hub.pull();
    }

    /// What surrounded its first reader, if it has had one. The outer `None` says that it is running.
    pub(crate) fn surroundings(&self) -> Option<Option<Surroundings>> {
        Some(self.0.runner.as_ref()?.try_borrow().ok()?.surroundings.clone())
    }

    pub(crate) fn has_same_form(&self, other: &Self, same: fn(&A, &A) -> bool) -> bool {
        self.0.with_latest(|ours| {
            other.0.with_latest(|theirs| ours.zip(theirs).is_none_or(|(a, b)| same(a, b)))
        })
    }
}

/// A shared computation that is not kept alive.
pub(crate) struct WeakShared<T>(Weak<Feed<Infallible, T>>);

impl<T> SharedReact<T> {
    pub(crate) fn downgrade(&self) -> WeakShared<T> {
        WeakShared(Rc::downgrade(&self.0))
    }
}

impl<T> WeakShared<T> {
    pub(crate) fn upgrade(&self) -> Option<SharedReact<T>> {
        self.0.upgrade().map(Shared)
    }
}

impl<A: Clone> Shared<A> {
    /// A signal with no computation behind it, whose maker publishes its forms.
    pub(crate) fn holding(form: A) -> Self {
        Self(Rc::new(Feed::inert(Some(form))))
    }

    /// Likewise, for a maker that is itself a shared signal and will [`feed`](Self::feed) it.
    pub(crate) fn fed(origin: Origin) -> Self {
        Self(Feed::running(Machine::default(), origin, None, None))
    }

    /// Publishes `form` if it is new. `height` is the maker's, above which readers must stand.
    pub(crate) fn feed(&self, form: A, height: u32)
    where
        A: PartialEq,
    {
        self.0.stand_at(height);
        if self.0.with_latest(|latest| latest != Some(&form)) {
            self.0.publish(form);
        }
    }
}

impl<A, R> Clone for Shared<A, R> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<A: Clone, R: Clone> IntoSig for &Shared<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Sig<A, R> {
        self.signal()
    }
}

impl<A: Clone, R: Clone> IntoSig for Shared<A, R> {
    type Form = A;
    type Output = R;

    fn into_sig(self) -> Sig<A, R> {
        self.signal()
    }
}

impl<A: Clone, R: Clone> IntoFuture for &Shared<A, R> {
    type Output = R;
    type IntoFuture = React<R>;

    fn into_future(self) -> React<R> {
        self.signal().result()
    }
}

impl<A: Clone, R: Clone> IntoFuture for Shared<A, R> {
    type Output = R;
    type IntoFuture = React<R>;

    fn into_future(self) -> React<R> {
        self.signal().result()
    }
}

impl<A: fmt::Debug, R> fmt::Debug for Shared<A, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.with_latest(|latest| f.debug_tuple("Shared").field(&latest).finish())
    }
}
