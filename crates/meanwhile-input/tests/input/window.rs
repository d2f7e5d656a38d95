use std::future::poll_fn;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;
use std::time::Duration;
use std::{mem, thread};

use meanwhile_core::{Sig, Var, always, elapsed, race, repeat, sleep, wait_for};
use meanwhile_input::Button::Left;
use meanwhile_input::{
    Event, Harness, InRegion, Key, Modifiers, Router, close_request, close_requests, held_keys,
    in_pane, key, modifiers, press, release, window_focused, window_size,
};
use meanwhile_picture::{Circle, Picture, Point, Size, TextStyle, colors};

use crate::log::{Log, layers};

#[test]
fn losing_the_focus_ends_drags_and_clears_keys_and_modifiers() {
    let (ends, keys) = (Log::new(), Log::new());
    let drags = ends.of(window_focused().index_by(repeat(|| release(Left))));
    let mut harness = Harness::new(layers(drags, keys.of(held_keys().zip(modifiers()))));
    harness.feed(Event::Modifiers(Modifiers::SHIFT)).key_down(Key::Shift).key_down('w').press(Left);
    assert_eq!(keys.take().pop(), Some((vec![Key::Shift, 'w'.into()], Modifiers::SHIFT)));

    harness.feed(Event::Focus(false));
    assert_eq!(ends.take(), [false]);
    assert_eq!(keys.take().pop(), Some((vec![], Modifiers::empty())));
    harness.release(Left).key_up('w');
    assert!(ends.take().is_empty() && keys.take().is_empty());
}

fn target() -> Sig<Picture, Point> {
    let shape = Circle::new((0.0, 0.0), 20.5);
    let face = Picture::text("Hit", TextStyle::new(13.0)).over(Picture::fill(shape, colors::RED));
    let hit = always(face).until(press(Left)).map_result(|(_, press)| press.into_done().unwrap());
    hit.in_region(shape).map(|picture| picture.translate((100.0, 100.0)))
}

#[test]
fn going_from_scale_one_and_a_half_to_one_is_like_starting_at_one() {
    meanwhile_picture::Fonts::BuiltIn.select();
    let mut plain = Harness::new(target());
    let mut rescaled = Harness::from(Router::new(target(), (800.0, 600.0), 1.5));
    assert_eq!(rescaled.screenshot().width(), 1200);
    assert_eq!(rescaled.color_at((90.0, 90.0)), colors::RED);
    assert_eq!(rescaled.rescale(1.0).screenshot(), plain.screenshot());
    for harness in [&mut plain, &mut rescaled] {
        harness.click(Left, (150.0, 150.0)).click(Left, (110.0, 110.0));
        assert_eq!(harness.result(), Some(&Point::new(10.0, 10.0)));
    }
}

#[test]
fn input_and_closing_work_after_shrinking_to_nothing() {
    let sizes = Log::new();
    let mut harness = Harness::new(layers(sizes.of(window_size()), target().map_result(drop)));
    assert_eq!(harness.resize(Size::ZERO).screenshot().width(), 0);
    assert!(harness.resize((200.0, 200.0)).click(Left, (100.0, 100.0)).is_done());
    assert_eq!(sizes.take(), [(800.0, 600.0), (0.0, 0.0), (200.0, 200.0)].map(Size::from));

    let mut harness = Harness::new(target());
    assert!(harness.resize(Size::ZERO).feed(Event::Close).is_done());
}

#[test]
fn a_close_request_drops_the_program_unless_it_is_awaited() {
    let guarded = wait_for(close_request()).during(sleep(Duration::from_secs(1)));
    let mut harness = Harness::new(guarded.and_then(|()| target()));
    assert!(harness.advance(Duration::from_secs(1)).close().is_done());
    assert_eq!(harness.result(), None);
    assert!(!Harness::new(wait_for(close_request()).and_then(|()| target())).close().is_done());
}

#[test]
fn a_second_close_request_does_not_cut_short_what_the_first_began() {
    let mut harness = Harness::new(wait_for(async {
        close_request().await;
        sleep(Duration::from_secs(1)).await;
        "saved"
    }));
    assert_eq!(harness.close().close().advance(Duration::from_secs(1)).result(), Some(&"saved"));
}

#[test]
fn a_program_that_declines_to_close_can_be_closed_once_its_guard_has_gone() {
    let declining = close_requests().result();
    let mut harness = Harness::new(wait_for(race(declining, key('x'))).and_then(|_| target()));
    assert!(!harness.close().close().key('x').is_done());
    assert!(harness.close().is_done());
}

#[test]
fn virtual_frames_do_not_depend_on_how_time_is_divided() {
    let (whole, parts) = (Log::new(), Log::new());
    Harness::new(whole.of(elapsed())).advance(Duration::from_secs(1));
    let mut harness = Harness::new(parts.of(elapsed()));
    (0..200).for_each(|_| _ = harness.advance(Duration::from_millis(5)));
    let times = whole.take();
    assert_eq!((times.len(), times[60]), (61, Duration::from_secs(1)));
    assert_eq!(parts.take(), times);
}

#[test]
fn a_click_is_aimed_at_the_picture_that_timers_have_left() {
    let second = Duration::from_secs(1);
    let mut router = Router::new(wait_for(sleep(second)).and_then(|()| target()), (200., 200.), 1.);
    router.feed(2 * second, Event::Press(Left, Point::new(100.0, 100.0))).unwrap();
    assert_eq!(router.result(), Some(&Point::ZERO));
}

#[test]
fn all_of_time_can_pass() {
    assert!(Harness::new(wait_for(sleep(Duration::from_secs(9)))).advance(Duration::MAX).is_done());
    assert!(!Harness::new(target()).advance(Duration::MAX).is_done());
}

#[test]
fn a_pane_has_the_focus_only_while_its_window_does_too() {
    let (log, is_focused) = (Log::new(), Var::new(false));
    let mut harness = Harness::new(in_pane(&Var::default(), &is_focused, log.of(window_focused())));
    assert_eq!(log.take(), [false]);
    is_focused.set(true);
    harness.feed(Event::Focus(false));
    assert_eq!(log.take(), [true, false]);
}

/// Ready once another thread has slept for `time` and woken it.
async fn slow_io(time: Duration) {
    let (is_ready, mut is_started) = (Arc::new(AtomicBool::new(false)), false);
    poll_fn(|cx| {
        if !mem::replace(&mut is_started, true) {
            let (is_ready, waker) = (is_ready.clone(), cx.waker().clone());
            thread::spawn(move || {
                thread::sleep(time);
                is_ready.store(true, Ordering::SeqCst);
                waker.wake();
            });
        }
        if is_ready.load(Ordering::SeqCst) { Poll::Ready(()) } else { Poll::Pending }
    })
    .await;
}

#[test]
fn waiting_for_io_follows_a_chain_of_it_and_lets_no_virtual_time_pass() {
    let read = || slow_io(Duration::from_millis(20));
    let shared = wait_for(read()).and_then(move |()| wait_for(read())).and_then(|()| target());
    let mut harness = Harness::new(shared.map_result(drop).share());
    assert!(!harness.wait_for_io(Duration::from_secs(60)).picture().is_empty());
    assert_eq!(harness.now(), Duration::ZERO);
}

#[test]
#[should_panic = "I/O is still under way in\nprogram"]
fn waiting_for_io_gives_up_at_its_limit() {
    Harness::new(wait_for(slow_io(Duration::from_secs(600)))).wait_for_io(Duration::from_millis(5));
}
