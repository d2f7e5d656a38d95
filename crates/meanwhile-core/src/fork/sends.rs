//! Sends made inside a forkable.
//!
//! The log has only their numbers. A replay makes each send again and holds it until the log says
//! that it occurred, so that the value is the copy's own and not a piece of the original.

use std::any::Any;
use std::collections::BTreeMap;
use std::rc::{Rc, Weak};

use super::{Item, Realm};
use crate::kernel::ProgramId;

/// A send that a replay is holding.
pub(crate) trait HeldSend {
    /// Makes it occur in the instant that the replay has begun.
    fn occur(self: Box<Self>, program: ProgramId);
    /// Whether its source was made in `realm`.
    fn is_within(&self, realm: &Rc<Realm>) -> bool;
    fn senders(&mut self) -> &mut Senders;
    /// Sends it for real, from `realm` outwards.
    fn release(self: Box<Self>, realm: Option<&Rc<Realm>>);
}

/// The realms that a send was made in, with its number in each.
#[derive(Default)]
pub(crate) struct Senders(Vec<(Weak<Realm>, u64)>);

impl Senders {
    pub(crate) fn add(&mut self, realm: &Rc<Realm>) {
        self.0.extend(realm.logging().map(|realm| (Rc::downgrade(realm), realm.number_send())));
    }

    pub(crate) fn include(&self, realm: &Rc<Realm>) -> bool {
        self.0.iter().any(|(sender, _)| sender.as_ptr() == Rc::as_ptr(realm))
    }

    pub(crate) fn log_occurrence(&self) {
        for (realm, number) in &self.0 {
            realm.upgrade().inspect(|realm| realm.log_item(0, Rc::new(Delivered(*number))));
        }
    }
}

impl Realm {
    pub(crate) fn hold_send(&self, send: Box<dyn HeldSend>) {
        if let Some(replay) = &mut *self.replay.borrow_mut() {
            replay.sends.insert(self.number_send(), send);
        }
    }
}

/// The sends that have not occurred by the end of a replay do so when the copy runs, unless they
/// go to the outside, which has the original's.
pub(super) fn hold_back(realm: &Rc<Realm>, sends: BTreeMap<u64, Box<dyn HeldSend>>) {
    for (number, mut send) in sends.into_iter().filter(|(_, send)| send.is_within(realm)) {
        send.senders().0.push((Rc::downgrade(realm), number));
        let outer = realm.outer.clone();
        realm.hold_back(move || send.release(outer.as_ref()));
    }
}

struct Delivered(u64);

impl Item for Delivered {
    fn replay(&self, realm: &Realm, _: &mut Option<Rc<dyn Any>>, program: ProgramId) -> Option<()> {
        let send = realm.replay.borrow_mut().as_mut()?.sends.remove(&self.0)?;
        send.occur(program);
        Some(())
    }
}
