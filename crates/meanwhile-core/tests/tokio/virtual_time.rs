//! A driver gives the same inside a runtime as outside one, however much there is to run.

use std::cell::Cell;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;

use meanwhile_core::hosting::Budget;
use meanwhile_core::*;
use tokio::runtime::Builder;
use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};
use tokio::task::coop;

use crate::ms;

fn everywhere(test: fn()) {
    test();
    for mut builder in [Builder::new_current_thread(), Builder::new_multi_thread()] {
        let runtime = builder.worker_threads(1).build().unwrap();
        runtime.block_on(async { test() });
        runtime.block_on(runtime.spawn(async move { test() })).unwrap();
    }
}

fn channel_of(items: u32) -> UnboundedReceiver<u32> {
    let (sender, receiver) = unbounded_channel();
    (0..items).for_each(|item| sender.send(item).unwrap());
    receiver
}

async fn count(mut receiver: UnboundedReceiver<u32>) -> u32 {
    let mut items = 0;
    while receiver.recv().await.is_some() {
        items += 1;
    }
    items
}

#[test]
fn a_channel_is_read_to_its_end() {
    everywhere(|| assert_eq!(Driver::new(embed::signal(channel_of(500))).emissions().len(), 500));
}

#[test]
fn no_action_has_its_instant_cut_short() {
    everywhere(|| {
        let go = Source::new();
        let waits =
            [React::new(go.next()), React::new(sleep(ms(1))), React::new(frame()).map(drop)];
        let mut driver = Driver::new(Sig::new(async |out| {
            for wait in waits {
                wait.await;
                out.emit(race(count(channel_of(500)), async {}).await).await;
            }
        }));
        driver.fire(&go, ()).advance(ms(1)).play(ms(1));
        assert_eq!(driver.emissions(), [Winner::Tie(500, ()); 3]);
    });
}

#[tokio::test]
async fn the_task_s_own_budget_is_neither_needed_nor_spent() {
    Driver::react(count(channel_of(500)));
    assert!(coop::has_budget_remaining());
    while coop::has_budget_remaining() {
        coop::consume_budget().await;
    }
    assert_eq!(Driver::react(count(channel_of(500))).result(), Some(&500));
}

#[test]
fn a_renewed_budget_ends_each_call_and_is_whole_for_the_next() {
    let runtime = Builder::new_multi_thread().worker_threads(1).build().unwrap();
    let budget = Budget::renewed_by(runtime.handle().clone());
    let mut interpreter = Interpreter::react(count(channel_of(200)));
    budget.spend(|| interpreter.step(ms(0))).unwrap();
    assert_eq!(interpreter.result(), None);
    budget.spend(|| interpreter.step(ms(0))).unwrap();
    assert_eq!(interpreter.result(), Some(&200));
}

#[test]
fn a_long_stream_is_read_to_its_end_before_time_passes() {
    let mut driver = Driver::new(Sig::from_stream(futures::stream::iter(0..50_000)));
    assert_eq!((driver.emissions().len(), driver.is_done()), (50_000, true));
}

#[test]
fn a_future_that_always_wakes_itself_is_waited_for_only_once() {
    let polls = Rc::new(Cell::new(0));
    let counted = polls.clone();
    let restless = poll_fn(move |cx| {
        counted.set(counted.get() + 1);
        cx.waker().wake_by_ref();
        Poll::<()>::Pending
    });
    let mut driver = Driver::new(Sig::new(async |out| {
        timeout(ms(1), restless).await;
        sleep(ms(1)).await;
        out.run(Sig::from_stream(futures::stream::iter(0..50_000))).await;
    }));
    polls.set(0);
    driver.settle();
    assert_eq!(polls.get(), 10_000);
    assert_eq!(driver.advance(ms(2)).emissions().len(), 50_000);
}
