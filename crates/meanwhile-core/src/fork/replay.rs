//! Bringing a new copy to where its log ends, in a program of its own that nothing else can see.

use std::iter;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::domain::Domain;
use super::log::{Entry, Facts, Item, Log, Placed, State};
use super::port::Part;
use super::script::Script;
use super::silence::silently;
use super::suspects::Suspects;
use crate::clock::Nanos;
use crate::kernel::{Instant, Root};
use crate::observer::{self, Observer, Sender};
use crate::sig::machine::Machine;
use crate::{Shared, Sig};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Copy,
    /// To find out which [twins](super::twins) are made in a random order. That spoils the copy.
    Probe,
}

pub(super) struct Report {
    /// When it did something else than the original.
    pub(super) diverged: Option<Nanos>,
    /// When the log first gave something to a twin that may have another's name.
    pub(super) mistakable: Option<Nanos>,
}

/// Replays `log` on `copy`, lets its clock run on to `end`, and leaves it frozen and muted.
pub(super) fn replay<A: Clone, R: Clone>(
    copy: &Shared<A, R>,
    domain: &Domain,
    log: &Log,
    end: Nanos,
    purpose: Purpose,
) -> Report {
    domain.script.replace(Some(Script::for_log(log, purpose)));
    domain.journal.borrow_mut().is_replaying = true;
    let mut player = Player { reader: None, root: Root::isolated(), copy, domain, time: 0 };
    let mut items = log.items.iter().peekable();
    let mut play = |(entry, index): (&Entry, u32)| {
        drop(domain.with_script(|script| script.begin_entry(index)));
        player.play(entry, iter::from_fn(|| items.next_if(|item| item.entry == index)))
    };
    let play_all = || log.entries.iter().zip(0..).try_for_each(&mut play);
    let looks_for_twins = domain.with_twins(|_| ()).is_some();
    let played =
        observer::noticing_polls(looks_for_twins, || catch_unwind(AssertUnwindSafe(play_all)));
    let time = player.time;
    let diverged = (!matches!(played, Ok(Some(())))).then_some(time);
    let mistakable = domain.with_twins(|twins| twins.first_mistakable(log.own_keys_given_to()));
    let mistakable = mistakable.flatten().and_then(|entry| log.entries.get(entry).map(Entry::time));
    player.time = end.max(time);
    player.freeze(false);
    drop(player);

    domain.journal.borrow_mut().is_replaying = false;
    domain.is_unrun.set(true);
    let mut script = domain.script.take();
    domain.held.replace(script.as_mut().map(Script::take_own_held).unwrap_or_default());
    domain.around_drop(&mut || script = None);
    Report { diverged, mistakable }
}

struct Player<'a, A: 'static, R: 'static> {
    /// The copy runs while it has this reader.
    reader: Option<Machine<A, R>>,
    root: Root,
    copy: &'a Shared<A, R>,
    domain: &'a Domain,
    /// The copy's time and the program's, since the time spent frozen is left out.
    time: Nanos,
}

impl<A: Clone, R: Clone> Player<'_, A, R> {
    /// Gives `None` if the copy does something else than the original did.
    fn play<'a>(
        &mut self,
        entry: &Entry,
        mut items: impl Iterator<Item = &'a Placed>,
    ) -> Option<()> {
        let (facts, limit) = (entry.facts, self.domain.turn_limit.get());
        self.time = entry.time();
        if entry.state != State::Running {
            self.freeze(facts.has(Facts::FEEDBACK));
        }
        let Self { reader, root, copy, domain, time } = self;
        let mut has_happened = true;
        let run = |instant: Instant<'_>| {
            cause(instant, facts);
            if let Some(first) = items.next() {
                has_happened = silently(|| {
                    iter::once(first).chain(items).all(|it| domain.repeat(it).is_some())
                });
            }
            if entry.state == State::Resumed {
                // A machine must not be stepped after its end, so this one has none.
                let endless = copy.signal().and_then(|_| Sig::from_machine(Machine::default()));
                *reader = Some(endless.into_machine());
                instant.mark_root();
            }
            if let Some(reader) = reader.as_mut().filter(|_| has_happened && facts.has(Facts::RAN))
            {
                instant.poll(|cx| _ = reader.drain(cx, drop));
                domain.check_twins(&mut |suspects| {
                    instant.mark_root();
                    instant.poll(|cx| {
                        _ = reader.drain(cx, drop);
                        suspects.iter().for_each(Suspects::run_their_signal);
                    });
                });
            }
        };
        root.instant(*time, limit, facts.has(Facts::FEEDBACK), run)
            .ok()
            .filter(|_| has_happened)?;
        let mut journal = self.domain.journal.borrow_mut();
        (journal.trace.end_instant() == entry.check && journal.log.ended.is_none()).then_some(())
    }

    /// It takes an instant, at whose end all that only the copy reads is frozen too.
    fn freeze(&mut self, is_feedback: bool) {
        if let Some(reader) = self.reader.take() {
            let limit = self.domain.turn_limit.get();
            _ = self.root.instant(self.time, limit, is_feedback, |_| drop(reader));
        }
    }
}

fn cause(instant: Instant<'_>, facts: Facts) {
    let program = instant.program();
    if facts.has(Facts::TIMERS) {
        program.ring_timers();
    }
    if facts.has(Facts::FRAME) {
        program.fire_frame();
    }
    // The log has no entry for the wake-up of a part that was frozen or gone.
    while facts.has(Facts::WAKE) && !program.wake_ups.is_empty() && !program.wake_ups.run_next() {}
}

impl Domain {
    /// Makes an item of the log happen again. Gives `None` if the copy has no place for it.
    fn repeat(&self, Placed { key, item, .. }: &Placed) -> Option<()> {
        let subject = || self.with_script(|script| script.subject(*key)).flatten();
        let has_happened = match item.clone() {
            Item::Arrived { value, from_host } => {
                if subject()?.is_variable() && !from_host {
                    drop(self.with_script(|script| script.take_last_held(*key)));
                }
                let sender = if from_host { Sender::Host } else { Sender::Unobserved };
                subject()?.arrive(value, sender)
            }
            Item::Delivered(number) => {
                let held = self.with_script(|script| script.take_held(*key, number))??;
                held.subject.arrive(held.value, held.sender);
                true
            }
            Item::Seen { value, part, nth } => {
                self.with_script(|script| script.add_sight(*key, part, nth, value.clone()));
                let view = subject().filter(|_| part == Part::State);
                view.is_none_or(|view| view.arrive(value, Sender::Unobserved))
            }
            Item::Effect(effect) => self
                .with_script(|it| it.effects.entry(*key).or_default().push_back(effect))
                .is_some(),
        };
        has_happened.then_some(())
    }
}
