//! Seeded random programs and scripts.

use std::rc::Rc;

use fastrand::Rng;

use crate::language::{Action, Event, EventForm, Signal, SignalForm};
use crate::model;

pub(crate) fn event(rng: &mut Rng, depth: u32) -> Event {
    use EventForm as E;
    let below = depth.saturating_sub(1);
    Rc::new(match rng.u32(0..if depth == 0 { 9 } else { 21 }) {
        0 => E::Done(rng.u64(0..10)),
        1..=4 => E::Next(rng.usize(0..3)),
        5 | 6 => E::Sleep(10 * rng.u64(0..6)),
        7 => E::Frame,
        8 if rng.bool() => E::Never,
        8 => E::Frame,
        9 | 10 => E::Then(event(rng, below), event(rng, below)),
        11 => E::First(event(rng, below), event(rng, below)),
        12 => E::Both(event(rng, below), event(rng, below)),
        13 | 14 => E::Pause(event(rng, below), event(rng, below), event(rng, below)),
        15 => E::Before(event(rng, below), event(rng, below)),
        16 => E::Even(slow_event(rng, below)),
        17 => E::At(signal(rng, below), event(rng, below)),
        18 => E::Find(signal(rng, below)),
        19 => E::Result(signal(rng, below)),
        _ => E::Fold(signal(rng, below)),
    })
}

/// An event that can be repeated, because it always waits for input or for time to pass.
fn slow_event(rng: &mut Rng, depth: u32) -> Event {
    let event = event(rng, depth);
    if model::is_instant(&event) || format!("{event:?}").contains("Sleep(0)") {
        return Rc::new(EventForm::Then(event, Rc::new(EventForm::Next(rng.usize(0..3)))));
    }
    event
}

pub(crate) fn signal(rng: &mut Rng, depth: u32) -> Signal {
    use SignalForm as S;
    let below = depth.saturating_sub(1);
    Rc::new(match rng.u32(0..if depth == 0 { 6 } else { 20 }) {
        0 => S::Emit(rng.u64(0..10)),
        1 => S::Always(rng.u64(0..10)),
        2 => S::Wait(event(rng, below)),
        3..=5 => S::Repeat(slow_event(rng, below)),
        6..=8 => S::Seq(signal(rng, below), signal(rng, below)),
        9 => S::Map(rng.u64(0..10), signal(rng, below)),
        10 => S::Scan(rng.u64(0..10), signal(rng, below)),
        11 | 12 => S::Until(signal(rng, below), event(rng, below)),
        13 | 14 => S::Resume(signal(rng, below), event(rng, below), event(rng, below)),
        15 if rng.bool() => S::Branch(signal(rng, below), event(rng, below), event(rng, below)),
        15..=17 => S::Zip(signal(rng, below), signal(rng, below)),
        18 => S::IndexBy(signal(rng, below), signal(rng, below)),
        _ => S::DynList(Rc::new(S::Seq(Rc::new(S::Wait(slow_event(rng, 0))), signal(rng, below)))),
    })
}

pub(crate) fn actions(rng: &mut Rng) -> Vec<Action> {
    let action = |_| match rng.u32(0..3) {
        0 => Action::Advance(5 * rng.u64(1..10)),
        _ => Action::Fire {
            values: [(); 3].map(|()| rng.bool().then(|| rng.u64(0..10))),
            frame: rng.u32(0..3) == 0,
        },
    };
    (0..16).map(action).collect()
}
