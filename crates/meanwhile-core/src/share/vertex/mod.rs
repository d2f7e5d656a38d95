//! The graph of variables, shared signals and derived values.
//!
//! A change is *pushed*, and values are *pulled*. When a vertex may have changed it becomes stale,
//! and so does all that depends on it, down to its readers in the trees, which are doubted. Nothing
//! runs until a reader asks. A vertex then brings what it reads up to date and runs once, if any of
//! that has changed. So the order follows from what is read now, and rewiring costs nothing more.
//!
//! # Invariants
//!
//! - A stale vertex has only stale dependents and doubtful readers.
//! - A frozen vertex has no dependent or reader listed, and is listed with none of its inputs.
//! - Between instants, a vertex that computes is frozen or has ended unless something is listed.

mod change;
mod programs;
mod readers;

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::joint::Joint;
use crate::collections::ShortVec;
use crate::kernel::{self, Origin, Owner, Tree, WaitList};
use crate::name::without_paths;
use crate::observer::{self, Notes, Observer, Sender, Subject, Value};
use crate::stack;
use programs::Held;

/// The untyped part of a [`Shared`](super::Shared).
// In this order, what a change touches lies together at the start.
#[repr(C)]
pub(super) struct Vertex {
    state: Cell<State>,
    is_running: Cell<bool>,
    has_ended: Cell<bool>,
    /// It is listed with all its inputs.
    is_linked: Cell<bool>,
    /// How many emissions there have ever been.
    pub(super) count: Cell<u64>,
    dependents: RefCell<ShortVec<Dependent>>,
    readers: WaitList,
    /// A variable has none.
    body: Option<Box<dyn Turn>>,
    pub(super) observer: Option<Rc<dyn Observer>>,
    wiring: Option<Box<Wiring>>,
    /// The instant in which it started. Readers that start in it see all its emissions.
    pub(super) started: Cell<Option<u64>>,
    /// The [`Forms`](super::forms::Forms). They are gone only while it is dropped.
    pub(super) forms: Option<Rc<dyn Any>>,
    pub(super) name: Name,
    notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Fresh,
    Stale,
    Frozen,
}

#[derive(Clone, Copy)]
pub(super) enum Name {
    /// With the name of its type.
    Variable(&'static str),
    SharedAt(Origin),
}

/// The typed part of a vertex that computes.
pub(super) trait Body: Any {
    /// Does all that there is to do in this instant, starting with its inputs.
    fn run(&mut self, vertex: &Rc<Vertex>);
}

/// A body with its type left out. A change goes through one call of this for each vertex.
trait Turn: Any {
    /// Returns as [`Vertex::pull`] does.
    fn take(&self, vertex: &Rc<Vertex>) -> bool;
}

/// How a vertex that computes is connected.
#[derive(Default)]
struct Wiring {
    /// The vertices that it reads directly. A shared signal reads through its tree instead.
    inputs: Box<[Input]>,
    /// The id of the program in which it was started or resumed.
    program: Cell<u64>,
    /// What lets that program run its inputs.
    held: RefCell<Held>,
    /// What lets other programs do so, by their ids.
    shared: RefCell<BTreeMap<u64, Weak<Held>>>,
    /// The program that its tree has moved to, if several read it.
    joint: Cell<Option<Rc<Joint>>>,
    tree: OnceCell<Tree>,
}

struct Input {
    /// The body keeps it alive, if anything does.
    vertex: Weak<Vertex>,
    /// Among the input's dependents.
    position: Cell<Option<u32>>,
}

struct Dependent {
    vertex: Weak<Vertex>,
    /// Which of its inputs this is.
    input: usize,
}

impl Vertex {
    /// One with a form from the start, and no body.
    pub(super) fn variable(forms: Rc<dyn Any>, type_name: &'static str) -> Rc<Self> {
        let vertex = Self::new(forms, Name::Variable(type_name), observer::current());
        vertex.state.set(State::Fresh);
        vertex.count.set(1);
        Rc::new(vertex)
    }

    pub(super) fn computing(
        forms: Rc<dyn Any>,
        name: Name,
        observer: Option<Rc<dyn Observer>>,
        mut inputs: Vec<Weak<Self>>,
        body: impl Body,
    ) -> Rc<Self> {
        let body: Box<dyn Turn> = Box::new(RefCell::new(body));
        inputs.dedup_by(|a, b| a.ptr_eq(b));
        let mut vertex = Self::new(forms, name, observer);
        let input = |vertex| Input { vertex, position: None.into() };
        let wiring =
            Wiring { inputs: inputs.into_iter().map(input).collect(), ..Wiring::default() };
        (vertex.body, vertex.wiring) = (Some(body), Some(Box::new(wiring)));
        Rc::new(vertex)
    }

    fn new(forms: Rc<dyn Any>, name: Name, observer: Option<Rc<dyn Observer>>) -> Self {
        Self {
            state: Cell::new(State::Frozen),
            is_running: Cell::new(false),
            has_ended: Cell::new(false),
            is_linked: Cell::new(false),
            count: Cell::new(0),
            dependents: RefCell::default(),
            readers: WaitList::default(),
            body: None,
            observer,
            wiring: None,
            started: Cell::new(None),
            forms: Some(forms),
            name,
            notes: Notes::new(),
        }
    }

    /// It is another whenever it has emitted or ended.
    #[inline]
    pub(super) fn version(&self) -> u64 {
        2 * self.count.get() + u64::from(self.has_ended.get())
    }

    #[inline]
    pub(super) fn has_ended(&self) -> bool {
        self.has_ended.get()
    }

    /// Whether it computes, and is neither frozen nor over.
    #[inline]
    fn is_live(&self) -> bool {
        self.body.is_some() && self.state.get() != State::Frozen && !self.has_ended()
    }

    /// Whether it is up to date.
    #[inline(always)]
    pub(super) fn is_settled(&self) -> bool {
        self.state.get() == State::Fresh && !self.is_running.get()
    }

    /// Whether anything running reads it.
    #[inline]
    pub(super) fn is_read(&self) -> bool {
        !self.readers.is_empty() || !self.dependents.borrow().is_empty()
    }

    /// Calls `action` with its body, unless that is running.
    pub(super) fn with_body<B: Body, T>(&self, action: impl FnOnce(&B) -> T) -> Option<T> {
        let body = (self.body.as_deref()? as &dyn Any).downcast_ref::<RefCell<B>>()?;
        Some(action(&*body.try_borrow().ok()?))
    }

    /// For the body of a shared signal: its tree, running.
    #[inline]
    pub(super) fn tree(self: &Rc<Self>, reports: bool) -> Option<&Tree> {
        let new = || Tree::new(Rc::<Self>::downgrade(self), reports);
        let tree = self.wiring.as_ref()?.tree.get_or_init(new);
        if tree.is_frozen() {
            tree.resume(self.observer.as_ref());
            // Thawing has marked or doubted the tree, which is about to run.
            self.state.set(State::Fresh);
        }
        Some(tree)
    }

    /// For its body: whether it can [pull](Self::pull) its inputs itself.
    #[inline(always)]
    pub(super) fn is_linked(&self) -> bool {
        self.is_linked.get()
    }

    /// For its body: brings its inputs up to date, and lists it with those that it is new to.
    #[inline(never)]
    pub(super) fn pull_inputs(self: &Rc<Self>) {
        let Some(wiring) = &self.wiring else { return };
        for (index, input) in wiring.inputs.iter().enumerate() {
            match input.vertex.upgrade() {
                Some(vertex) if input.position.get().is_some() => _ = vertex.pull(),
                Some(vertex) => vertex.add_dependent(self, wiring, index),
                None => {}
            }
        }
        self.is_linked.set(wiring.inputs.iter().all(|input| input.position.get().is_some()));
    }

    fn add_dependent(self: &Rc<Self>, vertex: &Rc<Self>, wiring: &Wiring, input: usize) {
        let Some(held) = self.prepare_for_reader() else { return };
        wiring.held.borrow_mut().0.extend(held);
        let dependent = Dependent { vertex: Rc::downgrade(vertex), input };
        wiring.inputs[input].position.set(Some(self.dependents.borrow_mut().push(dependent)));
        if self.state.get() == State::Stale {
            vertex.push_doubt();
        }
    }

    /// For its body: it will never emit again.
    pub(super) fn end(&self) {
        self.has_ended.set(true);
        self.freeze();
    }

    fn freeze(&self) {
        let Some(wiring) = &self.wiring else { return };
        self.is_linked.set(false);
        self.state.set(if self.has_ended() { State::Fresh } else { State::Frozen });
        if let Some(tree) = wiring.tree.get() {
            tree.freeze();
        }
        let inputs = || wiring.inputs.iter().filter_map(|it| Some((it, it.vertex.upgrade()?)));
        for (input, vertex) in inputs() {
            if let Some(position) = input.position.take() {
                vertex.remove_dependent(position, self);
            }
        }
        // Only now, since this can freeze others, which cannot reach a vertex that is being dropped.
        inputs().for_each(|(_, vertex)| vertex.freeze_if_unread());
        drop((wiring.held.take(), wiring.shared.take()));
        if let Some(joint) = wiring.joint.take() {
            joint.close();
        }
    }

    fn remove_dependent(&self, position: u32, leaving: &Self) {
        let mut dependents = self.dependents.borrow_mut();
        let Some(Dependent { vertex, input }) = dependents.swap_remove(position) else { return };
        if let Some(wiring) = &vertex.upgrade().as_deref().unwrap_or(leaving).wiring {
            wiring.inputs[*input].position.set(Some(position));
        }
    }

    /// It waits for the end of the instant, in which another reader may come.
    #[inline]
    fn freeze_if_unread(self: &Rc<Self>) {
        if self.is_live() && !self.is_read() {
            kernel::at_end_of_instant(Rc::<Self>::downgrade(self));
        }
    }
}

impl Owner for Vertex {
    fn invalidate(&self) {
        stack::with_room(|| self.push_doubt());
    }

    fn catch_up(self: Rc<Self>) {
        self.pull_if_stale();
    }

    fn review(self: Rc<Self>) {
        if !self.is_read() && !self.is_running.get() {
            self.freeze();
        }
    }

    /// All that depends on it is frozen too. The next reader to be polled resumes what it needs.
    fn evict(self: Rc<Self>) {
        self.freeze();
        while let Some(reader) = self.readers.first() {
            self.readers.remove(&reader);
            reader.hold(None);
            reader.doubt();
        }
        let first_dependent = || self.dependents.borrow().get(0)?.vertex.upgrade();
        while let Some(dependent) = first_dependent() {
            stack::with_room(|| dependent.evict());
        }
    }

    fn describe(&self) -> String {
        match self.name {
            Name::Variable(type_name) => format!("variable {}", without_paths(type_name)),
            Name::SharedAt(origin) => format!("signal shared at {origin}"),
        }
    }
}

impl Subject for Vertex {
    fn notes(&self) -> &Notes {
        &self.notes
    }

    fn arrive(self: Rc<Self>, _: Value, _: Sender) -> bool {
        self.push_doubt();
        true
    }
}

impl Drop for Vertex {
    fn drop(&mut self) {
        self.freeze();
        let mut owned = Some((self.wiring.take(), self.body.take(), self.forms.take()));
        // A chain of derived values is dropped link by link.
        let mut drop = || stack::with_room(|| owned = None);
        match &self.observer {
            Some(observer) => observer.around_drop(&mut drop),
            None => drop(),
        }
    }
}
