//! Bringing a new copy to where its log ends, in a program of its own that nothing else can see.

use std::iter;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::domain::Domain;
use super::findings::Findings;
use super::log::{Entry, Facts, Item, Log, Placed, State};
use super::port::Part;
use super::script::Script;
use super::silence::silently;
use super::suspects::Suspects;
use super::twins::{Batch, Twins};
use crate::clock::Nanos;
use crate::kernel::{Instant, Root};
use crate::observer::{self, Observer, Sender};
use crate::sig::machine::Machine;
use crate::{Shared, Sig};

pub(super) struct Report {
    /// When it did something else than the original.
    pub(super) diverged: Option<Nanos>,
    twins: Option<Twins>,
}

impl Report {
    /// When the copy may first have differed from the original. `probe` replays `log` once more.
    pub(super) fn first_doubt(
        self,
        log: &Log,
        mut probe: impl FnMut(Findings) -> Self,
    ) -> Option<Nanos> {
        let (None, Some(twins)) = (self.diverged, self.twins) else { return self.diverged };
        let first_mistakable = |is_shuffled: &dyn Fn(&Batch) -> bool| {
            let entry = twins.first_mistakable(log.own_keys_given_to(), is_shuffled)?;
            log.entries.get(entry).map(Entry::time)
        };
        first_mistakable(&|batch| twins.suspected.contains_key(batch))?;
        let mut findings = Findings::default();
        while !findings.has_settled_all(&twins.suspected) {
            let tries = findings.tries();
            let report = probe(findings);
            findings = report.twins?.findings?;
            if let Some(time) = first_mistakable(&|batch| findings.shuffled.contains(batch)) {
                return Some(time);
            }
            if findings.tries() == tries {
                return report.diverged;
            }
        }
        None
    }
}

/// Replays `log` on `copy`, lets its clock run on to `end`, and leaves it frozen and muted.
/// With `findings` it probes, which spoils the copy.
pub(super) fn replay<A: Clone, R: Clone>(
    copy: &Shared<A, R>,
    domain: &Domain,
    log: &Log,
    end: Nanos,
    findings: Option<Findings>,
) -> Report {
    let tries = findings.as_ref().map_or(0, Findings::tries);
    domain.script.replace(Some(Script::for_log(log, findings)));
    domain.journal.borrow_mut().is_replaying = true;
    let mut player = Player { reader: None, root: Root::isolated(), copy, domain, time: 0, tries };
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
    let twins = domain.with_script(|script| script.twins.take()).flatten();
    player.time = end.max(time);
    player.freeze(false);
    drop(player);

    domain.journal.borrow_mut().is_replaying = false;
    domain.is_unrun.set(true);
    let mut script = domain.script.take();
    domain.held.replace(script.as_mut().map(Script::take_own_held).unwrap_or_default());
    domain.around_drop(&mut || script = None);
    Report { diverged, twins }
}

struct Player<'a, A: 'static, R: 'static> {
    /// The copy runs while it has this reader.
    reader: Option<Machine<A, R>>,
    root: Root,
    copy: &'a Shared<A, R>,
    domain: &'a Domain,
    /// The copy's time and the program's, since the time spent frozen is left out.
    time: Nanos,
    /// How many probes had been tried before this replay.
    tries: usize,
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
        let Self { reader, root, copy, domain, time, .. } = self;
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
        // What a probe has only brought forward, such as the end of a yield, need not stop the next.
        let is_on_track = journal.trace.end_instant() == entry.check || self.has_probed();
        (is_on_track && journal.log.ended.is_none()).then_some(())
    }

    fn has_probed(&self) -> bool {
        let tries = self.domain.with_twins(|twins| twins.findings.as_ref().map(Findings::tries));
        tries.flatten().is_some_and(|tries| tries > self.tries)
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
            Item::Counted { site, count } => self.counts.borrow().at(site) == count,
            Item::Effect(effect) => self
                .with_script(|it| it.effects.entry(*key).or_default().push_back(effect))
                .is_some(),
        };
        has_happened.then_some(())
    }
}
