//! Occurrences and sends in the replay of a forkable.

use std::any::Any;
use std::rc::Rc;

use super::channel::{Channel, Sent};
use crate::fork::{HeldSend, Item, Realm, Senders};
use crate::kernel::{Origin, ProgramId};

impl<T: Clone + 'static> Channel<T> {
    fn occur_in_replay(self: &Rc<Self>, program: ProgramId, value: T, senders: Option<&Senders>) {
        // The source may be one that the instant around the replay has fired too.
        let occurred = self.occurred.get();
        self.occur(program, value, false, senders);
        self.occurred.set(occurred);
    }
}

/// An occurrence that came from outside.
pub(super) struct Occurred<T>(pub(super) T);

impl<T: Clone + 'static> Item for Occurred<T> {
    fn replay(&self, _: &Realm, port: &mut Option<Rc<dyn Any>>, program: ProgramId) -> Option<()> {
        port.clone()?.downcast::<Channel<T>>().ok()?.occur_in_replay(program, self.0.clone(), None);
        Some(())
    }
}

pub(super) struct Held<T> {
    pub(super) channel: Rc<Channel<T>>,
    pub(super) sent: Sent<T>,
    pub(super) origin: Origin,
}

impl<T: Clone + 'static> HeldSend for Held<T> {
    fn occur(self: Box<Self>, program: ProgramId) {
        self.sent.senders.log_occurrence();
        self.channel.occur_in_replay(program, self.sent.value, Some(&self.sent.senders));
    }

    fn is_within(&self, realm: &Rc<Realm>) -> bool {
        self.channel.was_made_in(realm)
    }

    fn senders(&mut self) -> &mut Senders {
        &mut self.sent.senders
    }

    fn release(self: Box<Self>, realm: Option<&Rc<Realm>>) {
        self.channel.route(self.sent, realm, self.origin);
    }
}
