//! `reactive_graph`, with an `Effect` for each watcher on the futures executor.

use any_spawner::Executor;
use reactive_graph::computed::Memo;
use reactive_graph::effect::Effect;
use reactive_graph::owner::Owner;
use reactive_graph::prelude::*;
use reactive_graph::signal::RwSignal;
use reactive_graph::wrappers::read::Signal;

use crate::workload::*;

pub(crate) const REACTIVE_GRAPH: Contender = ("reactive_graph", |workload| {
    // It is an error after the first time, and the executor stays.
    let _ = Executor::init_futures_executor();
    let owner = Owner::new();
    let mut write = owner.with(|| build(workload))?;
    Executor::poll_local();
    each_round(move |n| {
        let _keep = &owner;
        write(n);
        Executor::poll_local();
    })
});

type Write = Box<dyn FnMut(u64)>;

fn spawn_watcher(read: impl Fn() -> u64 + 'static) {
    Effect::new(move || watch(read()));
}

/// A signal and an effect for each item, so also for a list, although that gives no list to watch.
fn items(count: usize, offset: fn(usize) -> u64) -> Write {
    let sources: Vec<_> = (0..count).map(|_| RwSignal::new(0)).collect();
    for (at, &source) in sources.iter().enumerate() {
        let offset = offset(at);
        spawn_watcher(move || offset + source.get());
    }
    Box::new(move |n| sources[pick(n, count)].set(n))
}

fn build(workload: Workload) -> Option<Write> {
    let source = RwSignal::new(0);
    match workload {
        Workload::OneOf(count) => return Some(items(count, |_| 0)),
        Workload::ListItem => return Some(items(MANY, |at| at as u64)),
        Workload::Fan => (0..FAN).for_each(|_| spawn_watcher(move || source.get())),
        Workload::Chain => {
            let last = (0..CHAIN)
                .fold(Signal::from(source), |above, _| Signal::derive(move || above.get() + 1));
            spawn_watcher(move || last.get());
        }
        Workload::Diamond => {
            let (left, right) =
                (Memo::new(move |_| source.get() + 1), Memo::new(move |_| 2 * source.get()));
            spawn_watcher(move || left.get() + right.get());
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| RwSignal::new(1)).collect();
            return Some(Box::new(move |_| {
                let owner = Owner::new();
                owner.with(|| values.iter().for_each(|&value| spawn_watcher(move || value.get())));
                Executor::poll_local();
                owner.cleanup();
                // A signal forgets its dropped watchers only when it is next written.
                values.iter().for_each(|value| value.set(1));
            }));
        }
        // A change is passed along every path of the graph, so one round of cellx never ends.
        Workload::Cellx | Workload::Timers => return None,
    }
    Some(Box::new(move |n| source.set(n)))
}
