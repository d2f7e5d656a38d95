//! What a forkable sees of variables and shared signals: logging it, and recalling it in a replay.

use std::rc::Rc;

use super::Domain;
use super::sends::Receipt;
use crate::fork::journal::Journal;
use crate::fork::log::Item;
use crate::fork::port::Part;
use crate::observer::{Notes, Sender, Value};

impl Domain {
    /// Counts a look, and logs what it saw if `version` is new. With none, it always does.
    pub(super) fn log_look(
        &self,
        notes: &Notes,
        part: Part,
        version: Option<u64>,
        value: &dyn Fn() -> Value,
    ) {
        let mut port = self.port(notes);
        let (key, looks) = (port.key, &mut port.looks[part as usize]);
        let nth = looks.count(self.runs.get());
        let is_new = std::mem::replace(&mut looks.version, version) != version || version.is_none();
        drop(port);
        if is_new && self.journal.borrow().is_writing() {
            let item =
                Item::Seen { value: value(), part, nth: if part == Part::State { 0 } else { nth } };
            self.write(|journal| journal.push(key, item));
        }
    }

    /// Counts a look in a replay, and gives what the original saw with a version for that.
    pub(super) fn recall(&self, notes: &Notes, part: Part) -> Option<(Value, u64)> {
        let mut port = self.port(notes);
        let (key, is_own, nth) =
            (port.key, port.is_own(), port.looks[part as usize].count(self.runs.get()));
        drop(port);
        let seen = self.with_script(|script| script.recall(key, part, nth)).flatten();
        if seen.is_none() && !is_own {
            // The original did not look, so the replay has failed. It must not see the real thing.
            self.write(Journal::spoil);
            return Some((Rc::new(()), 0));
        }
        seen
    }

    pub(super) fn look_at_form(
        &self,
        notes: &Notes,
        version: u64,
        value: &dyn Fn() -> Value,
    ) -> Option<Value> {
        let is_outside = |domain: &&Self| !domain.port(notes).is_own();
        let recalled =
            self.replaying().filter(is_outside).and_then(|it| it.recall(notes, Part::Form));
        let version = recalled.as_ref().map_or(version, |&(_, version)| version);
        let value = || recalled.as_ref().map_or_else(value, |(value, _)| value.clone());
        for domain in self.logging().take_while(is_outside) {
            domain.log_look(notes, Part::Form, Some(version), &value);
        }
        recalled.map(|(value, _)| value)
    }

    /// A replay makes its own writes to its own variables again. Any other value is logged.
    pub(super) fn look_at_written(
        &self,
        notes: &Notes,
        writer: Option<&Sender>,
        value: &dyn Fn() -> Value,
    ) -> Option<Value> {
        let recalled =
            self.replaying().and_then(|domain| match domain.recall(notes, Part::Written) {
                Some((value, _)) => Some((value, Sender::Unobserved)),
                None => {
                    domain.with_script(|script| script.last_held(domain.port(notes).key)).flatten()
                }
            });
        let writer = recalled.as_ref().map(|(_, sender)| sender).or(writer);
        let value = || recalled.as_ref().map_or_else(value, |(value, _)| value.clone());
        for domain in self.logging() {
            let mut port = domain.port(notes);
            if port.is_own() && writer.is_none_or(|it| Receipt::number_in(it, domain).is_some()) {
                port.looks[Part::Written as usize].count(domain.runs.get());
            } else {
                drop(port);
                domain.log_look(notes, Part::Written, None, &value);
            }
        }
        recalled.map(|(value, _)| value)
    }
}
