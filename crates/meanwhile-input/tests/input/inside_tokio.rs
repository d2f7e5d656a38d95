//! Virtual time is the same inside a tokio runtime as outside one.

use std::time::Duration;

use meanwhile_core::{Sig, Winner, frame, race, sleep, wait_for};
use meanwhile_input::{Harness, Recording, Router, typed, window_focused};
use meanwhile_picture::Picture;
use tokio::sync::mpsc::unbounded_channel;

const SECOND: Duration = Duration::from_secs(1);

fn inside_and_outside(test: fn()) {
    test();
    tokio::runtime::Builder::new_current_thread().build().unwrap().block_on(async { test() });
}

/// Whether a channel with many more items than tokio's budget is read within this instant.
async fn reads_at_once() -> bool {
    let (sender, mut receiver) = unbounded_channel();
    (0..500).for_each(|item| sender.send(item).unwrap());
    drop(sender);
    let read = async move { while receiver.recv().await.is_some() {} };
    race(read, async {}).await == Winner::Tie((), ())
}

fn reader() -> Sig<Picture, [bool; 5]> {
    wait_for(async {
        let at_the_start = reads_at_once().await;
        window_focused().find(|&is_focused| is_focused).await;
        let on_focus = reads_at_once().await;
        typed().await;
        let on_input = reads_at_once().await;
        sleep(SECOND / 2).await;
        let on_a_timer = reads_at_once().await;
        frame().await;
        [at_the_start, on_focus, on_input, on_a_timer, reads_at_once().await]
    })
}

#[test]
fn a_harness_cuts_no_instant_short() {
    inside_and_outside(|| {
        assert_eq!(
            Harness::new(reader()).type_text("y").advance(SECOND).result(),
            Some(&[true; 5])
        );
    });
}

#[test]
fn a_replay_cuts_no_instant_short() {
    inside_and_outside(|| {
        let file = r#"{"meanwhile": 1, "lists_frames": true}
                      {"time": 1, "event": "text", "text": "y"}
                      {"time": 2, "event": "frame"}"#;
        let mut recording = Recording::new("reader", file.as_bytes()).unwrap();
        let mut router = recording.router(reader());
        while let Some(time) = recording.next_time() {
            recording.step(&mut router, time).unwrap();
        }
        assert_eq!(router.result(), Some(&[true; 5]));
    });
}

#[test]
fn waiting_for_io_cuts_no_instant_short() {
    inside_and_outside(|| {
        let mut router = Router::new(wait_for(reads_at_once()), (80.0, 60.0), 1.0);
        assert_eq!((router.wait_for_io(SECOND), router.result()), (Ok(true), Some(&true)));
    });
}
