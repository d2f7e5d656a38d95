//! How a computation is observed: all that the kernel, sources and variables know of what is built
//! on them.
//!
//! A shared signal can have an [`Observer`], which all that is made while it runs inherits. That is
//! told what the computation does and what reaches it, and can stand between it and the outside.
//! With no observer, each of these hooks costs one test.

use std::any::Any;
use std::cell::{Cell, OnceCell};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::{hint, ptr};

use crate::clock::Nanos;
use crate::kernel::{Node, Origin, Stopwatch};
use crate::loan::Link;

/// An occurrence, a form or a state, with its type left out.
pub(crate) type Value = Rc<dyn Any>;

pub(crate) trait Observer: Any {
    fn notice(&self, event: Event<'_>);

    /// The computation sends or writes. Gives the sender to pass on with the value, or `None` to
    /// stop it. It can then take the value, to [submit](Subject::submit) it later.
    fn send(
        &self,
        subject: Rc<dyn Subject>,
        origin: Origin,
        take: &mut dyn FnMut() -> Value,
    ) -> Option<Sender>;

    /// The computation looks at `value`. Gives what it is to see instead, if anything.
    fn look(&self, notes: &Notes, look: Look<'_>, value: &dyn Fn() -> Value) -> Option<Value>;

    /// Gives what the computation is to read for a shared signal: that itself, or a view of it.
    fn view(&self, signal: Rc<dyn Subject>, make: MakeView) -> Rc<dyn Subject>;

    /// Calls `drop`, which drops a shared signal that the computation made.
    fn around_drop(&self, drop: &mut dyn FnMut());
}

/// Makes a view of a signal, which follows another of the same type, for an observer.
pub(crate) type MakeView =
    fn(Rc<dyn Subject>, Rc<dyn Subject>, Rc<dyn Observer>) -> Rc<dyn Subject>;

pub(crate) enum Event<'a> {
    // Of the shared signal that has an observer of its own.
    Resumed(Stopwatch),
    Running,
    Ran,
    Frozen,

    // What the computation does.
    Made(Rc<dyn Subject>, Origin),
    Began(WaitId, Request),
    Stopped(WaitId),
    /// A wait is polled. This is told only inside [`noticing_polls`].
    Polled(&'a Rc<Node>),
    /// A scope has been handed back, and this polls it once more if it is marked. Told likewise.
    HandedBack(&'a Rc<Node>, &'a mut dyn FnMut()),
    /// A part of it is resumed or polled.
    Stirred,
    Emitted,
    Ended,
    /// It depends on something that no observer is told of, and that was made under this one.
    UsedUnseen(Option<&'a Rc<dyn Observer>>),

    // What reaches it.
    Rang,
    Framed,
    /// Its own code called one of its wakers.
    Woken,
    /// An occurrence that it awaited or sent, or a new value of a variable that it made. It can be
    /// told of one `number` several times.
    Arrived {
        subject: &'a dyn Subject,
        number: u64,
        sender: &'a Sender,
        value: &'a dyn Fn() -> Value,
    },
}

/// Tells a wait from all others that have begun and not stopped.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct WaitId(usize);

impl WaitId {
    pub(crate) fn of(node: &Node) -> Self {
        Self(ptr::from_ref(node).addr())
    }
}

pub(crate) enum Request {
    Timer(Nanos),
    Frame,
    /// With the [offset](offset_of) of the future that waits.
    Source(Rc<dyn Subject>, usize),
}

#[derive(Clone, Copy)]
pub(crate) enum Look<'a> {
    /// At the current form of a shared signal, which has this version.
    Form(u64),
    /// At a variable, counting the write that is waiting, if there is one.
    Written(Option<&'a Sender>),
    /// By a view, at all of a shared signal. This brings that up to date, and gives its version.
    State(&'a dyn Fn() -> u64),
}

/// Who made a value occur.
#[derive(Clone)]
pub(crate) enum Sender {
    /// A host, in the instant itself.
    Host,
    Unobserved,
    /// Code with this observer, which has attached a note of its own.
    Observed(Rc<dyn Observer>, Rc<dyn Any>),
}

/// A source, a variable or a shared signal, as an observer sees it.
pub(crate) trait Subject: Any {
    fn notes(&self) -> &Notes;

    /// Whether it keeps only the last of several values.
    fn is_variable(&self) -> bool {
        false
    }

    /// Makes `value` occur in the instant that has begun, or has a view look again. Returns whether
    /// it was of the right type and had an effect.
    fn arrive(self: Rc<Self>, value: Value, sender: Sender) -> bool;

    /// Sends or writes `value`, without asking an observer.
    fn submit(self: Rc<Self>, _value: Value, _sender: Sender, _origin: Origin) {}
}

/// Where observers keep what they know of one subject.
pub(crate) type Notes = OnceCell<Box<dyn Any>>;

pub(crate) fn unpack<T: Clone + 'static>(value: Value) -> Option<T> {
    value.downcast().ok().map(Rc::unwrap_or_clone)
}

thread_local! {
    // They are empty while no shared signal runs, so nothing leaks.
    static CURRENT: ManuallyDrop<Link<dyn Observer>> = const { ManuallyDrop::new(Link::new()) };
    static SIGNAL: ManuallyDrop<Link<dyn Subject>> = const { ManuallyDrop::new(Link::new()) };
    static NOTICES_POLLS: Cell<bool> = const { Cell::new(false) };
    /// The start and the size of the innermost boxed future that is being polled.
    static POLLED: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

/// Whether the running code has an observer.
#[inline(always)]
pub(crate) fn is_present() -> bool {
    !with!(CURRENT, |current| current.is_none())
}

#[inline]
pub(crate) fn current() -> Option<Rc<dyn Observer>> {
    with!(CURRENT, |current| current.get())
}

/// The innermost shared signal with an observer whose code is running.
pub(crate) fn running_signal() -> Option<Rc<dyn Subject>> {
    with!(SIGNAL, |signal| signal.get())
}

/// Makes `observer` the current one, until the guard is dropped.
#[inline]
pub(crate) fn enter(observer: Option<&Rc<dyn Observer>>) -> Option<Restore> {
    (observer.is_some() || is_present())
        .then(|| Restore::after(observer.cloned(), running_signal()))
}

/// Likewise for the code of a shared signal.
#[inline]
pub(crate) fn enter_signal(observer: &Rc<dyn Observer>, signal: Rc<dyn Subject>) -> Restore {
    Restore::after(Some(observer.clone()), Some(signal))
}

pub(crate) struct Restore(Option<Rc<dyn Observer>>, Option<Rc<dyn Subject>>);

impl Restore {
    #[inline]
    fn after(observer: Option<Rc<dyn Observer>>, signal: Option<Rc<dyn Subject>>) -> Self {
        Self(with!(CURRENT, |it| it.replace(observer)), with!(SIGNAL, |it| it.replace(signal)))
    }
}

impl Drop for Restore {
    #[inline]
    fn drop(&mut self) {
        self.0 = with!(CURRENT, |it| it.replace(self.0.take()));
        self.1 = with!(SIGNAL, |it| it.replace(self.1.take()));
    }
}

/// Calls `action`, which must not panic, and says whether polls are [told](Event::Polled) in that.
pub(crate) fn noticing_polls<T>(is_wanted: bool, action: impl FnOnce() -> T) -> T {
    let was_wanted = NOTICES_POLLS.replace(is_wanted);
    let result = action();
    NOTICES_POLLS.set(was_wanted);
    result
}

#[inline(always)]
pub(crate) fn notices_polls() -> bool {
    NOTICES_POLLS.get()
}

#[inline]
pub(crate) fn notice_poll(wait: &Rc<Node>) {
    #[cold]
    fn tell(wait: &Rc<Node>) {
        notice(|| Event::Polled(wait));
    }

    if notices_polls() {
        tell(wait);
    }
}

/// Tells the current observer, if there is one.
#[inline(always)]
pub(crate) fn notice<'a>(event: impl FnOnce() -> Event<'a>) {
    if let Some(observer) = current() {
        hint::cold_path();
        observer.notice(event());
    }
}

/// Passes a send or write by the current observer. Gives it back unless that stops it.
#[inline]
pub(crate) fn send<S: Subject, T: 'static>(
    subject: &Rc<S>,
    value: T,
    origin: Origin,
) -> Option<(T, Sender)> {
    let Some(observer) = current() else { return Some((value, Sender::Unobserved)) };
    let mut value = Some(value);
    let mut take = || Rc::new(value.take().expect("a value is taken once")) as Value;
    let sender = observer.send(subject.clone(), origin, &mut take)?;
    Some((value?, sender))
}

/// Gives what `value` does, or what the current observer wants seen instead.
#[inline]
pub(crate) fn look<T: Clone + 'static>(notes: &Notes, look: Look<'_>, value: impl Fn() -> T) -> T {
    let instead = current().and_then(|observer| observer.look(notes, look, &|| Rc::new(value())));
    instead.and_then(unpack).unwrap_or_else(value)
}

/// Calls `poll`, which polls the boxed `future`.
#[inline]
pub(crate) fn polling<F, T>(future: *const F, poll: impl FnOnce() -> T) -> T {
    struct Restore((usize, usize));

    impl Drop for Restore {
        fn drop(&mut self) {
            POLLED.set(self.0);
        }
    }

    let _restore = is_present().then(|| Restore(POLLED.replace((future.addr(), size_of::<F>()))));
    poll()
}

/// Where `part` lies in the boxed future that is being polled, or 0 if it lies elsewhere. This tells
/// the branches of a `select!` apart, in whatever order they are polled.
pub(crate) fn offset_of<T>(part: &T) -> usize {
    let (start, size) = POLLED.get();
    let offset = ptr::from_ref(part).addr().wrapping_sub(start);
    if offset < size { offset + 1 } else { 0 }
}
