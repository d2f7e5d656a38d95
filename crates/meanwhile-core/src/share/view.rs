//! A shared signal, as an observed computation that did not make it reads it.
//!
//! A view copies the signal's state when it is pulled, and shows that to the observer. The observer
//! can give it another state instead, and the signal itself is then left alone.

use std::any::Any;
use std::rc::Rc;

use super::Shared;
use super::forms::Forms;
use super::vertex::{Body, Vertex};
use crate::kernel;
use crate::observer::{self, Look, Observer, Subject};

struct View<A: 'static, R: 'static> {
    forms: Rc<Forms<A, R>>,
    /// The signal, or the view of it for an observer further out.
    input: Shared<A, R>,
    signal: Rc<dyn Subject>,
}

#[derive(Clone)]
struct State<A, R> {
    forms: Forms<A, R>,
    count: u64,
    has_just_started: bool,
}

impl<A: Clone, R: Clone> Shared<A, R> {
    /// What the running code is to read in place of this.
    #[inline]
    pub(super) fn as_observed(&self) -> Option<Self> {
        Some(Self::of_subject(observer::current()?.view(self.vertex.clone(), Self::view)))
    }

    fn of_subject(subject: Rc<dyn Subject>) -> Self {
        let vertex = (subject as Rc<dyn Any>).downcast::<Vertex>().ok();
        let forms = vertex.as_ref().and_then(|vertex| vertex.forms.clone()?.downcast().ok());
        let (forms, vertex) = forms.zip(vertex).expect("a view has the type of its signal");
        Self { forms, vertex }
    }

    fn view(
        signal: Rc<dyn Subject>,
        input: Rc<dyn Subject>,
        observer: Rc<dyn Observer>,
    ) -> Rc<dyn Subject> {
        let (forms, input) = (Rc::new(Forms::new(None)), Self::of_subject(input));
        let (name, inputs) = (input.vertex.name, vec![Rc::downgrade(&input.vertex)]);
        Vertex::computing(
            forms.clone(),
            name,
            Some(observer),
            inputs,
            View { forms, input, signal },
        )
    }
}

impl<A: Clone, R: Clone> Body for View<A, R> {
    fn run(&mut self, vertex: &Rc<Vertex>) {
        let Some(observer) = &vertex.observer else { return };
        let Shared { forms, vertex: input } = &self.input;
        let has_just_started = || input.started.get() == Some(kernel::instant());
        let version = || {
            vertex.pull_inputs();
            2 * input.version() + u64::from(has_just_started())
        };
        let state = || {
            let (forms, count) = ((**forms).clone(), input.count.get());
            Rc::new(State { forms, count, has_just_started: has_just_started() }) as _
        };
        match observer.look(self.signal.notes(), Look::State(&version), &state) {
            None => self.copy(vertex, forms, input.count.get(), has_just_started()),
            Some(state) => {
                if let Some(State { forms, count, has_just_started }) = state.downcast_ref() {
                    self.copy(vertex, forms, *count, *has_just_started);
                }
            }
        }
    }
}

impl<A: Clone, R: Clone> View<A, R> {
    fn copy(&self, vertex: &Vertex, forms: &Forms<A, R>, count: u64, has_just_started: bool) {
        vertex.started.set(Some(if has_just_started {
            kernel::instant()
        } else {
            kernel::NO_INSTANT
        }));
        if vertex.count.replace(count) != count {
            let (latest, earlier) = (forms.latest(), forms.earlier.borrow().clone());
            drop((self.forms.latest.replace(latest), self.forms.earlier.replace(earlier)));
        }
        if let Some(result) = forms.result.get() {
            self.forms.result.get_or_init(|| result.clone());
            vertex.end();
        }
    }
}
