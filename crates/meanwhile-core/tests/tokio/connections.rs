//! `embed::connect`, with peers that behave and peers that do not.

use std::convert::Infallible;
use std::io::ErrorKind;
use std::pin::Pin;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use futures::channel::mpsc;
use futures::{Sink, SinkExt, Stream, StreamExt, future, sink, stream};
use meanwhile_core::embed::{ConnectionError, StartOptions, Stopped, connect, connect_halves};
use meanwhile_core::{Limits, Sig, Source, emit, race, repeat, sleep, timeout};
use tokio::io::{AsyncReadExt, AsyncWriteExt, DuplexStream, duplex};
use tokio::time;
use tokio_util::codec::{Framed, LengthDelimitedCodec, LinesCodec, LinesCodecError};
use tokio_util::sync::CancellationToken;

const SECOND: Duration = Duration::from_secs(1);

/// The server's end and the client's, with room for 64 bytes each way and lines of 16.
fn socket() -> (Framed<DuplexStream, LinesCodec>, DuplexStream) {
    let (server, client) = duplex(64);
    (Framed::new(server, LinesCodec::new_with_max_length(16)), client)
}

fn echo(line: Source<String>) -> Sig<String> {
    line.occurrences().during(line.ended())
}

async fn rest_of(mut client: DuplexStream) -> String {
    let mut text = String::new();
    client.read_to_string(&mut text).await.unwrap();
    text
}

#[tokio::test(start_paused = true)]
async fn an_answer_is_flushed_while_the_program_waits() {
    let (server, client) = socket();
    let (program, mut client) = (connect(server, echo), Framed::new(client, LinesCodec::new()));
    for word in ["one", "two"] {
        client.send(word).await.unwrap();
        assert_eq!(client.next().await.unwrap().unwrap(), word);
    }
    drop(client);
    program.await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn a_peer_that_has_stopped_writing_still_gets_all_that_is_emitted() {
    let (server, mut client) = socket();
    let program = connect(server, |line: Source<String>| {
        Sig::new(async move |out| {
            line.ended().await;
            sleep(SECOND).await;
            for _ in 0..1000 {
                out.emit("goodbye").await;
            }
            7
        })
    });
    client.shutdown().await.unwrap();
    time::sleep(60 * SECOND).await;
    assert!(!program.is_done());
    assert_eq!(rest_of(client).await, "goodbye\n".repeat(1000));
    assert_eq!(program.await.unwrap(), 7);
}

#[tokio::test(start_paused = true)]
async fn a_peer_that_floods_and_never_reads_is_held_back_and_loses_nothing() {
    let (pulled, (sink, answers)) = (Arc::new(AtomicUsize::new(0)), mpsc::channel(4));
    let count = pulled.clone();
    let flood = stream::repeat_with(move || Ok::<_, Infallible>(count.fetch_add(1, Relaxed)));
    let _program = connect_halves(flood, sink, |n: Source<usize>| n.occurrences());
    time::sleep(60 * SECOND).await;
    assert_eq!(pulled.load(Relaxed), 6, "five in the sink, and one that waits for room");
    assert!(answers.take(1000).collect::<Vec<_>>().await.into_iter().eq(0..1000));
}

#[tokio::test]
async fn a_flood_that_is_always_answered_is_flushed_and_starves_no_other_task() {
    let (flushed, mut answers) = mpsc::unbounded();
    let flood = stream::repeat(Ok::<_, Infallible>(1));
    let _program = connect_halves(flood, flushed.buffer(1 << 20), |n: Source<u8>| n.occurrences());
    assert_eq!(answers.next().await, Some(1));
}

#[tokio::test(start_paused = true)]
async fn a_line_past_the_limit_ends_a_program_that_does_not_await_the_end() {
    let (server, mut client) = socket();
    let program = connect(server, |line: Source<String>| line.occurrences());
    client.write_all(b"short\nthis line is far too long").await.unwrap();
    assert_eq!(rest_of(client).await, "short\n");
    let outcome = program.await;
    assert!(matches!(outcome, Err(ConnectionError::Read(LinesCodecError::MaxLineLengthExceeded))));
    let said = outcome.unwrap_err().to_string();
    assert_eq!(said, "cannot read from the connection: max line length exceeded");
}

#[tokio::test(start_paused = true)]
async fn a_program_that_awaits_the_end_finishes_after_an_error_in_reading() {
    let (sink, said) = mpsc::unbounded();
    let input = stream::iter([Ok("a"), Err("reset"), Ok("b")]);
    let program = connect_halves(input, sink, |word: Source<&str>| {
        Sig::new(async move |out| {
            out.run(word.occurrences().during(word.ended())).await;
            sleep(SECOND).await;
            out.emit("goodbye").await;
        })
    });
    assert_eq!(program.await, Err(ConnectionError::Read("reset")));
    assert_eq!(said.collect::<Vec<_>>().await, ["a", "goodbye"]);
}

#[tokio::test(start_paused = true)]
async fn a_peer_that_vanishes_stops_a_program_that_only_writes() {
    let (server, client) = socket();
    let program = connect(server, |_: Source<String>| repeat(|| sleep(SECOND)).map(|()| "tick"));
    drop(client);
    let Err(ConnectionError::Write(LinesCodecError::Io(cause))) = program.await else { panic!() };
    assert_eq!(cause.kind(), ErrorKind::BrokenPipe);
}

#[tokio::test(start_paused = true)]
async fn an_error_in_the_last_flush_is_the_outcome() {
    let broken = sink::unfold((), async |(), _: u8| Err("full"));
    let program = connect_halves(stream::pending::<Result<(), ()>>(), broken, |_| emit(1));
    assert_eq!(program.await, Err(ConnectionError::Write("full")));
}

#[tokio::test(start_paused = true)]
async fn what_came_before_a_panic_is_flushed() {
    let (server, client) = socket();
    let last_words = |_: Source<String>| emit("so far").map_result(|()| panic!("no"));
    let program = connect::<_, _, _, Sig<_>>(server, last_words);
    assert_eq!(rest_of(client).await, "so far\n");
    let Err(ConnectionError::Stopped(stopped)) = program.await else { panic!() };
    assert_eq!(stopped, Stopped::Panicked("no".into()));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_cancelled_token_lets_the_program_say_goodbye() {
    let ((server, client), token) = (socket(), CancellationToken::new());
    let closing = token.clone().cancelled_owned();
    let program = connect(server, |line| {
        echo(line).during(closing).and_then(|()| emit("goodbye".to_owned()))
    });
    token.cancel();
    assert_eq!(rest_of(client).await, "goodbye\n");
    program.await.unwrap();
}

#[tokio::test(start_paused = true)]
async fn cancelling_closes_the_transport_even_if_its_peer_never_reads() {
    let (server, client) = socket();
    let program = connect(server, |_: Source<String>| repeat(|| sleep(SECOND)).map(|()| "tick"));
    time::sleep(10_000 * SECOND).await;
    program.cancel();
    assert!(matches!(program.await, Err(ConnectionError::Stopped(Stopped::Cancelled))));
    assert_eq!(rest_of(client).await.len(), 64);
}

#[tokio::test(start_paused = true)]
async fn a_message_that_came_in_time_beats_a_deadline_that_passed_while_the_sink_was_full() {
    let ((mut client, input), (sink, answers)) = (mpsc::unbounded(), mpsc::channel(0));
    let _program = connect_halves(input, sink, |word: Source<&str>| {
        Sig::new(async move |out| {
            let asking = async {
                for _ in 0..3 {
                    out.emit("name?").await;
                }
                std::future::pending::<()>().await;
            };
            let name = race(timeout(SECOND, word.next()), asking).await.left().flatten();
            out.emit(name.unwrap_or("too slow")).await;
        })
    });
    time::sleep(SECOND / 2).await;
    client.send(Ok::<_, ()>("ada")).await.unwrap();
    time::sleep(60 * SECOND).await;
    assert_eq!(answers.collect::<Vec<_>>().await, ["name?", "name?", "name?", "ada"]);
}

#[test]
fn connections_that_have_gone_leave_nothing_behind() {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
    let come_and_go = async |count| {
        for n in 0..count {
            let (server, mut client) = socket();
            let program = connect(server, |line| echo(line).until(sleep(SECOND)).map_result(drop));
            client.write_all(b"one\nand a ha").await.unwrap();
            assert_eq!(client.read_u8().await.unwrap(), b'o');
            if n % 2 == 0 {
                program.cancel();
            }
            drop(client);
            program.await.unwrap_err();
        }
    };
    runtime.block_on(come_and_go(10));
    let left = allocation_counter::measure(|| runtime.block_on(come_and_go(500)));
    assert!(left.bytes_current < 500, "{left:?}");
}

#[tokio::test(start_paused = true)]
async fn a_loop_that_looks_for_the_end_gets_what_came_before_an_error_in_reading() {
    let (sink, answers) = mpsc::unbounded();
    let program = connect_halves(stream::iter([Ok(1), Ok(2), Err("bad")]), sink, |input| {
        Sig::new(async move |out| {
            let kept = input.subscribe(8);
            while let Some(n) = race(kept.next(), input.ended()).await.left() {
                sleep(SECOND).await;
                out.emit(n.unwrap()).await;
            }
        })
    });
    program.await.unwrap_err();
    assert_eq!(answers.collect::<Vec<_>>().await, [1, 2]);
}

/// A transport that keeps one waker, that of its latest poll.
#[derive(Clone, Default)]
struct OneWaker(Arc<Mutex<Wire>>);

#[derive(Default)]
struct Wire {
    incoming: Option<u8>,
    sent: Vec<u8>,
    can_flush: bool,
    /// It keeps the waker even if it has flushed, as one does that registers first and then looks.
    registers_first: bool,
    is_closed: bool,
    waker: Option<Waker>,
}

impl Stream for OneWaker {
    type Item = Result<u8, Infallible>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let mut wire = self.0.lock().unwrap();
        wire.waker = Some(cx.waker().clone());
        wire.incoming.take().map_or(Poll::Pending, |n| Poll::Ready(Some(Ok(n))))
    }
}

impl Sink<u8> for OneWaker {
    type Error = Infallible;

    fn poll_ready(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        Poll::Ready(Ok(()))
    }

    fn start_send(self: Pin<&mut Self>, n: u8) -> Result<(), Infallible> {
        self.0.lock().unwrap().sent.push(n);
        Ok(())
    }

    fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        let mut wire = self.0.lock().unwrap();
        if wire.registers_first || !wire.can_flush {
            wire.waker = Some(cx.waker().clone());
        }
        if wire.can_flush { Poll::Ready(Ok(())) } else { Poll::Pending }
    }

    fn poll_close(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Result<(), Infallible>> {
        self.0.lock().unwrap().is_closed = true;
        Poll::Ready(Ok(()))
    }
}

#[tokio::test(start_paused = true)]
async fn a_transport_with_one_waker_is_still_read_after_a_flush() {
    for (is_slow, registers_first) in [(true, false), (false, true)] {
        let transport = OneWaker::default();
        transport.0.lock().unwrap().registers_first = registers_first;
        let _program = connect(transport.clone(), |n| n.occurrences());
        for n in 1..=2 {
            let waker = {
                let mut wire = transport.0.lock().unwrap();
                (wire.incoming, wire.can_flush) = (Some(n), !is_slow || n > 1);
                wire.waker.take()
            };
            if let Some(waker) = waker {
                waker.wake();
            }
            time::sleep(SECOND).await;
        }
        assert_eq!(transport.0.lock().unwrap().sent, [1, 2], "is slow: {is_slow}");
    }
}

#[tokio::test]
async fn a_full_sink_that_wakes_the_waker_it_replaces_is_left_in_peace() {
    let (polls, mut kept) = (Arc::new(AtomicUsize::new(0)), None::<Waker>);
    let count = polls.clone();
    // The sockets of `async-io` do this.
    let mut stall = Some(future::poll_fn(move |cx| {
        count.fetch_add(1, Relaxed);
        if !kept.as_ref().is_some_and(|kept| kept.will_wake(cx.waker()))
            && let Some(replaced) = kept.replace(cx.waker().clone())
        {
            replaced.wake();
        }
        Poll::<Result<(), ()>>::Pending
    }));
    let sink = sink::unfold((), move |(), _: u8| stall.take().unwrap());
    let input = stream::iter([Ok::<_, ()>(1)]).chain(stream::pending());
    let _program = connect_halves(input, sink, |n| n.occurrences());
    time::sleep(SECOND / 20).await;
    assert!((1..10).contains(&polls.load(Relaxed)), "{polls:?} polls");
}

#[tokio::test]
async fn a_panic_in_building_the_program_closes_the_sink() {
    let transport = OneWaker::default();
    connect(transport.clone(), |_| -> Sig<u8> { panic!("in building") }).await.unwrap_err();
    assert!(transport.0.lock().unwrap().is_closed);
}

#[tokio::test]
async fn what_came_before_a_message_that_cannot_be_encoded_is_flushed() {
    let (server, mut client) = duplex(64);
    let codec = LengthDelimitedCodec::builder().max_frame_length(4).new_codec();
    let program = connect(Framed::new(server, codec), |_| {
        Sig::<tokio_util::bytes::Bytes>::new(async |out| {
            out.emit("ok".into()).await;
            out.emit("too long".into()).await;
        })
    });
    program.await.unwrap_err();
    let mut received = Vec::new();
    client.read_to_end(&mut received).await.unwrap();
    assert_eq!(received, b"\0\0\0\x02ok");
}

#[tokio::test(start_paused = true)]
async fn a_write_timeout_counts_from_the_last_progress() {
    let ((sink, mut taken), began) = (mpsc::channel(0), time::Instant::now());
    let options = StartOptions::new().with_write_timeout(10 * SECOND);
    let count = |_| Sig::from_stream(stream::iter(0..));
    let program = options.connect_halves(stream::pending::<Result<(), ()>>(), sink, count);
    for n in 0..5 {
        time::sleep(9 * SECOND).await;
        assert_eq!(taken.next().await, Some(n));
    }
    assert_eq!(
        (program.await, began.elapsed()),
        (Err(ConnectionError::WriteTimedOut), 55 * SECOND)
    );
}

#[tokio::test(start_paused = true)]
async fn a_long_answer_from_a_stream_is_made_no_faster_than_it_is_read() {
    let ((server, _client), made) = (socket(), Arc::new(AtomicUsize::new(0)));
    let count = made.clone();
    let rows = stream::repeat_with(move || format!("{:099}", count.fetch_add(1, Relaxed)));
    let _program = connect(server, |_| Sig::from_stream(rows));
    time::sleep(SECOND).await;
    assert!((1..100).contains(&made.load(Relaxed)), "{made:?} rows, for a buffer of 8 KiB");
}

#[tokio::test]
async fn limits_are_those_of_the_options() {
    let mut limits = Limits::default();
    limits.turns = 10;
    let options = StartOptions::new().with_limits(limits);
    let twenty = || {
        Sig::<u8>::new(async |out| {
            for n in 0..20 {
                out.emit(n).await
            }
        })
    };
    assert!(matches!(options.start(move || twenty().result()).await, Err(Stopped::Failed(_))));
    let outcome = options.connect(OneWaker::default(), move |_| twenty()).await;
    assert!(matches!(outcome, Err(ConnectionError::Stopped(Stopped::Failed(_)))));
}
