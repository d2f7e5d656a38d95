//! A program has no part in a shared signal that it does not read.

use futures::channel::mpsc::unbounded;
use meanwhile_core::*;

use crate::probes::ms;
use crate::programs::{count, ticker};

/// A program that starts `wanted` and `other`, a second that reads only `wanted`, and a third that
/// reads only `other`.
fn with_a_bystander(wanted: &Shared<u32>, other: &Shared<u32>) -> [Driver<u32>; 3] {
    let starter =
        Driver::new(wanted.signal().merge(other.signal().filter(|_| false)).map_result(drop));
    [starter, Driver::new(wanted), Driver::new(other)]
}

#[test]
fn a_program_that_does_not_read_a_shared_signal_does_not_use_up_its_sends() {
    let source = Source::new();
    let (heard, other) = (count(source.occurrences()), always(0).share());
    let [mut starter, mut reader, mut bystander] = with_a_bystander(&heard, &other);
    (0..3).for_each(|_| source.send(()));
    bystander.settle();
    starter.settle();
    reader.settle();
    assert_eq!(heard.form(), Some(3));
}

#[test]
fn a_program_that_does_not_read_a_shared_ticker_does_not_use_up_its_time() {
    let (ticks, other) = (ticker(), always(0).share());
    let [mut starter, mut reader, mut bystander] = with_a_bystander(&ticks, &other);
    bystander.advance(ms(100));
    starter.advance(ms(100));
    reader.advance(ms(100));
    assert_eq!(ticks.form(), Some(10));
}

#[test]
fn a_program_does_not_ask_for_the_frames_of_a_signal_that_it_does_not_read() {
    let (frames, other) = (count(repeat(frame)), always(0).share());
    let [_starter, _reader, bystander] = with_a_bystander(&frames, &other);
    assert!(!bystander.requests().wants_frame());
}

#[test]
fn a_program_that_does_not_read_a_shared_stream_does_not_stop_it_for_good() {
    let (sender, items) = unbounded();
    let (items, other) = (Sig::from_stream(items).share(), always(0).share());
    let [_stalled, mut reader, mut bystander] = with_a_bystander(&items, &other);
    for n in 1..=3 {
        sender.unbounded_send(n).unwrap();
        bystander.settle();
        reader.settle();
    }
    assert_eq!(reader.emissions(), [1, 2, 3]);
}

#[test]
fn a_reader_that_ran_ahead_and_left_does_not_stop_a_later_shared_ticker() {
    let (constant, ticks, start) = (always(0).share(), ticker(), Source::new());
    let later = wait_for(start.next()).and_then({
        let ticks = ticks.clone();
        move |()| ticks.signal()
    });
    let mut starter = Driver::new(constant.signal().filter(|_| false).merge(later));
    Driver::new(&constant).advance(ms(1000));
    starter.fire(&start, ());
    let _stalled = Driver::new(&ticks);
    assert_eq!(starter.advance(ms(30)).emissions(), [0, 1, 2, 3]);
}
