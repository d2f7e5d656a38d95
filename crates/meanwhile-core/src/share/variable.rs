//! What is behind a `Var`: its value, and the write that is waiting.
//!
//! A write in an instant takes effect when that is over, so every program that reads the variable
//! is told then, whichever of them runs next. One from outside tells them at once, and takes effect
//! when any program begins an instant.

use std::any::type_name;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Shared;
use super::forms::Forms;
use super::vertex::Vertex;
use crate::kernel::{self, Origin, Post, Program};
use crate::observer::{self, Event, Look, Notes, Observer, Sender, Subject, Value};
use crate::wake::HoldHosts;

pub(super) struct Variable<T: 'static> {
    pub(super) value: Shared<T>,
    written: RefCell<Option<(T, Sender)>>,
    announcer: Cell<Announcer>,
}

/// Who has last been asked to make the waiting write take effect.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Announcer {
    Nobody,
    Program(u64),
    NextProgram,
}

impl<T: Clone> Variable<T> {
    pub(super) fn new(value: T, origin: Origin) -> Rc<Self> {
        let forms = Rc::new(Forms::new(Some(value)));
        let value = Shared { vertex: Vertex::variable(forms.clone(), type_name::<T>()), forms };
        let variable =
            Rc::new(Self { value, written: None.into(), announcer: Announcer::Nobody.into() });
        observer::notice(|| Event::Made(variable.clone(), origin));
        variable
    }

    /// Its value, counting the write that is waiting.
    pub(super) fn latest(&self) -> T {
        let sender = self.written.borrow().as_ref().map(|(_, sender)| sender.clone());
        observer::look(self.notes(), Look::Written(sender.as_ref()), || {
            let written = self.written.borrow().as_ref().map(|(value, _)| value.clone());
            written.or_else(|| self.value.forms.latest()).expect("a variable always has a value")
        })
    }

    #[inline]
    pub(super) fn write(self: &Rc<Self>, value: T, origin: Origin) {
        if let Some((value, sender)) = observer::send(self, value, origin) {
            self.write_as(value, sender, origin);
        }
    }

    #[inline]
    fn write_as(self: &Rc<Self>, value: T, sender: Sender, origin: Origin) {
        let _overwritten = self.written.replace(Some((value, sender)));
        let post_for =
            |announcer| (self.announcer.replace(announcer) != announcer).then(|| self.clone() as _);
        if let Some(program) = kernel::running_program() {
            program.note_feedback(post_for(Announcer::Program(program.id())), origin);
        } else if !self.value.vertex.is_read() {
            self.take_written();
        } else if let Some(post) = post_for(Announcer::NextProgram) {
            let _hold = HoldHosts::new();
            kernel::before_next_instant(post);
            self.value.vertex.push_change();
        }
    }

    #[inline]
    fn take_written(&self) {
        self.announcer.set(Announcer::Nobody);
        if let Some((value, sender)) = self.written.take() {
            self.set_now(value, &sender);
        }
    }

    #[inline]
    pub(super) fn set_now(&self, value: T, sender: &Sender) {
        let Shared { forms, vertex } = &self.value;
        let value = if let Some(maker) = &vertex.observer {
            self.tell(&**maker, value, sender)
        } else {
            value
        };
        let _replaced = forms.replace_only(vertex, value);
        vertex.push_change();
    }

    #[inline(never)]
    fn tell(&self, maker: &dyn Observer, new: T, sender: &Sender) -> T {
        let (number, value) = (kernel::next_serial(), &|| Rc::new(new.clone()) as _);
        maker.notice(Event::Arrived { subject: self, number, sender, value });
        new
    }
}

impl<T: Clone> Post for Variable<T> {
    fn announce(self: Rc<Self>, _: &Rc<Program>) {
        self.take_written();
    }
}

impl<T: Clone> Subject for Variable<T> {
    fn notes(&self) -> &Notes {
        self.value.vertex.notes()
    }

    fn is_variable(&self) -> bool {
        true
    }

    fn arrive(self: Rc<Self>, value: Value, sender: Sender) -> bool {
        observer::unpack(value).map(|value| self.set_now(value, &sender)).is_some()
    }

    fn submit(self: Rc<Self>, value: Value, sender: Sender, origin: Origin) {
        if let Some(value) = observer::unpack(value) {
            self.write_as(value, sender, origin);
        }
    }
}
