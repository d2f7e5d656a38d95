//! One signal with many readers.

mod derive;
mod forms;
mod joint;
mod reader;
mod runner;
mod var;
mod variable;
mod vertex;
mod view;

use std::convert::Infallible;
use std::fmt;
use std::panic::Location;
use std::rc::{Rc, Weak};

pub use derive::{Inputs, derive};
pub use var::Var;

use crate::context::Surroundings;
use crate::kernel::{self, Origin};
use crate::observer::{self, Event, Look, Notes, Observer, Subject};
use crate::sig::leaf::Leaf;
use crate::sig::machine::Machine;
use crate::{IntoSig, React, Sig};
use forms::Forms;
use reader::Reader;
use runner::Runner;
use vertex::{Body, Name, Vertex};

/// A signal that runs once for any number of readers. Clones are the same signal.
///
/// It starts with its first reader, and is frozen while it has none that is running. Each reader
/// sees what a copy of its own would have shown, in the same instants. One that comes late, or is
/// resumed, starts from the current form. Awaiting it gives its result: all who await it tie.
///
/// It runs on the clock of the reader that started or resumed it, and hears the input of that
/// reader's program. Any other program that reads it keeps it going too. A program that has not run
/// for a while sees only what it emitted in the last instant before that program's own.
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
///
/// # Cancel safety
///
/// Dropping or freezing one reader or wait affects no other, and the result is kept for any that
/// come later. If it was the last one running, the signal is frozen: it keeps its state, but misses
/// what occurs meanwhile. The signal is dropped only with its last clone and reader.
pub struct Shared<A: 'static, R: 'static = ()> {
    // The vertex has these too. They come first, so that it is the one to drop them.
    forms: Rc<Forms<A, R>>,
    vertex: Rc<Vertex>,
}

/// A reactive computation that runs once for all who await it. See [`React::share`].
///
/// # Cancel safety
///
/// As for [`React::share`]: a wait that is dropped or frozen loses no progress while a clone is
/// left, but the computation is frozen whenever nothing running awaits it.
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
        Shared::running(self.into_machine(), Location::caller(), None, None)
    }
}

impl<T: Clone> React<T> {
    /// Lets any number await this computation together, and later ones get its result at once.
    ///
    /// All who await it tie.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, React, Source};
    /// let login = Source::new();
    /// let user = React::new(login.next()).share();
    /// let mut driver = Driver::react(async move { (user.clone().await, user.await) });
    /// assert_eq!(driver.fire(&login, "ada").result(), Some(&("ada", "ada")));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping or freezing one wait loses neither the computation's progress nor its result, as
    /// long as you keep a clone. While nothing running awaits it, it is frozen and misses what
    /// occurs. It is dropped with its last clone and wait.
    #[track_caller]
    pub fn share(self) -> SharedReact<T> {
        self.0.share()
    }
}

impl<A: Clone, R: Clone> Shared<A, R> {
    /// A new reader.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn signal(&self) -> Sig<A, R> {
        Sig::from_machine(Machine::from_leaf(Reader::new(self.clone())))
    }

    /// Short for `self.signal().map(f)`.
    ///
    /// ```
    /// # use meanwhile_core::{Driver, always};
    /// assert_eq!(Driver::new(always("four").share().map(str::len)).emissions(), [4]);
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn map<B>(&self, mut f: impl FnMut(A) -> B + 'static) -> Sig<B, R> {
        let mut reader = Reader::new(self.clone());
        Sig::from_fn(move |cx| reader.step(cx).map(&mut f))
    }

    /// What it emitted last, unless it has not emitted yet or has ended. This does not run it.
    ///
    /// Inside another shared signal, or where a [`switch`](Sig::switch) may end its only reader, read
    /// it as a signal instead: only that ensures that it has had its turn in the current instant.
    pub fn form(&self) -> Option<A> {
        observer::look(self.vertex.notes(), Look::Form(self.vertex.version()), || {
            if self.vertex.has_ended() { None } else { self.forms.latest() }
        })
    }
}

impl<A, R> Shared<A, R> {
    /// With `own_observer`, that and not the current one observes it.
    pub(crate) fn running(
        machine: Machine<A, R>,
        origin: Origin,
        own_observer: Option<Rc<dyn Observer>>,
        surroundings: Option<Surroundings>,
    ) -> Self {
        let (reports, emitted) = (own_observer.is_some(), kernel::NO_INSTANT);
        let body = |forms| Runner { machine, forms, surroundings, reports, emitted };
        Self::computing(origin, own_observer, Vec::new(), body)
    }

    fn computing<B: Body>(
        origin: Origin,
        own_observer: Option<Rc<dyn Observer>>,
        inputs: Vec<Weak<Vertex>>,
        body: impl FnOnce(Rc<Forms<A, R>>) -> B,
    ) -> Self {
        let (forms, observer) =
            (Rc::new(Forms::new(None)), own_observer.or_else(observer::current));
        let body = body(forms.clone());
        let vertex =
            Vertex::computing(forms.clone(), Name::SharedAt(origin), observer, inputs, body);
        observer::notice(|| Event::Made(vertex.clone(), origin));
        Self { forms, vertex }
    }

    pub(crate) fn notes(&self) -> &Notes {
        self.vertex.notes()
    }

    /// Gives it its turn in this instant now, if it has one to come.
    pub(crate) fn bring_up_to_date(&self) {
        self.vertex.pull_if_stale();
    }

    /// What surrounded its first reader, if it has had one. The outer `None` says that it is running.
    pub(crate) fn surroundings(&self) -> Option<Option<Surroundings>> {
        self.vertex.with_body(|runner: &Runner<A, R>| runner.surroundings.clone())
    }

    pub(crate) fn has_same_form(&self, other: &Self, same: fn(&A, &A) -> bool) -> bool {
        let (ours, theirs) = (self.forms.latest.borrow(), other.forms.latest.borrow());
        ours.as_ref().zip(theirs.as_ref()).is_none_or(|(a, b)| same(a, b))
    }

    pub(crate) fn downgrade(&self) -> WeakShared<A, R> {
        WeakShared(Rc::downgrade(&self.forms), Rc::downgrade(&self.vertex))
    }
}

/// A shared signal that is not kept alive.
pub(crate) struct WeakShared<A, R>(Weak<Forms<A, R>>, Weak<Vertex>);

impl<A, R> WeakShared<A, R> {
    pub(crate) fn upgrade(&self) -> Option<Shared<A, R>> {
        Some(Shared { vertex: self.1.upgrade()?, forms: self.0.upgrade()? })
    }

    /// A signal whose forms this one [feeds](Shared::feed) to it. It is up to date when this is.
    pub(crate) fn part<B>(&self, origin: Origin) -> Shared<B> {
        struct Part;

        impl Body for Part {
            fn run(&mut self, vertex: &Rc<Vertex>) {
                vertex.pull_inputs();
            }
        }

        let part = Shared::computing(origin, None, vec![self.1.clone()], |_| Part);
        // Its readers start from its current form, whenever the first of them comes.
        part.vertex.started.set(Some(kernel::NO_INSTANT));
        part
    }
}

impl<A: PartialEq> Shared<A> {
    /// For the signal that this is a [part](WeakShared::part) of: emits `form` if it is new.
    pub(crate) fn feed(&self, form: A) {
        self.forms.replace_if_new(&self.vertex, form);
    }
}

impl<A, R> Clone for Shared<A, R> {
    fn clone(&self) -> Self {
        Self { forms: self.forms.clone(), vertex: self.vertex.clone() }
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
        f.debug_tuple("Shared").field(&*self.forms.latest.borrow()).finish()
    }
}
