//! Making a case that fails smaller.

use crate::language::{Action, Case, Op, Signal};

/// A case for which `fails` still holds, and for no simpler one that is a step from it.
pub(crate) fn shrink(mut case: Case, fails: impl Fn(&Case) -> bool) -> Case {
    while let Some(simpler) = simpler_cases(&case).into_iter().find(&fails) {
        case = simpler;
    }
    case
}

fn simpler_cases(case: &Case) -> Vec<Case> {
    let mut cases = Vec::new();
    let mut edit = |change: &dyn Fn(&mut Case)| {
        cases.push(case.clone());
        change(cases.last_mut().expect("one was just pushed"));
    };
    for (at, action) in case.script.iter().enumerate().rev() {
        edit(&|case| drop(case.script.remove(at)));
        for simpler in simpler_actions(action) {
            edit(&|case| case.script[at] = simpler.clone());
        }
    }
    if case.late {
        edit(&|case| case.late = false);
    }
    let signals = case.programs.iter().chain(&case.forkable).chain(&case.cells);
    for (at, signal) in signals.enumerate() {
        for simpler in simpler_signals(signal) {
            edit(&|Case { programs, forkable, cells, .. }| {
                let slot = programs.iter_mut().chain(forkable).chain(cells).nth(at);
                *slot.expect("a clone has as many") = simpler.clone();
            });
        }
    }
    cases
}

fn simpler_actions(action: &Action) -> Vec<Action> {
    match *action {
        Action::Step { program, wait } => vec![Action::Advance { program, wait }],
        Action::Advance { program, wait: 1.. } => vec![Action::Advance { program, wait: 0 }],
        Action::Feed { program, wait, ref input } => {
            let mut simpler = vec![Action::Advance { program, wait }];
            if wait > 0 {
                simpler.push(Action::Feed { program, wait: 0, input: input.clone() });
            }
            simpler.extend(without_one(input).map(|input| Action::Feed { program, wait, input }));
            simpler
        }
        _ => Vec::new(),
    }
}

fn simpler_signals(Signal { op, parts }: &Signal) -> Vec<Signal> {
    if *op == Op::Always(0) {
        return Vec::new();
    }
    let mut simpler = vec![Signal::new(Op::Always(0), [])];
    simpler.extend(parts.iter().cloned());
    if let Op::Derive(label, names) = op {
        simpler.extend(names.iter().map(|&name| Signal::new(Op::Read(name), [])));
        simpler.extend(without_one(names).map(|names| Signal::new(Op::Derive(*label, names), [])));
    }
    for (at, part) in parts.iter().enumerate() {
        for part in simpler_signals(part) {
            let mut parts = parts.to_vec();
            parts[at] = part;
            simpler.push(Signal::new(op.clone(), parts));
        }
    }
    simpler
}

/// Each way to leave one out that does not leave none.
fn without_one<T: Clone>(all: &[T]) -> impl Iterator<Item = Vec<T>> {
    (0..all.len()).map(|at| [&all[..at], &all[at + 1..]].concat()).filter(|rest| !rest.is_empty())
}
