use std::task::Poll;
use std::time::Duration;

use meanwhile_core::{Sig, Var, always, elapsed, repeat, sleep, timeout, wait_for};
use meanwhile_input::Button::Left;
use meanwhile_input::*;
use meanwhile_picture::{Picture, Rect, colors};

use crate::recording::{Notes, witness};

const F12: Key = Key::Function(12);
const SECOND: Duration = Duration::from_secs(1);

fn bar(length: f64) -> Picture {
    Picture::fill(Rect::new(0.0, 0.0, length, 10.0), colors::RED)
}

fn length(harness: &mut Harness) -> usize {
    let pixels = harness.screenshot();
    (0..800).filter(|&x| pixels.get(x, 5) == Some([255, 0, 0, 255])).count()
}

/// A bar with a pixel for each click.
fn clicks() -> Sig<Picture> {
    repeat(|| press(Left)).scan(0.0, |n, _| n + 1.0).map(bar)
}

fn clicked(program: Sig<Picture>, times: usize) -> Harness {
    let mut harness = Harness::new(program);
    (0..times).for_each(|_| _ = harness.click(Left, (50.0, 50.0)).advance(SECOND));
    harness
}

/// Whether the panel has a line in the colour of its explanations.
fn explains(harness: &mut Harness) -> bool {
    let is_gold = |&[red, green, blue, _]: &[u8; 4]| red > 200 && green > 160 && blue < 60;
    harness.screenshot().premultiplied().iter().any(is_gold)
}

#[test]
fn until_it_is_used_the_program_sees_and_shows_the_same() {
    let run = |wrap: fn(Notes) -> Sig<Picture>| {
        let notes = Notes::default();
        let mut harness = Harness::new(wrap(notes.clone()));
        harness.set_clipboard("x").type_text("v\n").key(Key::ArrowLeft).key(Key::Escape);
        harness.drag(Left, (20.0, 575.0), (300.0, 575.0)).advance(SECOND / 10).feed(Event::Close);
        (notes.take(), harness.windows().count())
    };
    assert_eq!(run(|notes| time_travel(move || witness(&notes))), run(|notes| witness(&notes)));

    let (mut plain, mut wrapped) = (clicked(clicks(), 3), clicked(time_travel(clicks), 3));
    assert!(plain.screenshot() == wrapped.screenshot());
    let requests = wrapped.requests();
    assert!(!requests.wants_frame() && !requests.is_ready() && requests.deadline().is_none());
    assert_eq!(requests.sources().len(), plain.requests().sources().len() + 1, "the keyboard");
}

#[test]
fn a_paused_program_stands_still_hears_nothing_and_wakes_nobody() {
    let timed = || clicks().until(sleep(5 * SECOND));
    for program in [time_travel(timed), time_travel(timed())] {
        let mut harness = clicked(program, 2);
        harness.key(F12).click(Left, (50.0, 50.0)).advance(60 * SECOND);
        assert!(!harness.requests().wants_frame() && harness.requests().deadline().is_none());
        assert_ne!(harness.color_at((5.0, 595.0)), colors::WHITE);
        assert_eq!(length(harness.key(F12)), 2);
        assert_eq!(harness.color_at((5.0, 595.0)), colors::WHITE);
        assert_eq!(harness.requests().deadline(), Some(65 * SECOND));
        assert!(harness.advance(3 * SECOND).is_done());
    }
}

#[test]
fn keys_step_through_the_past_and_go_on_from_there() {
    let mut harness = clicked(time_travel(clicks), 5);
    assert!(!explains(harness.key(F12)));
    let keys =
        [Key::ArrowLeft, Key::ArrowLeft, Key::Home, Key::ArrowLeft, Key::End, Key::ArrowLeft];
    assert_eq!(keys.map(|key| length(harness.key(key).advance(SECOND))), [4, 3, 0, 0, 5, 4]);
    assert_eq!(length(harness.key(Key::Escape)), 5);

    harness.key(F12).key(Key::Home).key(Key::ArrowRight).key(F12);
    assert_eq!(length(harness.click(Left, (9.0, 9.0))), 2);
    assert_eq!(length(harness.key(F12).key(Key::ArrowLeft).advance(SECOND)), 1);
}

#[test]
fn the_pointer_scrubs_and_works_the_buttons() {
    let mut harness = clicked(time_travel(clicks), 10);
    harness.key(F12).move_to((470.0, 575.0)).press(Left);
    assert_eq!(length(harness.advance(SECOND)), 5);
    assert_eq!(length(harness.move_to((-50.0, 100.0)).advance(SECOND)), 0);
    harness.move_to((656.0, 575.0)).release(Left).move_to((200.0, 575.0));
    assert_eq!(length(harness.advance(SECOND)), 8);
    harness.click(Left, (25.0, 575.0)).click(Left, (25.0, 575.0)).click(Left, (60.0, 575.0));
    assert_eq!(length(harness.click(Left, (100.0, 575.0))), 7);
    assert_eq!(harness.color_at((5.0, 595.0)), colors::WHITE);
}

#[test]
fn stepping_beyond_the_present_runs_one_frame() {
    let frames = || elapsed().scan(-1.0, |n, _| n + 1.0).map(bar);
    for program in [time_travel(frames), time_travel(frames())] {
        let mut harness = Harness::new(program);
        assert_eq!(length(harness.advance(SECOND).key(F12).advance(SECOND)), 60);
        assert_eq!(length(harness.key(Key::ArrowRight).advance(SECOND)), 61);
        assert_eq!(length(harness.key(Key::ArrowRight).advance(SECOND)), 62);
    }
}

#[test]
fn a_signal_says_that_it_cannot_be_rewound() {
    let mut harness = clicked(time_travel(clicks()), 3);
    assert!(explains(harness.key(F12)));
    assert_eq!(length(harness.key(Key::Home).key(Key::Enter).click(Left, (9.0, 9.0))), 4);
}

#[test]
fn unrecorded_io_is_explained_and_the_time_before_it_can_be_reached() {
    let io = || async {
        sleep(2 * SECOND + SECOND / 2).await;
        let mut kept = None;
        std::future::poll_fn(move |cx| {
            kept.replace(cx.waker().clone());
            Poll::<()>::Pending
        })
        .await
    };
    let mut harness = clicked(time_travel(move || clicks().until(io())), 6);
    assert!(explains(harness.key(F12)));
    assert_eq!(length(&mut harness), 6);
    assert_eq!(length(harness.key(Key::ArrowLeft).advance(SECOND)), 3);
    assert_eq!(length(harness.key(Key::Escape).click(Left, (9.0, 9.0))), 7);
}

#[test]
fn a_copy_learns_where_the_pointer_really_is() {
    let program = || {
        let lit = hovered().map(|is_hovered| bar(if is_hovered { 20.0 } else { 10.0 }));
        lit.in_region(Rect::new(0.0, 0.0, 100.0, 100.0))
    };
    let (inside, outside) = ((50.0, 50.0), (300.0, 300.0));

    let mut harness = Harness::new(time_travel(program));
    harness.move_to(inside).move_to(outside).key(F12).key(Key::ArrowLeft).advance(SECOND);
    assert_eq!(length(&mut harness), 20, "the past is shown as it was");
    assert_eq!(length(harness.key(Key::Enter)), 10);
    assert_eq!(length(harness.move_to(inside)), 20);

    assert_eq!(length(harness.key(F12).key(Key::Home).advance(SECOND)), 10);
    assert_eq!(length(harness.key(Key::Enter)), 20);
    assert_eq!(length(harness.move_to(outside)), 10);
}

#[test]
fn the_input_method_is_off_while_paused_and_right_afterwards() {
    let input = TextInput::new(Region::new().id(), Rect::ZERO);
    let program = move || {
        let editing = async move {
            press(Left).await;
            set_text_input(Some(input));
        };
        wait_for(editing).and_then(|()| always(bar(1.0)))
    };
    let mut harness = clicked(time_travel(program), 1);
    assert_eq!(harness.key(F12).window().text_input(), None);
    assert_eq!(
        harness.key(Key::Home).advance(SECOND).key(Key::Escape).window().text_input(),
        Some(input)
    );
    assert_eq!(harness.key(F12).key(Key::Home).key(Key::Enter).window().text_input(), None);
    assert!(harness.picture().is_empty());
}

#[test]
fn closing_while_paused_is_closing_in_the_present() {
    let saved = Var::new(None);
    let disk = saved.clone();
    let saving = move || {
        let disk = disk.clone();
        clicks().until(close_request()).map_result(move |(clicks, _)| {
            disk.set(clicks.form().map(|bar| bar.bounds().width()));
        })
    };
    let saving = move || saving().and_then(|()| wait_for(sleep(SECOND)));
    let mut harness = clicked(time_travel(saving), 3);
    assert!(!harness.key(F12).key(Key::ArrowLeft).advance(SECOND).close().is_done());
    assert_eq!((saved.get(), harness.advance(SECOND).result()), (Some(3.0), Some(&())));

    let once_guarded = || wait_for(timeout(SECOND, close_request())).and_then(|_| clicks());
    for program in [time_travel(clicks), time_travel(once_guarded)] {
        assert!(clicked(program, 3).key(F12).close().is_done());
    }
}
