//! The two libraries that push through callbacks: carboxyl and sodium-rust.

use carboxyl::{Sink, lift};
use sodium_rust::{Listener, SodiumCtx};

use crate::workload::*;

pub(crate) const CARBOXYL: Contender = ("carboxyl", carboxyl);
pub(crate) const SODIUM: Contender = ("sodium", sodium);

/// Keeps `watchers` alive for as long as the rounds are.
fn keeping<T: 'static>(watchers: T, mut round: impl FnMut(u64) + 'static) -> Option<Rounds> {
    each_round(move |n| {
        let _keep = &watchers;
        round(n);
    })
}

fn carboxyl(workload: Workload) -> Option<Rounds> {
    let source = Sink::new();
    match workload {
        Workload::OneOf(count) => {
            let sources: Vec<_> = (0..count).map(|_| Sink::new()).collect();
            let watchers: Vec<_> =
                sources.iter().map(|source| source.stream().map(watch)).collect();
            keeping(watchers, move |n| sources[pick(n, count)].send(n))
        }
        Workload::Fan => {
            let watchers: Vec<_> = (0..FAN).map(|_| source.stream().map(watch)).collect();
            keeping(watchers, move |n| source.send(n))
        }
        Workload::Chain => {
            let chain = (0..CHAIN).fold(source.stream(), |chain, _| chain.map(|n| n + 1));
            keeping(chain.map(watch), move |n| source.send(n))
        }
        // Its signals are sampled and not watched.
        Workload::Diamond => {
            let top = source.stream().hold(0);
            let sum = lift!(|a, b| a + b, &top.map(|n| n + 1), &top.map(|n| 2 * n));
            each_round(move |n| {
                source.send(n);
                watch(sum.sample());
            })
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Sink::new()).collect();
            each_round(move |_| {
                let watchers: Vec<_> =
                    values.iter().map(|value| value.stream().map(watch)).collect();
                // A stream has no current value. This also clears out the last round's watchers.
                values.iter().for_each(|value| value.send(1));
                drop(watchers);
            })
        }
        // A change is passed along every path of the graph, so cellx takes exponential time.
        Workload::Cellx | Workload::Timers | Workload::ListItem => None,
    }
}

struct Listening(Listener);

impl Drop for Listening {
    fn drop(&mut self) {
        self.0.unlisten();
    }
}

fn sodium(workload: Workload) -> Option<Rounds> {
    let context = SodiumCtx::new();
    let source = context.new_stream_sink();
    let listen = |stream: &sodium_rust::Stream<u64>| Listening(stream.listen(|n: &u64| watch(*n)));
    match workload {
        Workload::OneOf(count) => {
            let sources: Vec<_> = (0..count).map(|_| context.new_stream_sink()).collect();
            let watchers: Vec<_> = sources.iter().map(|source| listen(&source.stream())).collect();
            keeping(watchers, move |n| sources[pick(n, count)].send(n))
        }
        Workload::Fan => {
            let watchers: Vec<_> = (0..FAN).map(|_| listen(&source.stream())).collect();
            keeping(watchers, move |n| source.send(n))
        }
        Workload::Chain => {
            let chain = (0..CHAIN).fold(source.stream(), |chain, _| chain.map(|n: &u64| n + 1));
            keeping(listen(&chain), move |n| source.send(n))
        }
        Workload::Diamond => {
            let (left, right) =
                (source.stream().map(|n: &u64| n + 1), source.stream().map(|n: &u64| 2 * n));
            keeping(listen(&left.merge(&right, |a: &u64, b: &u64| a + b)), move |n| source.send(n))
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| context.new_cell_sink(1)).collect();
            each_round(move |_| {
                let listen = |value: &sodium_rust::CellSink<u64>| {
                    Listening(value.cell().listen(|n: &u64| watch(*n)))
                };
                drop(values.iter().map(listen).collect::<Vec<_>>());
            })
        }
        // With cells, `lift2` and one transaction, its cellx gave a wrong sum and failed our check.
        Workload::Cellx | Workload::Timers | Workload::ListItem => None,
    }
}
