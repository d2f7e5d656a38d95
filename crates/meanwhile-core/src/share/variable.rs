//! What is behind a `Var`: its value, the write that is waiting, and its place in forkables' logs.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::Shared;
use crate::fork::{Item, Realm, Taps};
use crate::kernel::{self, Origin, Post, ProgramId};

pub(super) struct Variable<T: 'static> {
    pub(super) value: Shared<T>,
    written: RefCell<Option<Write<T>>>,
    /// Who has last promised to make the write that is waiting.
    carrier: Cell<Carrier>,
    /// Its ports in the realms that it was made in. They log each value that it takes, from whomever.
    taps: RefCell<Taps>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Carrier {
    Nobody,
    /// It holds a post for the variable.
    Program(ProgramId),
    /// It has held the write back until its copy runs.
    Replay,
}

struct Write<T> {
    value: T,
    /// The realm that made it, if no other had a hand in it.
    writer: Option<Rc<Realm>>,
}

impl<T: Clone> Variable<T> {
    pub(super) fn new(value: T) -> Rc<Self> {
        let (value, taps) = (Shared::holding(value), RefCell::default());
        let carrier = Cell::new(Carrier::Nobody);
        let variable = Rc::new(Self { value, written: None.into(), carrier, taps });
        for realm in variable.maker().into_iter().flat_map(Realm::chain) {
            let port = variable.taps.borrow_mut().get_or_open(realm).port;
            realm.at_port(port, |port| *port = Some(variable.clone()));
        }
        variable
    }

    #[inline]
    fn maker(&self) -> Option<&Rc<Realm>> {
        self.value.0.maker.as_ref()
    }

    pub(super) fn written(&self) -> Option<T> {
        self.written.borrow().as_ref().map(|write| write.value.clone())
    }

    pub(super) fn write(self: &Rc<Self>, value: T, origin: Origin) {
        let realm = Realm::current();
        let replaying = realm.as_ref().and_then(Realm::replaying);
        if replaying.is_some_and(|replaying| !replaying.owns(self.maker())) {
            return;
        }
        let earlier = self.written.take();
        let is_same = |write: &Write<T>| {
            write.writer.as_ref().map(Rc::as_ptr) == realm.as_ref().map(Rc::as_ptr)
        };
        let writer = realm.clone().filter(|_| earlier.as_ref().is_none_or(is_same));
        self.written.replace(Some(Write { value, writer }));
        match (replaying, kernel::running_program().or_else(|| self.value.0.hub.first_program())) {
            (Some(replaying), _) => self.hold_back(replaying, origin),
            (None, Some(program)) => {
                let carrier = Carrier::Program(program);
                let posted = self.carrier.replace(carrier) == carrier && earlier.is_some();
                program.post((!posted).then(|| self.clone() as _), Some(origin));
            }
            (None, None) => self.commit(),
        }
    }

    #[cold]
    fn hold_back(self: &Rc<Self>, replaying: &Realm, origin: Origin) {
        if self.carrier.replace(Carrier::Replay) == Carrier::Replay {
            return;
        }
        let variable = self.clone();
        replaying.hold_back(move || {
            if variable.carrier.get() != Carrier::Replay {
                return;
            }
            variable.carrier.set(Carrier::Nobody);
            if let Some(write) = variable.written.take() {
                let _as_the_writer = Realm::enter(write.writer.as_ref());
                variable.write(write.value, origin);
            }
        });
    }

    #[inline]
    pub(super) fn set_now(&self, value: T) {
        self.take_on(Write { value, writer: None }, false);
    }

    #[inline]
    fn commit(&self) {
        if let Some(write) = self.written.take() {
            self.take_on(write, true);
        }
    }

    #[inline]
    fn take_on(&self, write: Write<T>, was_written: bool) {
        for realm in self.maker().into_iter().flat_map(Realm::logging) {
            let value = (!realm.owns(write.writer.as_ref())).then(|| write.value.clone());
            let port = self.taps.borrow_mut().get_or_open(realm).port;
            realm.log_item(port, Rc::new(Taken { value, was_written }));
        }
        self.value.0.publish(write.value);
    }
}

impl<T: Clone> Post for Variable<T> {
    fn deliver(self: Rc<Self>, _: ProgramId) {
        self.commit();
    }

    fn abandon(self: Rc<Self>, _: ProgramId) {
        self.commit();
    }
}

/// A variable's new value in a forkable's log.
struct Taken<T> {
    /// There is none if the forkable wrote it. A replay writes a value of its own, which shares
    /// nothing with the original.
    value: Option<T>,
    was_written: bool,
}

impl<T: Clone + 'static> Item for Taken<T> {
    fn replay(&self, _: &Realm, port: &mut Option<Rc<dyn Any>>, _: ProgramId) -> Option<()> {
        let variable = port.as_ref()?.downcast_ref::<Variable<T>>()?;
        let own = self.was_written.then(|| variable.written.take()).flatten();
        let write = self.value.clone().map(|value| Write { value, writer: None }).or(own)?;
        variable.take_on(write, self.was_written);
        Some(())
    }
}
