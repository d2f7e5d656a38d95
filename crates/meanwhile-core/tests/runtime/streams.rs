//! Streams as sources, and subscriptions.

use futures::channel::mpsc::unbounded;
use futures::{StreamExt, stream};
use meanwhile_core::*;

use crate::probes::{Counter, ms};

fn counted(pulls: &Counter) -> Source<u32> {
    let pulls = pulls.clone();
    Source::from_stream(stream::iter(0..).inspect(move |_| pulls.add()))
}

#[test]
fn a_stream_is_pulled_only_while_it_is_awaited() {
    let pulls = Counter::default();
    let numbers = counted(&pulls);
    let mut driver = Driver::new(Sig::new(async move |out| {
        loop {
            race(numbers.next(), async {}).await;
            let (frozen, _) = first(numbers.next(), async {}).await;
            sleep(ms(10)).await;
            out.emit(both(frozen, numbers.next()).await).await;
        }
    }));
    assert_eq!((pulls.take(), driver.requests().is_ready()), (0, false));
    assert_eq!((driver.advance(ms(25)).emissions(), pulls.take()), (vec![(0, 0), (1, 1)], 2));
}

#[test]
fn a_signal_from_a_stream_loses_nothing_to_freezing_and_ends_with_it() {
    let (sender, receiver) = unbounded();
    let mut driver = Driver::new(Sig::new(async |out| {
        let (rest, _) = out.run(Sig::from_stream(receiver).until(sleep(ms(1)))).await;
        sleep(ms(1)).await;
        out.run(rest).await;
    }));
    sender.unbounded_send('a').unwrap();
    driver.advance(ms(1));
    "bc".chars().for_each(|letter| sender.unbounded_send(letter).unwrap());
    assert_eq!(driver.settle().emissions(), ['a']);
    drop(sender);
    assert_eq!(
        (driver.advance(ms(1)).emissions(), driver.result()),
        (vec!['a', 'b', 'c'], Some(&()))
    );
}

#[test]
fn an_endless_stream_lets_input_and_other_streams_through() {
    let ((sender, receiver), key) = (unbounded(), Source::new());
    let flood = counted(&Counter::default()).occurrences().filter_map(|_| None);
    let mut interpreter =
        Interpreter::new(flood.merge(key.occurrences()).merge(Sig::from_stream(receiver)));
    interpreter.feed(ms(0), |instant| instant.fire(&key, 'k')).unwrap();
    (0..5).for_each(|_| assert!(interpreter.step(ms(0)).unwrap()));
    sender.unbounded_send('s').unwrap();
    (0..2).for_each(|_| assert!(interpreter.step(ms(0)).unwrap()));
    assert!(interpreter.emissions().eq(['k', 's']));
}

#[test]
fn a_stream_passes_from_one_program_to_the_next() {
    let (sender, receiver) = unbounded();
    let letters = Source::from_stream(receiver);
    drop(Driver::react(letters.next()));
    let mut driver = Driver::react(letters.next());
    sender.unbounded_send('a').unwrap();
    assert_eq!(driver.settle().result(), Some(&'a'));
}

#[test]
fn a_full_subscription_holds_a_stream_back() {
    let pulls = Counter::default();
    let numbers = counted(&pulls);
    let mut driver = Driver::new(Sig::new(async move |out| {
        let kept = numbers.subscribe(3);
        loop {
            sleep(ms(1)).await;
            out.emit(kept.next().await).await;
        }
    }));
    assert_eq!(pulls.take(), 3);
    assert_eq!((driver.advance(ms(5)).emissions(), pulls.take()), ((0..5).map(Ok).collect(), 5));
}

#[test]
fn input_that_finds_a_subscription_full_is_reported_in_its_place() {
    let key = Source::new();
    let keys = key.clone();
    let mut driver = Driver::new(Sig::new(async move |out| {
        let kept = keys.subscribe(2);
        sleep(ms(1)).await;
        out.emit(kept.next().await).await;
        sleep(ms(1)).await;
        out.run(kept.signal()).await;
    }));
    assert!(driver.requests().awaits(&key));
    for burst in ["abcd", "ef", "g"] {
        burst.chars().for_each(|letter| _ = driver.fire(&key, letter));
        driver.advance(ms(1));
    }
    let seen: Vec<_> =
        driver.emissions().into_iter().map(|it| it.map_err(|lag| lag.missed)).collect();
    assert_eq!(seen, [Ok('a'), Ok('b'), Err(2), Ok('e'), Err(1), Ok('g')]);
}

#[test]
fn a_frozen_subscription_keeps_nothing() {
    let key = Source::new();
    let keys = key.clone();
    let reader = async move {
        let kept = keys.subscribe(8);
        sleep(ms(2)).await;
        std::iter::from_fn(|| kept.try_next()?.ok()).collect::<String>()
    };
    let mut driver = Driver::react(async {
        let (reader, _) = first(reader, sleep(ms(1))).await;
        sleep(ms(1)).await;
        reader.await
    });
    "abc".chars().for_each(|letter| _ = driver.fire(&key, letter).advance(ms(1)));
    assert_eq!(driver.result().unwrap(), "ac");
}

#[test]
fn a_resumed_wait_takes_what_its_subscription_kept_meanwhile() {
    let (key, switch) = (Source::new(), Source::new());
    let (keys, switches) = (key.clone(), switch.clone());
    let mut driver = Driver::new(Sig::new(async move |out| {
        let kept = keys.subscribe(4);
        let (frozen, _) = out.run(kept.signal().until(switches.next())).await;
        switches.next().await;
        out.run(frozen).await;
    }));
    driver.fire(&switch, ()).fire(&key, 'o').fire(&key, 'k').fire(&switch, ());
    assert_eq!(driver.emissions(), [Ok('o'), Ok('k')]);
}

#[test]
fn a_subscription_from_outside_is_not_frozen_with_its_first_reader() {
    let (key, stop) = (Source::new(), Source::new());
    let (typed, stopped) = (key.subscribe(4), stop.next());
    let mut driver = Driver::new(Sig::new(async move |out| {
        out.run(typed.signal().until(stopped)).await;
        sleep(ms(5)).await;
        out.run(typed.signal()).await;
    }));
    driver.fire(&key, 'a').fire(&stop, ()).fire(&key, 'b').advance(ms(5));
    assert_eq!(driver.emissions(), [Ok('a'), Ok('b')]);
}

#[test]
fn a_running_reader_loses_no_item_when_the_subscription_s_maker_is_frozen() {
    let (sender, receiver) = unbounded();
    let letters = Source::from_stream(receiver);
    let mut driver = Driver::new(Sig::new(async move |out| {
        let maker = Sig::new(async move |out| {
            out.emit(std::rc::Rc::new(letters.subscribe(4))).await;
            never::<()>().await;
        });
        let (frozen, _) = maker.until(async {}).result().await;
        out.run(frozen.form().unwrap().signal()).await;
    }));
    sender.unbounded_send('a').unwrap();
    sender.unbounded_send('b').unwrap();
    assert_eq!(driver.settle().emissions(), [Ok('a'), Ok('b')]);
}

#[test]
fn a_full_subscription_counts_what_another_program_sends() {
    let n = Source::new();
    let (kept, sent) = (n.clone(), n.clone());
    let mut reader = Driver::react(async move {
        let kept = kept.subscribe(1);
        sleep(ms(5)).await;
        (kept.try_next(), kept.try_next().map(|lagged| lagged.map_err(|it| it.missed)))
    });
    reader.fire(&n, 1);
    let _sender = Driver::react(async move {
        sent.send(2);
        never::<()>().await;
    });
    assert_eq!(reader.advance(ms(5)).result(), Some(&(Some(Ok(1)), Some(Err(1)))));
}

#[test]
fn a_source_takes_any_number_of_subscriptions() {
    let n = Source::new();
    let kept = n.clone();
    let mut driver = Driver::react(async move {
        let all: Vec<_> = (0..100_000).map(|_| kept.subscribe(1)).collect();
        kept.next().await;
        all.iter().filter(|each| each.try_next() == Some(Ok(7))).count()
    });
    assert_eq!(driver.fire(&n, 7).result(), Some(&100_000));
}
