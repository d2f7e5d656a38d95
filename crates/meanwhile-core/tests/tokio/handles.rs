//! Programs on a pool, from the outside.

use std::sync::Arc;

use futures::FutureExt;
use meanwhile_core::embed::{Closed, Handle, Pool, Stopped};
use meanwhile_core::{Limits, ProgramError, Sig, Source, always, repeat, sleep, wait_for};
use tokio::io::AsyncReadExt;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::oneshot;

use crate::{ms, soon};

fn echo(events: Source<u32>) -> Sig<u32> {
    events.occurrences()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn a_handle_is_used_from_many_tasks_and_a_busy_program_loses_nothing() {
    fn is_send_and_sync<T: Send + Sync + Unpin>() {}
    is_send_and_sync::<(Pool, Handle<String, String>)>();

    let (handle, _) = Pool::new(1).spawn(|numbers: Source<u32>| {
        wait_for::<(), _>(async move {
            let mut sum = 0;
            for turn in 0..1_000 {
                sum += numbers.next().await;
                if turn % 100 == 0 {
                    sleep(ms(1)).await;
                }
            }
            sum
        })
    });
    let handle = Arc::new(handle);
    let senders = (0..10).map(|_| {
        let handle = handle.clone();
        tokio::spawn(async move {
            for n in 1..=100 {
                handle.send(n).await.unwrap();
            }
        })
    });
    soon(futures::future::try_join_all(senders)).await.unwrap();
    assert_eq!(soon(Arc::into_inner(handle).unwrap()).await, Ok(50_500));
}

#[tokio::test]
async fn unread_emissions_hold_back_the_program_and_then_the_sender() {
    let (handle, mut emissions) = Pool::new(1).with_capacity(2).spawn(echo);
    // Two in each queue, and one that the program is trying to pass on.
    for n in 0..5 {
        soon(handle.send(n)).await.unwrap();
    }
    assert!(tokio::time::timeout(ms(50), handle.send(99)).await.is_err());
    for n in 0..5 {
        assert_eq!(soon(emissions.recv()).await, Some(n));
    }
    soon(handle.send(5)).await.unwrap();
    assert_eq!(soon(emissions.recv()).await, Some(5));
}

#[tokio::test]
async fn dropping_a_handle_cancels_the_program_and_closes_its_socket() {
    let (listener, pool) = (TcpListener::bind("127.0.0.1:0").await.unwrap(), Pool::new(1));
    let address = listener.local_addr().unwrap();
    let (handle, _) = pool.spawn(move |_: Source<()>| {
        wait_for::<(), _>(async move { TcpStream::connect(address).await?.read_u8().await })
    });
    let (mut socket, _) = soon(listener.accept()).await.unwrap();
    drop(handle);
    assert_eq!(soon(socket.read(&mut [0])).await.unwrap(), 0);
}

#[tokio::test]
async fn events_reach_a_program_that_is_never_idle_and_come_back_from_one_that_is_deaf() {
    let pool = Pool::new(1);
    let flood = || Sig::from_stream(futures::stream::repeat(())).filter_map(|()| None);
    let (busy, mut echoes) = pool.spawn(move |n| echo(n).merge(flood()));
    busy.send(1).await.unwrap();
    assert_eq!(soon(echoes.recv()).await, Some(1));

    let (deaf, _) = pool.spawn(|_: Source<u8>| always(()));
    soon(deaf.sender().closed()).await;
    assert_eq!(deaf.send(2).await, Err(Closed(2)));
}

#[tokio::test]
async fn cancelling_is_reported_and_later_events_come_back() {
    let (mut handle, mut emissions) = Pool::new(1).spawn(|n| echo(n).scan(0, |_, n| n));
    assert_eq!(soon(emissions.recv()).await, Some(0));
    assert!((&mut handle).now_or_never().is_none() && !handle.is_done());
    handle.cancel();
    assert_eq!(soon(&mut handle).await, Err(Stopped::Cancelled));
    assert_eq!(soon(emissions.recv()).await, None);
    soon(handle.sender().closed()).await;
    assert_eq!(handle.send(7).await, Err(Closed(7)));
}

#[tokio::test]
async fn a_panic_or_a_runaway_reaches_its_handle_and_harms_no_other_program() {
    let pool = Pool::new(1).with_limits(Limits::default().with_turns(100));
    let (healthy, mut echoes) = pool.spawn(echo);
    let (panicking, _) = pool.spawn(|n| echo(n).map(|n| assert_ne!(n, 13, "unlucky")));
    let (stillborn, _) = pool.spawn(|_: Source<()>| -> Sig<()> { panic!("in the constructor") });
    let (runaway, _) = pool.spawn(|_: Source<()>| repeat(|| async {}));

    panicking.send(13).await.unwrap();
    assert!(
        matches!(soon(panicking).await, Err(Stopped::Panicked(text)) if text.contains("unlucky"))
    );
    assert_eq!(soon(stillborn).await, Err(Stopped::Panicked("in the constructor".into())));
    assert!(matches!(soon(runaway).await, Err(Stopped::Failed(ProgramError::Runaway { .. }))));
    healthy.send(1).await.unwrap();
    assert_eq!(soon(echoes.recv()).await, Some(1));
}

#[test]
fn a_runtime_shuts_down_with_programs_running_and_they_are_dropped() {
    let (alive, dropped) = oneshot::channel::<()>();
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let (handle, mut forms) = Pool::new(2).spawn_latest(|_: Source<()>| {
        always(()).merge(repeat(|| sleep(ms(1)))).map(move |()| alive.is_closed())
    });
    runtime.block_on(soon(forms.wait_for(Option::is_some))).unwrap();
    runtime.spawn(handle);
    drop(runtime);
    let after = tokio::runtime::Runtime::new().unwrap();
    assert!(after.block_on(soon(dropped)).is_err());
}

#[test]
fn a_pool_and_a_handle_can_be_used_across_a_caught_panic() {
    let pool = Pool::new(1);
    let (handle, _) = pool.spawn(|event: Source<u8>| event.occurrences());
    let by_reference = std::panic::catch_unwind(|| (pool.clone(), handle.is_done()).1);
    assert!(!by_reference.unwrap());
    std::panic::catch_unwind(|| drop((pool, handle))).unwrap();
}

/// A second `From` impl for `Stopped` would make the inner error's type ambiguous.
#[tokio::test]
async fn the_error_of_a_block_that_awaits_a_handle_is_inferred() -> Result<(), Stopped> {
    let (handle, _) = Pool::new(1).spawn(|_: Source<()>| Sig::<(), u8>::done(7));
    async {
        assert_eq!(handle.await?, 7);
        Ok(())
    }
    .await?;
    Ok(())
}
