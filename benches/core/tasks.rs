//! Plain tokio: a task for each watcher on a current-thread runtime, fed by a channel.

use std::future::poll_fn;
use std::task::Poll;
use std::time::Duration;

use tokio::runtime::{Builder, Runtime};
use tokio::sync::watch::{Sender, channel};

use crate::rounds::*;
use crate::workload::*;

pub(crate) const TOKIO: Library = ("tokio", build);

/// Lets the other tasks run until the watchers have seen `count` values in all. This is cheaper
/// than `yield_now`, which also turns the runtime's drivers.
async fn until_watched(count: u64) {
    poll_fn(|cx| {
        if watched() == count {
            return Poll::Ready(());
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

fn watchers(runtime: Runtime, sources: usize, each: usize) -> Option<Rounds> {
    let spawn_watcher = |sender: &Sender<u64>| {
        let mut receiver = sender.subscribe();
        runtime.spawn(async move {
            while receiver.changed().await.is_ok() {
                watch(*receiver.borrow_and_update());
            }
        });
    };
    let senders: &[_] = Vec::leak((0..sources).map(|_| channel(0).0).collect());
    senders.iter().for_each(|sender| (0..each).for_each(|_| spawn_watcher(sender)));
    Some(Box::new(move |rounds| {
        let sending = runtime.spawn(async move {
            for n in rounds {
                let count = watched() + each as u64;
                senders[pick(n, sources)].send_replace(n);
                until_watched(count).await;
            }
        });
        runtime.block_on(sending).unwrap();
    }))
}

fn build(workload: Workload) -> Option<Rounds> {
    let mut builder = Builder::new_current_thread();
    match workload {
        Workload::OneOf(count) => watchers(builder.build().unwrap(), count, 1),
        Workload::Fan => watchers(builder.build().unwrap(), 1, FAN),
        Workload::Timers => {
            let runtime = builder.enable_time().start_paused(true).build().unwrap();
            each_round(move |_| {
                for millis in (0..MANY).map(timer_millis) {
                    runtime.spawn(async move {
                        tokio::time::sleep(Duration::from_millis(millis)).await;
                        watch(millis);
                    });
                }
                runtime.block_on(async { tokio::time::sleep(Duration::from_secs(2)).await });
            })
        }
        _ => None,
    }
}
