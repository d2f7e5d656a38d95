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

mod programs;
mod readers;

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::joint::Joint;
use crate::collections::ShortVec;
use crate::kernel::{self, Node, Origin, Owner, Tree, WaitList};
use crate::name::without_paths;
use crate::observer::{self, Notes, Observer, Sender, Subject, Value};
use crate::{ProgramError, stack};
use programs::Held;

/// The untyped part of a [`Shared`](super::Shared).
pub(super) struct Vertex {
    state: Cell<State>,
    is_running: Cell<bool>,
    has_ended: Cell<bool>,
    /// How many emissions there have ever been.
    pub(super) count: Cell<u64>,
    readers: WaitList,
    dependents: RefCell<ShortVec<Dependent>>,
    /// A variable has none.
    computation: Option<Box<Computation<dyn Body>>>,
    /// The instant in which it started. Readers that start in it see all its emissions.
    pub(super) started: Cell<Option<u64>>,
    /// The [`Forms`](super::forms::Forms). They are gone only while it is dropped.
    pub(super) forms: Option<Rc<dyn Any>>,
    pub(super) observer: Option<Rc<dyn Observer>>,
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
    /// Whether it has something to do only when it starts, or when there is news of its inputs.
    fn is_derived(&self) -> bool {
        false
    }

    /// Does all that there is to do in this instant. Only a derived one is given news.
    fn run(&mut self, vertex: &Rc<Vertex>, news: News);
}

struct Computation<B: ?Sized> {
    /// The vertices that it reads directly. A shared signal reads through its tree instead.
    inputs: Box<[Input]>,
    is_derived: bool,
    /// The id of the program in which it was started or resumed.
    program: Cell<u64>,
    /// What lets that program run its inputs.
    held: RefCell<Held>,
    /// What lets other programs do so, by their ids.
    shared: RefCell<BTreeMap<u64, Weak<Held>>>,
    /// The program that its tree has moved to, if several read it.
    joint: Cell<Option<Rc<Joint>>>,
    tree: OnceCell<Tree>,
    body: RefCell<B>,
}

struct Input {
    /// The body keeps it alive, if anything does.
    vertex: Weak<Vertex>,
    /// Among the input's dependents.
    position: Cell<Option<u32>>,
    /// The input's count when it was last read.
    seen: Cell<u64>,
}

struct Dependent {
    vertex: Weak<Vertex>,
    /// Which of its inputs this is.
    input: usize,
}

/// What has become of a vertex's inputs since it last ran.
#[derive(Default)]
pub(super) struct News {
    pub(super) has_changed: bool,
    pub(super) has_ended: bool,
}

impl Vertex {
    /// One with a form from the start, and no computation.
    pub(super) fn variable(forms: Rc<dyn Any>, type_name: &'static str) -> Rc<Self> {
        let vertex = Self::new(forms, Name::Variable(type_name), observer::current(), None);
        vertex.state.set(State::Fresh);
        vertex.count.set(1);
        vertex
    }

    pub(super) fn computing(
        forms: Rc<dyn Any>,
        name: Name,
        observer: Option<Rc<dyn Observer>>,
        inputs: Vec<Weak<Self>>,
        body: impl Body,
    ) -> Rc<Self> {
        let input = |vertex| Input { vertex, position: None.into(), seen: 0.into() };
        let computation = Computation {
            inputs: inputs.into_iter().map(input).collect(),
            is_derived: body.is_derived(),
            program: Cell::new(0),
            held: RefCell::default(),
            shared: RefCell::default(),
            joint: Cell::new(None),
            tree: OnceCell::new(),
            body: RefCell::new(body),
        };
        Self::new(forms, name, observer, Some(Box::new(computation)))
    }

    fn new(
        forms: Rc<dyn Any>,
        name: Name,
        observer: Option<Rc<dyn Observer>>,
        computation: Option<Box<Computation<dyn Body>>>,
    ) -> Rc<Self> {
        Rc::new(Self {
            state: Cell::new(State::Frozen),
            is_running: Cell::new(false),
            has_ended: Cell::new(false),
            count: Cell::new(0),
            readers: WaitList::default(),
            dependents: RefCell::default(),
            computation,
            started: Cell::new(None),
            forms: Some(forms),
            observer,
            name,
            notes: Notes::new(),
        })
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
        self.computation.is_some() && self.state.get() != State::Frozen && !self.has_ended()
    }

    /// Whether anything running reads it.
    #[inline]
    pub(super) fn is_read(&self) -> bool {
        !self.readers.is_empty() || !self.dependents.borrow().is_empty()
    }

    /// Calls `action` with its body, unless that is running.
    pub(super) fn with_body<B: Body, T>(&self, action: impl FnOnce(&B) -> T) -> Option<T> {
        let body = self.computation.as_ref()?.body.try_borrow().ok()?;
        (&*body as &dyn Any).downcast_ref().map(action)
    }

    /// Pushes a change that is certain, as that of a variable is.
    #[inline]
    pub(super) fn push_change(&self) {
        self.readers.for_each(|reader| reader.mark());
        self.push_to_dependents();
    }

    fn push_doubt(&self) {
        if self.become_stale() {
            self.push_to_dependents();
        }
    }

    /// Doubts its readers, and returns whether it was fresh.
    #[inline(always)]
    fn become_stale(&self) -> bool {
        let was_fresh = self.state.get() == State::Fresh;
        if was_fresh {
            self.state.set(State::Stale);
            self.readers.for_each(Node::doubt);
        }
        was_fresh
    }

    /// It loops along each first dependent, so that a chain takes no stack.
    #[inline]
    fn push_to_dependents(&self) {
        let mut next = self.push_to_all_but_first();
        while let Some(vertex) = next.filter(|vertex| vertex.become_stale()) {
            next = vertex.push_to_all_but_first();
        }
    }

    #[inline(always)]
    fn push_to_all_but_first(&self) -> Option<Rc<Self>> {
        let dependents = self.dependents.borrow();
        let (first, others) = dependents.split_first()?;
        for vertex in others.iter().filter_map(|dependent| dependent.vertex.upgrade()) {
            vertex.invalidate();
        }
        first.vertex.upgrade()
    }

    /// Brings it up to date, starting or resuming it in the current scope's program if it is frozen.
    /// If that takes its own value, the program fails and this returns `false`.
    #[inline]
    fn pull(self: &Rc<Self>) -> bool {
        self.state.get() == State::Fresh && !self.is_running.get()
            || stack::with_room(|| self.run())
    }

    /// Gives it its turn now, if it has one to come.
    pub(super) fn pull_if_stale(self: &Rc<Self>) {
        if self.state.get() == State::Stale && !self.is_running.get() && kernel::is_polling() {
            self.run();
        }
    }

    fn run(self: &Rc<Self>) -> bool {
        /// If the body panics, it has not finished its instant.
        struct Running<'a>(&'a Vertex);

        impl Drop for Running<'_> {
            #[inline]
            fn drop(&mut self) {
                if self.0.is_running.take() {
                    let inputs = self.0.computation.iter().flat_map(|it| &it.inputs);
                    inputs.for_each(|input| input.seen.set(u64::MAX));
                    self.0.push_doubt();
                }
            }
        }

        let Some(computation) = &self.computation else { return true };
        if self.is_running.replace(true) {
            if let Name::SharedAt(origin) = self.name {
                kernel::fail(ProgramError::Cycle { origin });
            }
            return false;
        }
        let _running = Running(self);
        let was_frozen = self.state.replace(State::Fresh) == State::Frozen;
        if was_frozen {
            self.note_start(computation);
        }
        let news =
            if computation.is_derived { self.pull_inputs(computation) } else { News::default() };
        if news.has_changed || news.has_ended || was_frozen || !computation.is_derived {
            let run = || computation.body.borrow_mut().run(self, news);
            let _observer = observer::enter(self.observer.as_ref());
            if self.observer.is_some() { observer::running(self.clone(), run) } else { run() }
        }
        self.is_running.set(false);
        // It is frozen if it has been evicted on the way.
        self.state.get() != State::Frozen || self.run()
    }

    /// For the body of a shared signal: its tree, running.
    #[inline]
    pub(super) fn tree(self: &Rc<Self>, reports: bool) -> Option<&Tree> {
        let new = || Tree::new(Rc::<Self>::downgrade(self), reports);
        let tree = self.computation.as_ref()?.tree.get_or_init(new);
        if tree.is_frozen() {
            tree.resume(self.observer.as_ref());
            // Thawing has marked or doubted the tree, which is about to run.
            self.state.set(State::Fresh);
        }
        Some(tree)
    }

    #[cold]
    fn note_start(&self, computation: &Computation<dyn Body>) {
        computation.program.set(kernel::scope_program().map_or(0, |program| program.id()));
        self.started.update(|started| started.or(Some(kernel::instant())));
    }

    /// For a body that is not derived, and decides for itself: brings its inputs up to date.
    pub(super) fn pull_own_inputs(self: &Rc<Self>) {
        if let Some(computation) = &self.computation {
            self.pull_inputs(computation);
        }
    }

    #[inline(always)]
    fn pull_inputs(self: &Rc<Self>, computation: &Computation<dyn Body>) -> News {
        let mut news = News::default();
        for (index, input) in computation.inputs.iter().enumerate() {
            let Some(vertex) = input.vertex.upgrade() else { continue };
            if input.position.get().is_some() {
                vertex.pull();
            } else {
                vertex.add_dependent(self, computation, index);
            }
            news.has_changed |= input.seen.replace(vertex.count.get()) != vertex.count.get();
            news.has_ended |= vertex.has_ended();
        }
        news
    }

    #[inline(never)]
    fn add_dependent(
        self: &Rc<Self>,
        vertex: &Rc<Self>,
        computation: &Computation<dyn Body>,
        input: usize,
    ) {
        let Some(held) = self.prepare_for_reader() else { return };
        computation.held.borrow_mut().0.extend(held);
        let dependent = Dependent { vertex: Rc::downgrade(vertex), input };
        computation.inputs[input].position.set(Some(self.dependents.borrow_mut().push(dependent)));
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
        let Some(computation) = &self.computation else { return };
        self.state.set(if self.has_ended() { State::Fresh } else { State::Frozen });
        if let Some(tree) = computation.tree.get() {
            tree.freeze();
        }
        let inputs = || computation.inputs.iter().filter_map(|it| Some((it, it.vertex.upgrade()?)));
        for (input, vertex) in inputs() {
            if let Some(position) = input.position.take() {
                vertex.remove_dependent(position, self);
            }
        }
        // Only now, since this can freeze others, which cannot reach a vertex that is being dropped.
        inputs().for_each(|(_, vertex)| vertex.freeze_if_unread());
        drop((computation.held.take(), computation.shared.take()));
        if let Some(joint) = computation.joint.take() {
            joint.close();
        }
    }

    fn remove_dependent(&self, position: u32, leaving: &Self) {
        let mut dependents = self.dependents.borrow_mut();
        let Some(Dependent { vertex, input }) = dependents.swap_remove(position) else { return };
        if let Some(computation) = &vertex.upgrade().as_deref().unwrap_or(leaving).computation {
            computation.inputs[*input].position.set(Some(position));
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
        let mut owned = Some((self.computation.take(), self.forms.take()));
        // A chain of derived values is dropped link by link.
        let mut drop = || stack::with_room(|| owned = None);
        match &self.observer {
            Some(observer) => observer.around_drop(&mut drop),
            None => drop(),
        }
    }
}
