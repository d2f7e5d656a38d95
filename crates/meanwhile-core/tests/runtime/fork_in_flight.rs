//! Forks of a computation whose timers, sends, writes or wake-ups were on their way.

use std::cell::RefCell;
use std::rc::Rc;
use std::task::Poll;

use meanwhile_core::*;

use crate::fork_escapes::assert_not_wrong;
use crate::probes::{ms, tally};

/// Counts the ticks of a ticker that was started inside `at_speed`, which then ends.
fn ticker_that_outlives_its_speed(stop: &Source<()>) -> Forkable<u32> {
    let stop = stop.clone();
    Forkable::new(move || {
        let ticks = tally(repeat(|| sleep(ms(100)))).share();
        let fast = ticks.signal().result().at_speed(always(2.0));
        let stop = stop.next();
        let starter = wait_for(async move {
            let _frozen = first(fast, stop).await;
            never::<()>().await;
        });
        starter.merge(ticks).map_result(drop)
    })
}

#[test]
fn a_copy_has_the_deadline_of_a_shared_timer_that_outlived_an_at_speed() {
    let stop = Source::new();
    let original = ticker_that_outlives_its_speed(&stop);
    let mut driver = Driver::new(&original);
    driver.advance(ms(10)).fire(&stop, ()).advance(ms(30));
    let left = driver.requests().deadline().unwrap() - driver.now();
    assert_eq!(Driver::new(original.fork().unwrap()).requests().deadline(), Some(left));
}

#[test]
fn it_forks_after_a_shared_timer_that_outlived_an_at_speed_has_rung() {
    let stop = Source::new();
    let original = ticker_that_outlives_its_speed(&stop);
    Driver::new(&original).advance(ms(10)).fire(&stop, ()).advance(ms(300));
    assert_eq!(original.fork().unwrap().form(), original.form());
}

/// Makes `sends` sends to a source of its own at each click, and counts those that it hears.
fn sender_to_itself(click: &Source<()>, sends: u32) -> Forkable<u32> {
    let click = click.clone();
    Forkable::new(move || {
        let own = Source::new();
        let heard = tally(own.occurrences());
        let sender = click.occurrences().filter_map(move |()| {
            for _ in 0..sends {
                own.send(());
            }
            None
        });
        heard.merge(sender).map_result(drop)
    })
}

#[test]
fn a_send_that_was_lost_with_its_program_does_not_reach_a_copy() {
    let click = Source::new();
    let original = sender_to_itself(&click, 1);
    Driver::new(original.signal().until(click.next())).fire(&click, ());
    let _running = Driver::new(&original);
    assert_not_wrong(&original);
}

#[test]
fn a_send_on_its_way_when_a_second_program_reads_is_not_doubled_in_a_copy() {
    let click = Source::new();
    let original = sender_to_itself(&click, 2);
    let second = Rc::new(RefCell::new(None));
    let (keep, read) = (second.clone(), original.clone());
    let mut driver = Driver::new(original.signal().map(move |n| {
        if n == 1 {
            keep.replace(Some(Driver::new(&read)));
        }
    }));
    driver.fire(&click, ());
    assert_eq!(original.form(), Some(2));
    assert_not_wrong(&original);
}

#[test]
fn a_fork_does_not_make_a_waiting_write_take_effect() {
    let var = Var::new(0);
    let _reader = Driver::new(&var);
    let other = Forkable::new(|| always(()));
    Driver::new(&other);
    var.set(1);
    let before = var.get();
    other.fork().unwrap();
    assert_eq!(var.get(), before);
}

/// Wakes itself `turns` times.
async fn yielding(turns: u32) {
    let mut left = turns;
    std::future::poll_fn(|cx| {
        let Some(fewer) = left.checked_sub(1) else { return Poll::Ready(()) };
        left = fewer;
        cx.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}

#[test]
fn wake_ups_keep_their_order_in_a_replay_after_one_came_while_frozen() {
    let click = Source::<()>::new();
    let clicks = click.clone();
    let original = Forkable::new(move || {
        let click = clicks.next();
        Sig::new(async move |out| {
            let (frozen, _) = first(yielding(2), async {}).await;
            click.await;
            let says = |job: React<()>, name| wait_for(job).and_then(move |()| emit(name));
            out.run(says(React::new(yielding(1)), 'b').merge(says(frozen, 'a'))).await;
            never::<()>().await;
        })
    });
    assert_eq!(Driver::new(&original).fire(&click, ()).emissions(), ['b', 'a']);
    assert_not_wrong(&original);
}
