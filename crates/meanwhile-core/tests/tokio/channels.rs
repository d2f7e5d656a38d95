//! Channels into a program.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use futures::{StreamExt, TryStreamExt};
use meanwhile_core::embed::{run, signal, source, stream};
use meanwhile_core::{Sig, Winner, all, race, sleep, timeout};
use tokio::sync::{broadcast, mpsc, watch};

use crate::{ms, soon};

/// Sends at times that often tie with a timer of 2 ms.
fn sender_of_500() -> mpsc::Receiver<u32> {
    let (sender, receiver) = mpsc::channel(4);
    tokio::spawn(async move {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in 0..500 {
            tokio::time::sleep(ms(rng.u64(0..5))).await;
            sender.send(n).await.unwrap();
        }
    });
    receiver
}

#[tokio::test(start_paused = true)]
async fn racing_a_channel_against_a_timer_delivers_each_item_once_in_order() {
    let mut receiver = sender_of_500();
    let borrowed = Sig::new(async move |out| {
        loop {
            match race(receiver.recv(), sleep(ms(2))).await {
                Winner::Left(Some(n)) | Winner::Tie(Some(n), ()) => out.emit(n).await,
                Winner::Left(None) | Winner::Tie(None, ()) => return,
                Winner::Right(()) => {}
            }
        }
    });
    assert_eq!(stream(borrowed).try_collect::<Vec<_>>().await, Ok((0..500).collect()));

    let numbers = source(sender_of_500());
    let as_source =
        meanwhile_core::repeat(move || timeout(ms(2), numbers.next())).filter_map(|n| n);
    assert_eq!(stream(as_source).take(500).try_collect::<Vec<_>>().await, Ok((0..500).collect()));
}

#[tokio::test(start_paused = true)]
async fn a_fast_producer_is_held_back_and_input_still_gets_through() {
    let ((fast, flood), (keys, typed)) = (mpsc::channel(8), mpsc::channel(1));
    let sent = Arc::new(AtomicU32::new(0));
    let count = sent.clone();
    tokio::spawn(async move {
        while fast.send(count.load(Ordering::Relaxed)).await.is_ok() {
            count.fetch_add(1, Ordering::Relaxed);
        }
    });
    let mut emissions = stream(signal(flood).map(Ok).merge(signal(typed).map(Err)));
    let mut expected = 0;
    for round in 0..1_000 {
        if round == 500 {
            keys.send("key").await.unwrap();
        }
        match emissions.try_next().await.unwrap().unwrap() {
            Ok(n) => assert_eq!(n, std::mem::replace(&mut expected, n + 1)),
            Err(_) => assert!((500..503).contains(&round), "the key came in round {round}"),
        }
        tokio::time::sleep(ms(1)).await;
        assert!(sent.load(Ordering::Relaxed) <= expected + 8);
    }
    assert_eq!(expected, 999);
}

#[tokio::test]
async fn a_broadcast_reports_what_it_missed() {
    let (sender, receiver) = broadcast::channel(2);
    (0..5).for_each(|n| _ = sender.send(n));
    drop(sender);
    let seen = signal(receiver).map(|message| message.map_err(|lagged| lagged.missed));
    assert_eq!(stream(seen).try_collect::<Vec<_>>().await, Ok(vec![Err(3), Ok(3), Ok(4)]));
}

#[tokio::test]
async fn a_watch_starts_from_its_value_and_ends_with_its_sender() {
    let (sender, receiver) = watch::channel('a');
    let mut forms = stream(signal(receiver));
    assert_eq!(forms.try_next().await, Ok(Some('a')));
    "bc".chars().for_each(|letter| sender.send(letter).unwrap());
    drop(sender);
    assert_eq!(forms.try_collect::<String>().await.unwrap(), "c");
}

#[tokio::test]
async fn wake_ups_from_several_threads_are_never_lost() {
    const EACH: u64 = 5_000;
    let sums = (0..8).map(|thread| {
        // With room for one, every message needs a wake-up in each direction.
        let (sender, mut receiver) = mpsc::channel(1);
        std::thread::spawn(move || (1..=EACH).for_each(|n| sender.blocking_send(n).unwrap()));
        match thread % 2 {
            0 => signal(receiver).fold(0, |sum, n| sum + n),
            _ => meanwhile_core::React::new(async move {
                let mut sum = 0;
                while let Some(n) =
                    race(receiver.recv(), meanwhile_core::never::<()>()).await.left().flatten()
                {
                    sum += n;
                }
                sum
            }),
        }
    });
    assert_eq!(soon(run(all(sums))).await, Ok(vec![EACH * (EACH + 1) / 2; 8]));
}
