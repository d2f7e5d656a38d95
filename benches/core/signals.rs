//! futures-signals, with a task for each watcher on a `LocalPool`.

use futures::executor::LocalPool;
use futures::future::ready;
use futures::task::LocalSpawnExt;
use futures_signals::map_ref;
use futures_signals::signal::{Broadcaster, LocalBoxSignal, Mutable, Signal, SignalExt};
use futures_signals::signal_vec::{MutableVec, SignalVecExt, VecDiff};

use crate::workload::*;

pub(crate) const FUTURES_SIGNALS: Contender = ("futures-signals", build);

fn spawn_watcher(pool: &LocalPool, signal: impl Signal<Item = u64> + 'static) {
    let watcher = signal.for_each(|value| {
        watch(value);
        ready(())
    });
    pool.spawner().spawn_local(watcher).unwrap();
}

fn running(mut pool: LocalPool, mut write: impl FnMut(u64) + 'static) -> Option<Rounds> {
    pool.run_until_stalled();
    each_round(move |n| {
        write(n);
        pool.run_until_stalled();
    })
}

type Cell = Broadcaster<LocalBoxSignal<'static, i64>>;

fn combined(left: &Cell, right: &Cell, sign: i64) -> Cell {
    map_ref!(let left = left.signal(), let right = right.signal() => left + sign * right)
        .boxed_local()
        .broadcast()
}

fn build(workload: Workload) -> Option<Rounds> {
    let (pool, source) = (LocalPool::new(), Mutable::new(0));
    match workload {
        Workload::OneOf(count) => {
            let sources: Vec<_> = (0..count).map(|_| Mutable::new(0)).collect();
            sources.iter().for_each(|source| spawn_watcher(&pool, source.signal()));
            running(pool, move |n| sources[pick(n, count)].set(n))
        }
        Workload::Fan => {
            (0..FAN).for_each(|_| spawn_watcher(&pool, source.signal()));
            running(pool, move |n| source.set(n))
        }
        Workload::Chain => {
            let start = source.signal().boxed_local();
            spawn_watcher(
                &pool,
                (0..CHAIN).fold(start, |chain, _| chain.map(|n| n + 1).boxed_local()),
            );
            running(pool, move |n| source.set(n))
        }
        Workload::Diamond => {
            let (left, right) = (source.signal().map(|n| n + 1), source.signal().map(|n| 2 * n));
            spawn_watcher(&pool, map_ref!(left, right => left + right));
            running(pool, move |n| source.set(n))
        }
        Workload::Cellx => {
            let inputs = cellx_inputs(0).map(Mutable::new);
            let top = inputs.each_ref().map(|input| input.signal().boxed_local().broadcast());
            let copied = |cell: &Cell| cell.signal().boxed_local().broadcast();
            let cells = (0..LAYERS).fold(top, |[a, b, c, d], _| {
                [copied(&b), combined(&a, &c, -1), combined(&b, &d, 1), copied(&c)]
            });
            let [a, b, c, d] = cells.map(|cell| cell.signal());
            spawn_watcher(&pool, map_ref!(a, b, c, d => cellx_sum([*a, *b, *c, *d])));
            running(pool, move |n| {
                inputs.iter().zip(cellx_inputs(n)).for_each(|(input, v)| input.set(v))
            })
        }
        Workload::Churn => {
            let values: Vec<_> = (0..CHURN).map(|_| Mutable::new(1)).collect();
            each_round(move |_| {
                let mut pool = LocalPool::new();
                values.iter().for_each(|value| spawn_watcher(&pool, value.signal()));
                pool.run_until_stalled();
                drop(pool);
                // A `Mutable` forgets its dropped watchers only when it is next written.
                values.iter().for_each(|value| value.set(1));
            })
        }
        Workload::Timers => None,
        Workload::ListItem => {
            let list = MutableVec::new_with_values(vec![0; MANY]);
            let watcher = list.signal_vec().for_each(|change| {
                if let VecDiff::UpdateAt { index, value } = change {
                    watch(index as u64 + value);
                }
                ready(())
            });
            pool.spawner().spawn_local(watcher).unwrap();
            running(pool, move |n| list.lock_mut().set(pick(n, MANY), n))
        }
    }
}
