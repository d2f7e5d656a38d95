//! sodium-rust, with a listener for each watcher.

use sodium_rust::{Listener, SodiumCtx};

use crate::rounds::*;
use crate::workload::*;

pub(crate) const SODIUM: Library = ("sodium", build);

struct Listening(Listener);

impl Drop for Listening {
    fn drop(&mut self) {
        self.0.unlisten();
    }
}

fn build(workload: Workload) -> Option<Rounds> {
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
        _ => None,
    }
}
