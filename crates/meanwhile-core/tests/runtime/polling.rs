//! Only what awaits an instant is polled.

use futures::stream::FuturesUnordered;
use futures::{FutureExt, StreamExt, join, select};
use meanwhile_core::*;

use crate::probes::{Counter, ms};

#[test]
fn one_event_polls_one_of_10_000_items_and_its_ancestors() {
    let sources: Vec<_> = (0..10_000).map(|_| Source::<u32>::new()).collect();
    let counters: Vec<_> = sources.iter().map(|_| Counter::default()).collect();
    let (ancestor, sibling, maker) = (Counter::default(), Counter::default(), Counter::default());
    let items: Vec<_> = std::iter::zip(&sources, &counters)
        .map(|(source, counter)| wait_for(counter.polls(source.next())).and_then(always))
        .collect();
    let emit_items = maker.clone();
    let items = Sig::new(async move |out| {
        for item in items {
            out.emit(item).await;
        }
        emit_items.polls(never::<()>()).await;
    });
    let list = ancestor.polls(dyn_list(items).result());
    let mut driver = Driver::react(race(list, sibling.polls(never::<()>())));
    assert!(
        counters.iter().chain([&ancestor, &sibling, &maker]).all(|counter| counter.take() == 1)
    );

    driver.fire(&sources[6_789], 1);
    let polled: Vec<_> =
        counters.iter().map(Counter::take).enumerate().filter(|it| it.1 > 0).collect();
    assert_eq!(polled, [(6_789, 1)]);
    assert_eq!([&ancestor, &sibling, &maker].map(Counter::take), [1, 0, 0]);

    driver.fire(&sources[6_789], 1).fire(&Source::new(), ()).frame().advance(ms(5));
    assert_eq!(ancestor.take(), 0, "an instant that nothing awaits polls nothing");
}

#[test]
fn first_of_and_all_poll_only_the_one_that_awaits() {
    let sources: Vec<_> = (0..100).map(|_| Source::<()>::new()).collect();
    let polls = Counter::default();
    let twice =
        |source: &Source<()>| polls.polls(React::new(source.next()).and_then(|()| never::<()>()));
    let mut driver =
        Driver::react(both(first_of(sources.iter().map(twice)), all(sources.iter().map(twice))));
    assert_eq!(polls.take(), 200);
    driver.fire(&sources[40], ());
    assert_eq!(polls.take(), 2);
}

#[test]
fn waits_work_inside_join() {
    let (a, polls) = (Source::new(), Counter::default());
    let (next, timer, tick) = (a.next(), sleep(ms(10)), frame());
    let mut driver = Driver::react(polls.polls(async { join!(next, timer, tick) }));
    driver.fire(&a, 1).fire(&a, 2).advance(ms(4)).frame().advance(ms(6));
    assert_eq!(driver.result(), Some(&(1, (), ms(4))));
    assert_eq!(polls.take(), 4);
}

#[test]
fn waits_work_inside_select() {
    let (a, polls) = (Source::new(), Counter::default());
    let mut numbers = a.occurrences();
    let mut driver = Driver::react(polls.polls(async move {
        let (mut deadline, mut sum) = (sleep(ms(10)).fuse(), 0);
        loop {
            select! {
                n = numbers.select_next_some() => sum += n,
                () = deadline => return sum,
            }
        }
    }));
    driver.fire(&a, 1).advance(ms(9)).fire(&a, 2).advance(ms(1));
    assert_eq!(driver.result(), Some(&3));
    assert_eq!(polls.take(), 4);
}

#[test]
fn waits_work_inside_futures_unordered_in_the_same_instant() {
    let sources: Vec<_> = (0..100).map(|_| Source::new()).collect();
    let polls = Counter::default();
    let waits = sources.iter().map(|source| polls.polls(timeout(ms(10), source.next())));
    let mut waits: FuturesUnordered<_> = waits.collect();
    let results = Sig::new(async move |out| {
        while let Some(result) = waits.next().await {
            out.emit(result).await;
        }
    });
    // Had the wake-up been an instant of its own, `until` would have ended without it.
    let mut driver = Driver::new(results.until(sources[70].next()));
    assert_eq!(polls.take(), 100);
    assert_eq!(driver.fire(&sources[3], 'a').emissions(), [Some('a')]);
    assert_eq!(driver.fire(&sources[70], 'b').emissions(), [Some('b')]);
    assert_eq!(polls.take(), 2);
    assert!(driver.result().is_some());
}

#[test]
fn parallel_branches_emit_through_one_emitter_and_get_the_whole_instant() {
    let a = Source::new();
    let (left, right) = (a.next(), a.next());
    let mut driver = Driver::new(Sig::new(async |out| {
        let talk = async {
            left.await;
            for n in 1..=3 {
                out.emit(n).await;
            }
        };
        let winner = race(talk, right).await;
        join!(out.emit(4), out.emit(5));
        (6..9).map(|n| out.emit(n)).collect::<FuturesUnordered<_>>().count().await;
        winner
    }));
    assert_eq!(driver.fire(&a, ()).emissions(), [1, 2, 3, 4, 5, 6, 7, 8]);
    assert_eq!(driver.result(), Some(&Winner::Tie((), ())));
}

#[test]
fn an_endless_emitter_is_run_only_as_far_as_it_is_read() {
    let naturals = Sig::new(async |out| {
        for n in 0.. {
            out.emit(n).await;
        }
    });
    assert_eq!(Driver::react(naturals.find(|&n| n == 5)).result(), Some(&Some(5)));
}

#[test]
fn merge_puts_left_first_and_ends_with_both() {
    let (a, b) = (Source::new(), Source::new());
    let twice = |source: &Source<u8>| {
        wait_for(source.next()).and_then(|n| emit(n).and_then(move |()| emit(n + 1)))
    };
    let mut driver = Driver::new(twice(&a).merge(twice(&b)).merge(wait_for(sleep(ms(1)))));
    driver.feed(|instant| {
        instant.fire(&b, 20);
        instant.fire(&a, 10);
    });
    assert_eq!((driver.emissions(), driver.result()), (vec![10, 11, 20, 21], None));
    assert!(driver.advance(ms(1)).result().is_some());
}
