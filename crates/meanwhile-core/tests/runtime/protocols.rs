//! The end of a stream, merging, queueing and retrying.

use std::cell::Cell;
use std::rc::Rc;

use futures::channel::mpsc;
use futures::stream;
use meanwhile_core::*;

use crate::probes::{Counter, ms};

#[test]
fn looking_for_the_end_takes_no_item_from_a_reader_that_is_busy() {
    let letters = Source::from_stream(stream::iter("abc".chars()));
    let slowly = Sig::new(async move |out| {
        let reading = async {
            loop {
                sleep(ms(10)).await;
                out.emit(letters.next().await).await;
            }
        };
        race(reading, letters.ended()).await;
        now()
    });
    let mut driver = Driver::new(slowly);
    assert_eq!(driver.advance(ms(100)).emissions(), ['a', 'b', 'c']);
    assert_eq!(driver.result(), Some(&ms(30)));
}

#[test]
fn the_end_is_seen_by_a_wait_that_begins_or_is_resumed_after_it() {
    let (sender, receiver) = mpsc::unbounded::<u8>();
    let numbers = Source::from_stream(receiver).named("numbers");
    let mut driver = Driver::react(async move {
        let (frozen, _) = first(numbers.ended(), sleep(ms(1))).await;
        numbers.ended().await;
        sleep(ms(1)).await;
        both(frozen, numbers.ended()).await;
        now()
    });
    assert!(driver.advance(ms(5)).requests().to_string().contains("the end of source numbers"));
    drop(sender);
    assert_eq!(driver.advance(ms(0)).advance(ms(5)).result(), Some(&ms(6)));
}

#[test]
fn each_program_sees_the_end_after_the_last_item() {
    let (sender, receiver) = mpsc::unbounded();
    let numbers = Source::from_stream(receiver);
    let mut readers = [(); 2].map(|()| Driver::new(numbers.occurrences().during(numbers.ended())));
    (1..=3).for_each(|n| sender.unbounded_send(n).unwrap());
    drop(sender);
    for reader in &mut readers {
        assert_eq!(reader.advance(ms(1)).emissions(), [1, 2, 3]);
        assert_eq!(reader.result(), Some(&()));
    }
}

#[test]
fn a_source_with_no_stream_never_ends() {
    let key = Source::new();
    assert_eq!(Driver::react(key.ended()).fire(&key, 'a').advance(ms(1)).result(), None);
}

#[test]
fn a_fork_across_the_end_of_an_outside_stream_is_an_error() {
    let numbers = Source::from_stream(stream::empty::<u8>());
    let original = Forkable::react(move || numbers.ended());
    assert!(Driver::react(original.clone()).result().is_some());
    assert!(matches!(original.fork(), Err(ForkError::Unrecorded { .. })));
}

#[test]
fn a_signal_with_no_form_yet_loses_nothing_by_going_on_without_it() {
    let key = Source::new();
    let keys = key.occurrences().until(sleep(ms(1))).and_then(|(rest, _)| rest.without_form());
    assert_eq!(Driver::new(keys).advance(ms(1)).fire(&key, 'a').emissions(), ['a']);
}

#[test]
fn a_signal_that_goes_on_without_its_form_emits_only_a_change_that_it_missed() {
    for (written, expected) in [(None, vec![0]), (Some(1), vec![0, 1])] {
        let level = Var::new(0);
        let paused = level
            .signal()
            .until(sleep(ms(1)))
            .and_then(|(rest, _)| wait_for(sleep(ms(2))).and_then(|()| rest.without_form()));
        let mut driver = Driver::new(paused);
        driver.advance(ms(2));
        if let Some(written) = written {
            level.set(written);
        }
        assert_eq!(driver.advance(ms(2)).emissions(), expected);
    }
}

#[test]
fn merged_signals_tie_in_their_order_and_give_their_results() {
    let after = |millis, name| {
        let twice = move |()| emit((name, 1)).and_then(move |()| emit((name, 2)));
        wait_for(sleep(ms(millis))).and_then(twice).map_result(move |()| name)
    };
    let mut driver =
        Driver::new(merge_all([Sig::done('-'), after(2, 'a'), after(1, 'b'), after(2, 'c')]));
    let expected = [('b', 1), ('b', 2), ('a', 1), ('a', 2), ('c', 1), ('c', 2)];
    assert_eq!(driver.advance(ms(2)).emissions(), expected);
    assert_eq!(driver.result(), Some(&vec!['-', 'a', 'b', 'c']));
    assert_eq!(Driver::new(merge_all(Vec::<Sig<u8>>::new())).result(), Some(&vec![]));
}

#[test]
fn an_instant_polls_only_the_merged_signal_that_awaits_it() {
    let (polls, keys) = (Counter::default(), Vec::from_iter((0..100).map(|_| Source::new())));
    let once = |key: &Source<u8>| wait_for(polls.polls(key.next())).and_then(always);
    let mut driver = Driver::new(merge_all(keys.iter().map(once)));
    polls.take();
    assert_eq!((driver.fire(&keys[42], 7).emissions(), polls.take()), (vec![7], 1));
}

#[test]
fn a_merge_that_is_frozen_between_two_emissions_keeps_the_second() {
    let mut merged = merge_all([always(1), always(2)]);
    let mut driver = Driver::react(async move {
        let one = futures::StreamExt::next(&mut merged).await;
        sleep(ms(1)).await;
        (one, futures::StreamExt::next(&mut merged).await)
    });
    assert_eq!(driver.advance(ms(1)).result(), Some(&(Some(1), Some(2))));
}

/// Emits each form of `signal` or count of missed ones, `millis` after its turn has come.
fn queued(signal: Sig<u64>, capacity: usize, millis: Option<u64>) -> Sig<Result<u64, u64>> {
    Sig::new(async move |out| {
        let handle = async |form: Result<u64, Lagged>| {
            if let Some(millis) = millis {
                sleep(ms(millis)).await;
            }
            out.emit(form.map_err(|lagged| lagged.missed)).await;
        };
        signal.for_each_queued(capacity, handle).await;
    })
}

#[test]
fn a_full_queue_counts_what_it_missed_in_its_place() {
    let n = Source::new();
    let mut driver = Driver::new(queued(n.occurrences().during(sleep(ms(11))), 2, Some(10)));
    (1..=5).for_each(|number| _ = driver.fire(&n, number));
    driver.advance(ms(10)).fire(&n, 6).fire(&n, 7).advance(ms(49));
    assert_eq!(driver.emissions(), [Ok(1), Ok(2), Ok(3), Err(2), Ok(6)]);
    assert_eq!(driver.result(), None);
    assert_eq!((driver.advance(ms(1)).emissions(), driver.result()), (vec![Err(1)], Some(&())));
}

#[test]
fn a_handler_that_never_waits_misses_nothing_of_a_burst() {
    let burst = merge_all((0..100).map(emit)).map_result(drop);
    assert!(Driver::new(queued(burst, 1, None)).emissions().into_iter().eq((0..100).map(Ok)));
}

#[test]
fn a_retry_gives_the_last_error_and_does_not_pause_after_it() {
    let tries = Rc::new(Cell::new(0));
    let own = tries.clone();
    let fail = async move || Err::<(), _>((own.replace(own.get() + 1), now()));
    let mut driver = Driver::react(retry(Backoff::new(ms(1), ms(3)).take(3), fail));
    assert_eq!(driver.advance(ms(6)).result(), Some(&Err((3, ms(6)))));
    assert_eq!(tries.get(), 4);
}

#[test]
fn a_back_off_never_overflows_and_can_be_reset() {
    let mut pauses = Backoff::new(ms(1), std::time::Duration::MAX);
    assert_eq!(pauses.nth(1000), Some(std::time::Duration::MAX));
    pauses.reset();
    assert_eq!(pauses.pause(), ms(1));
}
