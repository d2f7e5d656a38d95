//! sycamore-reactive, with an effect for each watcher.

use std::ops::Range;

use sycamore_reactive::*;

use crate::workload::*;

pub(crate) const SYCAMORE: Contender = ("sycamore", |workload| {
    let mut rounds = None;
    let root = Root(create_root(|| rounds = build(workload)));
    let mut rounds = rounds?;
    Some(Box::new(move |range| root.play(&mut rounds, range)))
});

struct Root(RootHandle);

impl Root {
    fn play(&self, rounds: &mut Rounds, range: Range<u64>) {
        self.0.run_in(|| rounds(range));
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.0.dispose();
    }
}

/// A signal and an effect for each item. For a list this is far faster than `map_keyed`, although
/// it gives no list to watch.
fn items(count: usize, offset: fn(usize) -> u64) -> Option<Rounds> {
    let sources: Vec<_> = (0..count).map(|_| create_signal(0)).collect();
    for (at, &source) in sources.iter().enumerate() {
        let offset = offset(at);
        create_effect(move || watch(offset + source.get()));
    }
    each_round(move |n| sources[pick(n, count)].set(n))
}

fn build(workload: Workload) -> Option<Rounds> {
    let source = create_signal(0);
    match workload {
        Workload::OneOf(count) => return items(count, |_| 0),
        Workload::ListItem => return items(MANY, |at| at as u64),
        Workload::Fan => (0..FAN).for_each(|_| create_effect(move || watch(source.get()))),
        Workload::Chain => {
            let last = (0..CHAIN).fold(*source, |above, _| create_memo(move || above.get() + 1));
            create_effect(move || watch(last.get()));
        }
        Workload::Diamond => {
            let (left, right) =
                (create_memo(move || source.get() + 1), create_memo(move || 2 * source.get()));
            create_effect(move || watch(left.get() + right.get()));
        }
        Workload::Cellx => {
            let inputs = cellx_inputs(0).map(create_signal);
            let cells = (0..LAYERS).fold(inputs.map(|input| *input), |[a, b, c, d], _| {
                [
                    create_memo(move || b.get()),
                    create_memo(move || a.get() - c.get()),
                    create_memo(move || b.get() + d.get()),
                    create_memo(move || c.get()),
                ]
            });
            create_effect(move || watch(cellx_sum(cells.map(|cell| cell.get()))));
            return each_round(move |n| {
                batch(|| {
                    inputs.iter().zip(cellx_inputs(n)).for_each(|(input, value)| input.set(value))
                });
            });
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| create_signal(1)).collect();
            return each_round(move |_| {
                let watchers =
                    || values.iter().for_each(|&value| create_effect(move || watch(value.get())));
                create_child_scope(watchers).dispose();
            });
        }
        Workload::Timers => return None,
    }
    each_round(move |n| source.set(n))
}
