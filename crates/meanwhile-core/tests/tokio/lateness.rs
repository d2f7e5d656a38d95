//! Readers that are slow or come back late.

use std::time::Duration;

use futures::{FutureExt, StreamExt};
use meanwhile_core::embed::{self, Pool};
use meanwhile_core::*;
use tokio::sync::{mpsc, oneshot};
use tokio::time::{self, Instant};

use crate::{ms, soon};

fn ticks() -> Sig<Duration> {
    repeat(|| sleep(ms(10))).map(|()| now())
}

fn after(millis: u64, action: impl FnOnce() + Send + 'static) {
    tokio::spawn(time::sleep(ms(millis)).map(|()| action()));
}

/// Reads up to `most` emissions, and rests for `pause` ms after each.
async fn read_slowly<A, R>(program: Sig<A, R>, pause: u64, most: usize) -> Vec<A> {
    let (mut stream, mut forms) = (embed::stream(program), Vec::new());
    while let Some(form) = soon(stream.next()).await {
        forms.push(form.unwrap());
        assert!(forms.len() <= most, "it was still emitting after {most} forms");
        time::sleep(ms(pause)).await;
    }
    forms
}

/// Starts `program`, runs `meanwhile` at 10 ms, and reads all that it emits from 200 ms on.
async fn read_late<A, R>(program: Sig<A, R>, meanwhile: impl FnOnce()) -> Vec<A> {
    let mut stream = embed::stream(program);
    assert!(time::timeout(ms(1), stream.next()).await.is_err());
    time::sleep(ms(9)).await;
    meanwhile();
    time::sleep(ms(190)).await;
    soon(stream.map(Result::unwrap).collect()).await
}

fn within_100_ms<T>(event: impl Future<Output = T> + 'static) -> Sig<Option<T>> {
    wait_for(timeout(ms(100), event)).and_then(emit)
}

#[tokio::test(start_paused = true)]
async fn a_slowly_read_ticker_stops_soon_after_it_is_told_to_and_never_drifts() {
    let (stop, stopped) = oneshot::channel();
    after(100, || _ = stop.send(()));
    let times = read_slowly(ticks().until(stopped), 15, 20).await;
    assert!(times.len() >= 6, "{times:?}");
    assert!(times.iter().zip(1..).all(|(&time, n)| time == ms(10 * n)), "{times:?}");
}

#[tokio::test(start_paused = true)]
async fn a_slowly_read_ticker_is_stopped_by_a_channel() {
    let (stop, stopped) = mpsc::unbounded_channel();
    after(100, move || _ = stop.send(()));
    read_slowly(ticks().until(embed::source(stopped).next()), 15, 20).await;
}

#[tokio::test(start_paused = true)]
async fn a_slowly_read_ticker_is_stopped_by_one_of_tokio_s_timers() {
    read_slowly(ticks().until(time::sleep(ms(100))), 15, 20).await;
}

#[tokio::test(start_paused = true)]
async fn a_slowly_read_ticker_does_not_keep_frames_waiting() {
    let three_frames = async { (frame().await, frame().await, frame().await) };
    read_slowly(ticks().until(three_frames), 15, 100).await;
}

#[tokio::test(start_paused = true)]
async fn slowly_read_frames_keep_neither_a_wake_up_nor_a_timer_waiting() {
    read_slowly(elapsed().until(time::sleep(ms(100))), 40, 20).await;
    read_slowly(elapsed().until(sleep(ms(100))), 40, 20).await;
}

#[tokio::test(start_paused = true)]
async fn a_slowly_read_flood_does_not_starve_a_timer() {
    let flood = Sig::from_stream(futures::stream::repeat(()));
    read_slowly(flood.until(sleep(ms(100))), 15, 100_000).await;
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_the_reply_that_came_in_time() {
    let (sender, reply) = oneshot::channel();
    let forms = read_late(within_100_ms(reply), || sender.send('x').unwrap()).await;
    assert_eq!(forms, [Some(Ok('x'))]);
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_the_timeout_at_its_deadline_if_nothing_came() {
    let (_silent, reply) = oneshot::channel::<()>();
    let program = within_100_ms(reply).map(|reply| (reply, now()));
    assert_eq!(read_late(program, || ()).await, [(None, ms(100))]);
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_every_message_that_came_in_time() {
    let (sender, receiver) = mpsc::channel(32);
    let program = embed::signal(receiver).until(sleep(ms(100)));
    let forms = read_late(program, || (0..32).for_each(|n| sender.try_send(n).unwrap())).await;
    assert_eq!(forms, Vec::from_iter(0..32));
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_the_write_and_the_sends_that_came_in_time() {
    let (var, source) = (Var::new(0), Source::new());
    let program = var.signal().skip(1).merge(source.occurrences()).until(sleep(ms(100)));
    let forms = read_late(program, || {
        var.set(1);
        source.send(2);
        source.send(3);
    });
    assert_eq!(forms.await, [1, 2, 3]);
}

#[tokio::test(start_paused = true)]
async fn a_deadline_comes_before_a_wake_up_that_ties_with_it_when_the_reader_is_on_time() {
    let start = Instant::now();
    let run = |millis| embed::run(timeout(ms(100), time::sleep(ms(millis))));
    assert_eq!((run(100).await, start.elapsed()), (Ok(None), ms(100)));
    assert_eq!(run(99).await, Ok(Some(())));
}

/// Runs `test` on the only thread of the pool that it is given, with that thread's clock paused.
async fn on_a_paused_pool<F>(test: impl FnOnce(Pool) -> F + Send + 'static)
where
    F: Future<Output = ()> + Send + 'static,
{
    let pool = Pool::new(1).with_capacity(4);
    let same_pool = pool.clone();
    let (handle, _) = pool.spawn(move |_: Source<()>| {
        time::pause();
        wait_for::<(), _>(tokio::spawn(test(same_pool)))
    });
    soon(handle).await.unwrap().unwrap();
}

/// Fills the queue of emissions and then runs `rest`. Three events are accepted at 20 ms, and the
/// reader comes at 200 ms. Gives what `rest` emitted.
async fn held_back(pool: Pool, rest: fn(Source<u32>) -> Sig<u32>) -> Vec<u32> {
    let (handle, mut emissions) =
        pool.spawn(move |events| Sig::from_iter([0; 8]).and_then(move |()| rest(events)));
    time::sleep(ms(20)).await;
    for n in 1..=3 {
        soon(handle.send(n)).await.unwrap();
    }
    time::sleep(ms(180)).await;
    soon(futures::stream::poll_fn(|cx| emissions.poll_recv(cx)).skip(8).collect()).await
}

fn echo_for_100_ms(events: Source<u32>) -> Sig<u32> {
    events.occurrences().until(sleep(ms(100))).map_result(drop)
}

#[tokio::test]
async fn events_that_a_handle_accepted_in_time_reach_a_program_that_was_held_back() {
    on_a_paused_pool(async |pool| assert_eq!(held_back(pool, echo_for_100_ms).await, [1, 2, 3]))
        .await;
}

#[tokio::test]
async fn accepted_events_reach_a_program_that_first_awaits_them_while_catching_up() {
    let rest = |events| wait_for(sleep(ms(5))).and_then(|()| echo_for_100_ms(events));
    on_a_paused_pool(move |pool| held_back(pool, rest).map(|seen| assert_eq!(seen, [1, 2, 3])))
        .await;
}

#[tokio::test]
async fn an_event_stops_a_pool_s_ticker_whose_reader_is_slow() {
    on_a_paused_pool(async |pool| {
        let (handle, mut emissions) =
            pool.spawn(|stop: Source<()>| ticks().until(stop.next()).map_result(drop));
        for read in 0..100 {
            if soon(emissions.recv()).await.is_none() {
                return assert!(read > 50, "it ended by itself");
            }
            if read == 50 {
                handle.send(()).await.unwrap();
            }
            time::sleep(ms(15)).await;
        }
        panic!("it was still ticking");
    })
    .await;
}

/// Starts `program` on a channel, queues `messages` at 10 ms, and reads from `reader_at` on.
async fn read_at<A: 'static>(
    reader_at: u64,
    messages: u32,
    program: impl FnOnce(Source<u32>) -> Sig<A>,
) -> Vec<A> {
    let (sender, receiver) = mpsc::channel(32);
    let mut stream = embed::stream(program(embed::source(receiver)));
    assert!(time::timeout(ms(1), stream.next()).await.is_err());
    time::sleep(ms(9)).await;
    (0..messages).for_each(|n| sender.try_send(n).unwrap());
    time::sleep(ms(reader_at - 10)).await;
    soon(stream.map(Result::unwrap).collect()).await
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_every_message_of_a_program_that_rests_after_each() {
    let program = |events: Source<u32>| {
        let handle = move || events.next().then(|n| sleep(ms(1)).map(move |()| n));
        repeat(handle).until(sleep(ms(100))).map_result(drop)
    };
    assert_eq!(read_at(10, 3, program).await, [0, 1, 2]);
    assert_eq!(read_at(200, 3, program).await, [0, 1, 2]);
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_every_message_that_passes_through_a_channel_inside_the_program() {
    let program = |events: Source<u32>| {
        let (sender, mut receiver) = mpsc::channel(1);
        let forward = async move {
            loop {
                sender.send(events.next().await).await.unwrap();
            }
        };
        let forms = Sig::new(async move |out| {
            while let Some(n) = receiver.recv().await {
                out.emit(n).await;
            }
        });
        forms.until(race(forward, sleep(ms(100)))).map_result(drop)
    };
    assert_eq!(read_at(10, 32, program).await.len(), 32);
    assert_eq!(read_at(200, 32, program).await.len(), 32);
}

#[tokio::test(start_paused = true)]
async fn a_late_reader_gets_every_message_of_a_channel_that_is_awaited_directly() {
    let (sender, mut receiver) = mpsc::unbounded_channel();
    let forms = Sig::new(async move |out| {
        while let Some(n) = receiver.recv().await {
            out.emit(n).await;
        }
    });
    let mut stream = embed::stream(forms.until(sleep(ms(100))));
    assert!(time::timeout(ms(1), stream.next()).await.is_err());
    (0..5000).for_each(|n| sender.send(n).unwrap());
    time::sleep(ms(200)).await;
    assert_eq!(soon(stream.count()).await, 5000);
}

/// The reply is written before the thread blocks, so a longer delay changes nothing.
#[cfg(unix)]
#[tokio::test]
async fn a_reply_on_a_socket_beats_a_timeout_that_passed_while_the_thread_was_busy() {
    use std::io::Write;
    use tokio::io::AsyncReadExt;

    let (near, mut far) = std::os::unix::net::UnixStream::pair().unwrap();
    near.set_nonblocking(true).unwrap();
    let mut near = tokio::net::UnixStream::from_std(near).unwrap();
    let reply = timeout(ms(100), async move { near.read_u8().await.unwrap() });
    let busy = async move {
        far.write_all(&[7]).unwrap();
        std::thread::sleep(ms(200));
        far
    };
    assert_eq!(embed::run(both(reply, busy)).await.unwrap().0, Some(7));
}

#[tokio::test]
async fn accepted_events_reach_a_program_that_rests_after_each_while_catching_up() {
    let rest = |events: Source<u32>| {
        let handle = move || events.next().then(|n| sleep(ms(1)).map(move |()| n));
        repeat(handle).until(sleep(ms(100))).map_result(drop)
    };
    on_a_paused_pool(async move |pool| assert_eq!(held_back(pool, rest).await, [1, 2, 3])).await;
}
