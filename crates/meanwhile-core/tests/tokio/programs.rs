//! A stream that is no longer polled holds up no other.

use futures::StreamExt;
use meanwhile_core::embed::{self, Embedded};
use meanwhile_core::*;
use tokio::sync::mpsc;
use tokio::time::{self, Instant};

use crate::{ms, soon};

async fn next(stream: &mut Embedded<u32>) -> u32 {
    soon(stream.next()).await.unwrap().unwrap()
}

/// Two streams of `shared`, started in order and polled until they wait.
async fn readers(shared: &Shared<u32>) -> [Embedded<u32>; 2] {
    let mut streams = [shared, shared].map(embed::stream);
    for stream in &mut streams {
        assert_eq!(next(stream).await, 0);
        assert!(futures::poll!(stream.next()).is_pending());
    }
    streams
}

/// What `stream` emits when `change` happens while it waits. Only its own waker can rouse it.
async fn woken_by(stream: &mut Embedded<u32>, change: impl FnOnce()) -> u32 {
    let start = Instant::now();
    let change = async {
        time::sleep(ms(5)).await;
        change();
    };
    let mut waiting = futures::stream::FuturesUnordered::from_iter([next(stream)]);
    let (form, ()) = tokio::join!(waiting.next(), change);
    assert_eq!(start.elapsed(), ms(5), "it was not woken");
    form.unwrap()
}

#[tokio::test(start_paused = true)]
async fn a_task_s_write_wakes_a_stream_whichever_other_has_stalled() {
    for live in [0, 1] {
        let var = Var::new(0);
        let mut streams = readers(var.shared()).await;
        for n in 1..4 {
            assert_eq!(woken_by(&mut streams[live], || var.set(n)).await, n);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_task_s_write_wakes_a_reader_of_a_derived_value_whichever_other_has_stalled() {
    for live in [0, 1] {
        let var = Var::new(0);
        let mut streams = readers(&derive(&var, |n| n * 2)).await;
        assert_eq!(woken_by(&mut streams[live], || var.set(4)).await, 8);
    }
}

#[tokio::test(start_paused = true)]
async fn a_message_wakes_a_reader_of_a_shared_channel_whichever_other_has_stalled() {
    for live in [0, 1] {
        let (sender, receiver) = mpsc::unbounded_channel();
        let mut streams = readers(&embed::signal(receiver).starting_with(0).share()).await;
        for n in 1..4 {
            assert_eq!(woken_by(&mut streams[live], || sender.send(n).unwrap()).await, n);
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_shared_ticker_keeps_time_whichever_stream_has_stalled() {
    for live in [0, 1] {
        let (start, ticks) = (Instant::now(), repeat(|| sleep(ms(10))).scan(0, |n, ()| n + 1));
        let mut streams = readers(&ticks.share()).await;
        for n in 1..4 {
            assert_eq!((next(&mut streams[live]).await, start.elapsed()), (n, n * ms(10)));
        }
    }
}

#[tokio::test(start_paused = true)]
async fn a_shared_ticker_is_not_doubled_by_streams_that_start_at_different_times() {
    let (start, ticks) = (Instant::now(), repeat(|| sleep(ms(10))).scan(0, |n, ()| n + 1).share());
    let tenth_tick = async |delay| {
        time::sleep(ms(delay)).await;
        soon(embed::run(ticks.signal().find(|&n| n >= 10))).await.unwrap();
        start.elapsed()
    };
    assert_eq!(tokio::join!(tenth_tick(0), tenth_tick(30)), (ms(100), ms(100)));
}

#[tokio::test(start_paused = true)]
async fn a_reader_that_joins_an_idle_starter_agrees_with_it_on_the_time() {
    let kick = Source::new();
    let echo = kick.occurrences().delay(ms(10)).starting_with(0).share();
    let mut starter = embed::stream(echo.signal().merge(kick.occurrences()).map_result(drop));
    assert_eq!(next(&mut starter).await, 0);
    time::sleep(ms(3_600_000)).await;
    let mut other = embed::stream(&echo);
    assert_eq!(next(&mut other).await, 0);

    let start = Instant::now();
    kick.send(1);
    assert_eq!(next(&mut starter).await, 1);
    assert_eq!((next(&mut other).await, start.elapsed()), (1, ms(10)));
}

#[tokio::test(start_paused = true)]
async fn a_reader_that_joins_a_stalled_starter_catches_its_ticks_up_without_drift() {
    let ticks =
        repeat(|| sleep(ms(10))).map(|()| now().as_millis() as u32).starting_with(0).share();
    let mut starter = embed::stream(&ticks);
    assert_eq!(next(&mut starter).await, 0);
    time::sleep(ms(35)).await;
    let (start, mut other) = (Instant::now(), embed::stream(&ticks));
    for (tick, after) in [(0, 0), (10, 0), (20, 0), (30, 0), (40, 5), (50, 15)] {
        assert_eq!((next(&mut other).await, start.elapsed()), (tick, ms(after)));
    }
}

fn count<A>(events: Sig<A>) -> Shared<u32> {
    events.scan(0, |n, _| n + 1).share()
}

#[tokio::test(start_paused = true)]
async fn an_embedded_bystander_does_not_use_up_a_shared_signal_s_sends() {
    let source = Source::new();
    let (heard, other) = (count(source.occurrences()), always(0).share());
    let mut starter = embed::stream(heard.signal().zip(&other));
    let (mut reader, mut bystander) = (embed::stream(&heard), embed::stream(&other));
    _ = (starter.next().await, reader.next().await, bystander.next().await);
    (0..3).for_each(|_| source.send(()));
    let all = async { tokio::join!(biased; bystander.finish(), starter.finish(), reader.finish()) };
    _ = time::timeout(ms(10), all).await;
    assert_eq!(heard.form(), Some(3));
}

#[tokio::test(start_paused = true)]
async fn a_shared_signal_gets_sixty_frames_a_second_however_many_programs_read_it() {
    let frames = count(repeat(frame));
    let readers = (0..4).map(|n| {
        let frames = frames.clone();
        async move {
            time::sleep(ms(4 * n)).await;
            embed::stream(frames).finish().await
        }
    });
    _ = time::timeout(ms(1005), futures::future::join_all(readers)).await;
    assert!(matches!(frames.form(), Some(58..=62)), "{:?}", frames.form());
}

#[test]
fn no_wake_up_is_lost_between_a_pool_a_task_and_the_readers_of_a_shared_channel() {
    let runtime =
        tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build().unwrap();
    runtime.block_on(tokio::task::LocalSet::new().run_until(async {
        let pool = embed::Pool::new(2).with_capacity(1);
        let (echo, mut echoes) = pool.spawn(|events: Source<u32>| {
            events.occurrences().merge(repeat(|| sleep(ms(1))).filter(|()| false).map(|()| 0))
        });
        let (sender, receiver) = mpsc::channel(300);
        let shared = count(embed::signal(receiver));
        let readers = [(); 3]
            .map(|()| tokio::task::spawn_local(embed::run(shared.signal().find(|&n| n == 2000))));
        tokio::spawn(async move {
            for n in 0..2000 {
                echo.send(n).await.unwrap();
                sender.send(echoes.recv().await.unwrap()).await.unwrap();
            }
            std::future::pending::<()>().await
        });
        for reader in readers {
            assert_eq!(soon(reader).await.unwrap(), Ok(Some(2000)));
        }
    }));
}
