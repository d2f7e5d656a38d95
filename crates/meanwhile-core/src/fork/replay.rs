//! Bringing a new copy to where its log ends, in a program of its own that nothing else can see.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Duration;

use super::ForkError;
use super::log::{Causes, Entry, Log, Placed, State};
use super::realm::Realm;
use crate::kernel::{Nanos, Program};
use crate::sig::machine::Machine;
use crate::{Shared, Sig};

/// Replays `log` on `copy`, lets its clock run on to `end`, and leaves it frozen.
pub(super) fn replay<A: Clone, R: Clone>(
    copy: &Shared<A, R>,
    realm: &Rc<Realm>,
    log: &Log,
    end: Nanos,
) -> Result<(), ForkError> {
    let mut stage = Stage {
        reader: None,
        program: Program::new(),
        copy,
        time: 0,
        limit: realm.turn_limit.get(),
    };
    let mut items = log.items.iter().peekable();
    let mut play = |(entry, index): (&Entry, u32)| {
        stage.play(entry, |program| {
            while let Some(Placed { port, item, .. }) = items.next_if(|it| it.entry == index) {
                realm.at_port(*port, |port| item.replay(realm, port, program.id()))??;
            }
            Some(())
        })?;
        let is_faithful = realm.trace.get() as u16 == entry.check;
        (is_faithful && realm.log.borrow().ended.is_none()).then_some(())
    };
    let _outside = Realm::enter(None);
    let played =
        catch_unwind(AssertUnwindSafe(|| log.entries.iter().zip(0..).try_for_each(&mut play)));
    if !matches!(played, Ok(Some(()))) {
        return Err(ForkError::Diverged { time: Duration::from_nanos(stage.time) });
    }
    stage.program.idle_until(end.max(stage.time));
    Ok(())
}

struct Stage<'a, A: 'static, R: 'static> {
    /// The copy runs while it has this reader.
    reader: Option<Machine<A, R>>,
    program: Program,
    copy: &'a Shared<A, R>,
    /// The copy's time and the program's, since the time spent frozen is left out.
    time: Nanos,
    limit: u32,
}

impl<A: Clone, R: Clone> Stage<'_, A, R> {
    fn play(&mut self, entry: &Entry, items: impl FnOnce(&Program) -> Option<()>) -> Option<()> {
        self.time = entry.time();
        if entry.state != State::Running && self.reader.is_some() {
            self.instant(false, |stage| {
                stage.reader = None;
                Some(())
            })?;
        }
        self.instant(entry.causes.has(Causes::FEEDBACK), |stage| {
            let program = &stage.program;
            // A timer can have rung for a part that nothing then polled, and so with no entry.
            if let Some(overdue) = stage.time.checked_sub(1) {
                program.ring_overdue(overdue);
            }
            if entry.causes.has(Causes::TIMERS) {
                program.ring_timers(stage.time);
            }
            if entry.causes.has(Causes::FRAME) {
                program.fire_frame();
            }
            if entry.causes.has(Causes::WAKE) {
                program.take_alarm();
            }
            if entry.state == State::Resumed {
                // A machine must not be stepped after its end, so this one has none.
                let reader =
                    stage.copy.signal().and_then(|_| Sig::from_machine(Machine::default()));
                stage.reader = Some(reader.into_machine());
                program.mark_root();
            }
            items(program)
        })
    }

    fn instant(
        &mut self,
        follows: bool,
        occur: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Option<()> {
        let _instant = self.program.begin(self.time, self.limit, follows);
        occur(self)?;
        let reader = &mut self.reader;
        let has_aftermath = self.program.finish(|cx| {
            if let Some(reader) = reader {
                let _ = reader.drain(cx, drop);
            }
        });
        (!has_aftermath || self.program.take_aftermath().is_ok()).then_some(())
    }
}
