//! A program as an ordinary future or stream.

use std::io;
use std::sync::{Arc, Mutex};

use futures::{StreamExt, TryStreamExt};
use meanwhile_core::embed::{run, stream};
use meanwhile_core::*;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::time::Instant;

use crate::{ms, soon};

#[tokio::test(start_paused = true)]
async fn timers_follow_a_paused_clock_and_mix_with_tokio_s_own() {
    let start = Instant::now();
    let times = run(async {
        sleep(ms(3_600_000)).await;
        let ours = now();
        tokio::time::sleep(ms(500)).await;
        (ours, now())
    });
    assert_eq!((times.await, start.elapsed()), (Ok((ms(3_600_000), ms(3_600_500))), ms(3_600_500)));
}

#[tokio::test(start_paused = true)]
async fn a_deadline_can_move_either_way() {
    let (sender, mut messages) = tokio::sync::mpsc::unbounded_channel();
    tokio::spawn(async move {
        for limit in [100, 500, 30] {
            tokio::time::sleep(ms(20)).await;
            sender.send(limit).unwrap();
        }
        std::future::pending::<()>().await;
    });
    let idle = run(async move {
        let mut limit = 50;
        while let Some(Some(next)) = timeout(ms(limit), messages.recv()).await {
            limit = next;
        }
        now()
    });
    let start = Instant::now();
    assert_eq!((idle.await, start.elapsed()), (Ok(ms(90)), ms(90)));
}

#[tokio::test(start_paused = true)]
async fn frames_come_sixty_times_a_second() {
    let frames: Vec<_> = stream(elapsed().until(sleep(ms(1_010)))).try_collect().await.unwrap();
    assert_eq!(frames.len(), 61);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn sockets_are_awaited_directly() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async move { listener.accept().await.unwrap().0.write_u32(42).await });
    let read =
        run(timeout(
            ms(100_000),
            async move { TcpStream::connect(address).await?.read_u32().await },
        ));
    assert_eq!(read.await.unwrap().unwrap().unwrap(), 42);
}

#[tokio::test]
async fn a_program_that_always_has_work_does_not_starve_its_neighbours() {
    let busy = || Sig::from_stream(futures::stream::repeat(()));
    let neighbour = || tokio::spawn(tokio::time::sleep(ms(5)));
    tokio::select! {
        _ = run(busy().result()) => panic!("it has no end"),
        _ = stream(busy()).count() => panic!("it has no end"),
        _ = soon(neighbour()) => {}
    }
    tokio::select! {
        _ = tokio::task::unconstrained(run(busy().result())) => panic!("it has no end"),
        _ = soon(neighbour()) => {}
    }
}

#[tokio::test]
async fn a_failure_is_the_last_item_and_the_result() {
    let program = wait_for(sleep(ms(1))).and_then(|()| repeat(|| async {}));
    let limited =
        Interpreter::new(always(()).merge(program)).with_limits(Limits::default().with_turns(10));
    let mut emissions = embed::Embedded::from(limited);
    let items: Vec<_> = emissions.by_ref().collect().await;
    assert!(matches!(items[..], [Ok(()), Err(ProgramError::Runaway { .. })]), "{items:?}");
    assert!(emissions.finish().await.is_err());
}

#[test]
fn a_program_with_no_timer_needs_no_runtime() {
    assert_eq!(futures::executor::block_on(run(both(async { 1 }, async { 2 }))), Ok((1, 2)));
}

#[test]
fn each_instant_is_a_span() {
    #[derive(Clone, Default)]
    struct Text(Arc<Mutex<Vec<u8>>>);

    impl io::Write for Text {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            io::Write::write(&mut *self.0.lock().unwrap(), bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let text = Text::default();
    let writer = text.clone();
    let log = tracing_subscriber::fmt()
        .with_max_level(tracing::Level::TRACE)
        .with_writer(move || writer.clone());
    // Global, because other tests' threads would otherwise leave the call sites cached as unwanted.
    let this_thread = std::thread::current().id();
    let filter = tracing_subscriber::filter::dynamic_filter_fn(move |_, _| {
        std::thread::current().id() == this_thread
    });
    tracing::subscriber::set_global_default(tracing_subscriber::layer::SubscriberExt::with(
        log.finish(),
        filter,
    ))
    .unwrap();
    Driver::react(async {
        sleep(ms(5)).await;
        tracing::info!("rang");
    })
    .advance(ms(9));
    let text = String::from_utf8(text.0.lock().unwrap().clone()).unwrap();
    let line = text.lines().find(|line| line.ends_with("rang")).unwrap();
    assert!(line.contains("instant{time=5ms is_feedback=false}"), "{text}");
}

#[tokio::test(start_paused = true)]
async fn the_error_of_a_stream_is_its_last_item() {
    let speed = Var::new(1.0);
    let written = speed.clone();
    let program = repeat(frame).map(move |_| written.set(-1.0)).at_speed(&speed);
    let items: Vec<_> = stream(program).collect().await;
    assert!(items.last().unwrap().is_err(), "{items:?}");
}

#[test]
fn a_stream_that_is_read_by_one_block_on_for_each_item_gets_every_message() {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .start_paused(true)
        .build()
        .unwrap();
    let (sender, mut receiver) = tokio::sync::mpsc::unbounded_channel();
    (0..500).for_each(|n| sender.send(n).unwrap());
    let mut stream = stream(Sig::new(async move |out| {
        while let Some(n) = receiver.recv().await {
            out.emit(n).await;
        }
    }));
    for n in 0..500 {
        runtime.block_on(async {
            let start = Instant::now();
            assert_eq!(soon(stream.next()).await, Some(Ok(n)));
            assert_eq!(start.elapsed(), ms(0), "it was not woken");
        });
    }
}
