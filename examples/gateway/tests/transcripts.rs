use std::time::Duration;

use futures::SinkExt;
use futures::future::join_all;
use tokio::time::{Instant, sleep_until, timeout};
use tokio_tungstenite::tungstenite::Message;

use super::rig::{Gateway, VERSIONS, hear};
use crate::server::LONGEST_MESSAGE;
use Step::*;

#[derive(Clone, Copy, Debug)]
enum Step {
    Say(&'static str),
    /// So many messages that are no command.
    Babble(usize),
    SayTooMuch,
    Hear(&'static str),
    StopTheServer,
}

/// Steps at their milliseconds. After the last, the server ends the connection.
type Transcript = &'static [(u64, Step)];

const TRANSCRIPTS: &[Transcript] = &[
    &[(5000, Hear("bye: too slow"))],
    &[(1000, Say("say early")), (3000, Say("resume")), (5000, Hear("bye: too slow"))],
    &[(1000, Babble(11)), (1000, Hear("bye: too fast"))],
    &[(1000, StopTheServer), (1000, Hear("bye: closing"))],
    // The ticker keeps the rest of its second, and repeats nothing.
    &[
        (2000, Say("login ann")),
        (2000, Hear("welcome ann")),
        (2000, Hear("tick 0")),
        (3000, Hear("tick 1")),
        (3250, Say("pause")),
        (4500, Say("pause")),
        (5000, Say("say <b>hi</b>")),
        (5000, Hear("ann: <b>hi</b>")),
        (7000, Say("resume")),
        (7100, Say("resume")),
        (7750, Hear("tick 2")),
        (8750, Hear("tick 3")),
        (8900, StopTheServer),
        (8900, Hear("bye: closing")),
    ],
    &[
        (0, Say("login bob")),
        (0, Hear("welcome bob")),
        (0, Hear("tick 0")),
        (100, Say("pause")),
        (30_100, Hear("ping")),
        (40_100, Hear("bye: no answer")),
    ],
    &[
        (0, Say("login cat")),
        (0, Hear("welcome cat")),
        (0, Hear("tick 0")),
        (100, Say("pause")),
        (30_100, Hear("ping")),
        (32_000, Say("pong")),
        (41_000, Say("say still here")),
        (41_000, Hear("cat: still here")),
        (41_100, SayTooMuch),
    ],
    // Ten messages in a second are allowed, again and again.
    &[
        (0, Say("login dan")),
        (0, Hear("welcome dan")),
        (0, Hear("tick 0")),
        (100, Say("pause")),
        (2000, Babble(10)),
        (4000, Babble(10)),
        (6000, Babble(10)),
        (6100, Say("say one more")),
        (6100, Hear("dan: one more")),
        (6100, Hear("bye: too fast")),
    ],
];

/// Gives the time that each step was at.
async fn play(gateway: Gateway, transcript: Transcript) -> Vec<(u64, u64)> {
    let (mut client, start, mut times) = (gateway.client().await, Instant::now(), Vec::new());
    let patience = Duration::from_secs(120);
    for &(millis, step) in transcript {
        if !matches!(step, Hear(_)) {
            sleep_until(start + Duration::from_millis(millis)).await;
        }
        match step {
            Say(line) => client.send(line.into()).await.unwrap(),
            Babble(count) => {
                for _ in 0..count {
                    client.send(Message::binary([0xff].as_slice())).await.unwrap();
                }
            }
            SayTooMuch => client.send("a".repeat(LONGEST_MESSAGE + 1).into()).await.unwrap(),
            Hear(line) => {
                let heard = timeout(patience, hear(&mut client)).await.unwrap();
                assert_eq!(heard.as_deref(), Some(line), "at {millis} in {transcript:?}");
            }
            StopTheServer => gateway.stop.cancel(),
        }
        times.push((start.elapsed().as_millis() as u64, millis));
    }
    assert_eq!(timeout(patience, hear(&mut client)).await, Ok(None), "after {transcript:?}");
    gateway.stop.cancel();
    gateway.server.await.unwrap().unwrap();
    times
}

#[tokio::test(start_paused = true)]
async fn both_versions_keep_to_the_transcripts_to_the_millisecond_under_paused_time() {
    for version in VERSIONS {
        for transcript in TRANSCRIPTS {
            for (time, expected) in play(Gateway::in_memory(version), transcript).await {
                assert_eq!(time, expected, "{version:?} in {transcript:?}");
            }
        }
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn both_versions_keep_to_the_transcripts_over_real_sockets() {
    let plays = VERSIONS.iter().flat_map(|&version| {
        TRANSCRIPTS
            .iter()
            .map(move |it| async move { play(Gateway::on_loopback(version).await, it).await })
    });
    // A busy machine can make any step late. The server's clock starts a little before the client's.
    for (time, expected) in join_all(plays).await.into_iter().flatten() {
        assert!(time + 1000 >= expected, "a step at {expected} came at {time}");
    }
}
