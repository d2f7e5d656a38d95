//! Each is served beside a good client, whose ticks must all be on time.

use std::time::Duration;

use futures::SinkExt;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::time::{Instant, sleep, timeout};

use super::rig::{Client, Gateway, Version, hear};
use crate::server::GRACE;

const SECOND: Duration = Duration::from_secs(1);

/// Gives how long the server then takes to shut down.
async fn beside_a_good_client(misbehave: impl AsyncFnOnce(Client) -> Option<Client>) -> Duration {
    let gateway = Gateway::in_memory(Version::Meanwhile);
    let (mut good, mut bad, start) =
        (gateway.client().await, gateway.client().await, Instant::now());
    bad.send("login bad".into()).await.unwrap();
    let behave = async {
        good.send("login good".into()).await.unwrap();
        assert_eq!(hear(&mut good).await.unwrap(), "welcome good");
        for n in 0..25 {
            let tick = (hear(&mut good).await.unwrap(), start.elapsed());
            assert_eq!(tick, (format!("tick {n}"), n * SECOND));
        }
    };
    let (_still_connected, ()) = tokio::join!(misbehave(bad), behave);
    let stopped = Instant::now();
    gateway.stop.cancel();
    gateway.server.await.unwrap().unwrap();
    stopped.elapsed()
}

#[tokio::test(start_paused = true)]
async fn one_that_never_reads_is_no_longer_read_and_delays_the_shutdown_only_so_long() {
    let shutdown = beside_a_good_client(async |mut client| {
        let line = format!("say {}", "a".repeat(1000));
        let mut sent = 0;
        while timeout(SECOND, client.send(line.as_str().into())).await.is_ok() {
            sent += 1;
            assert!(sent < 20, "the answers pile up in the server");
            sleep(SECOND / 5).await;
        }
        Some(client)
    });
    assert_eq!(shutdown.await, GRACE);
}

#[tokio::test(start_paused = true)]
async fn one_that_floods_is_cut_off() {
    let shutdown = beside_a_good_client(async |mut client| {
        let mut sent = 0;
        while client.send("x".into()).await.is_ok() {
            sent += 1;
            assert!(sent < 10_000, "the flood is still being read");
        }
        Some(client)
    });
    assert_eq!(shutdown.await, Duration::ZERO);
}

#[tokio::test(start_paused = true)]
async fn one_that_announces_a_huge_message_is_refused_before_it_has_sent_any() {
    let shutdown = beside_a_good_client(async |mut client| {
        // The header of a masked text frame of a terabyte.
        let header = [&[0x81, 0xff][..], &(1_u64 << 40).to_be_bytes(), &[0; 4]].concat();
        client.get_mut().write_all(&header).await.unwrap();
        let start = Instant::now();
        while hear(&mut client).await.is_some() {}
        assert_eq!(start.elapsed(), Duration::ZERO);
        None
    });
    assert_eq!(shutdown.await, Duration::ZERO);
}

#[tokio::test(start_paused = true)]
async fn one_that_vanishes_or_falls_silent_in_mid_message_is_let_go() {
    for vanishes in [true, false] {
        let shutdown = beside_a_good_client(async |mut client| {
            // Two of the nine bytes of a masked text frame.
            client.get_mut().write_all(&[0x81, 0x89, 0, 0, 0, 0, b's', b'a']).await.unwrap();
            while !vanishes && hear(&mut client).await.unwrap() != "bye: no answer" {}
            None
        });
        assert_eq!(shutdown.await, Duration::ZERO);
    }
}

#[tokio::test]
async fn the_page_is_served() {
    let gateway = Gateway::on_loopback(Version::Meanwhile).await;
    let (mut wire, mut page) = (gateway.wire().await, String::new());
    wire.write_all(b"GET / HTTP/1.0\r\n\r\n").await.unwrap();
    wire.read_to_string(&mut page).await.unwrap();
    assert!(page.contains("text/html") && page.ends_with(include_str!("../page.html")), "{page}");
}
