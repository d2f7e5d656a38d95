//! Whether our speed or our memory drifts in a long run.

use std::convert::Infallible;
use std::time::Duration;

use meanwhile_benches::{Assignment, Figure, Report, Usage, timed};
use meanwhile_core::*;

use crate::ours::{sources, start};
use crate::rounds::{watch, watched};

const NAME: &str = "a long run";
const AGES: [(&str, u64); 2] = [("after 100,000", 100_000), ("after 10 million", 10_000_000)];
const ITEMS: u64 = 100;

/// Few, so that timing the young program does not make it old.
const EVENTS_IN_A_SAMPLE: u64 = 2_000;

/// A list of [`ITEMS`] items, of which each event ends one and starts another.
struct Program {
    interpreter: Interpreter<Infallible, ()>,
    tick: Source<u64>,
    age: u64,
}

impl Program {
    fn new() -> Self {
        let (tick, slots) = (Source::new(), sources(ITEMS as usize));
        let item = move |n: u64| {
            let slot = slots[n as usize % slots.len()].clone();
            slot.send(n);
            Sig::new(async move |out| {
                slot.next().await;
                let (rest, _) = out.run(always(n).until(slot.next())).await;
                watch(rest.into_form().unwrap_or_default());
            })
        };
        let interpreter = start(dyn_list(tick.occurrences().map(item)).for_each(drop));
        Self { interpreter, tick, age: 0 }
    }

    fn play_until(&mut self, age: u64) {
        let ended = watched();
        for n in self.age..age {
            self.interpreter.feed(Duration::ZERO, |instant| instant.fire(&self.tick, n)).unwrap();
        }
        assert_eq!(watched() - ended, age - self.age.max(ITEMS));
        self.age = age;
    }
}

pub(crate) fn serve(assignment: &Assignment) -> ! {
    let found = AGES.into_iter().find(|(who, _)| assignment.is(NAME, who));
    let (_, age) = found.expect("the assignment names a benchmark");
    let mut program = Program::new();
    program.play_until(age);
    assignment.serve(Some(|events| timed(|| program.play_until(program.age + events))))
}

pub(crate) fn measure(report: &mut Report) {
    // Apart, since the two would otherwise share whatever the runtime keeps for each thread.
    let contenders = AGES.map(|(who, _)| {
        report.apart(NAME, who).expect("it is always served").at_most(EVENTS_IN_A_SAMPLE)
    });
    let [young, old] = report.time(NAME, contenders);
    report.at_most("a long run: time for each event", &old, 1.1, &young);

    if report.wants(NAME, "live memory") {
        let before = Usage::now().live_bytes;
        let mut program = Program::new();
        let bytes = AGES.map(|(_, age)| {
            program.play_until(age);
            Usage::now().live_bytes - before
        });
        let [young, old] = [0, 1].map(|at| Figure::counted(AGES[at].0, bytes[at] as f64, "bytes"));
        report.at_most("a long run: live memory", &old, 1.1, &young);
    }
}
