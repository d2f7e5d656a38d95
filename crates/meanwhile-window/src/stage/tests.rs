//! Windows that the GPU is slow to report on, or that the host is slow to draw.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::hosting::Budget;
use meanwhile_core::{Sig, always, frame, repeat};
use meanwhile_input::open_window;
use meanwhile_picture::Picture;

use super::*;

const MAIN: WindowId = WindowId::MAIN;

fn stage(program: Sig<Picture>, outcome: Outcome) -> Stage {
    let start = Instant::now();
    Stage {
        router: Router::new(program, Size::new(64.0, 64.0), 1.0),
        screens: vec![Screen::new(MAIN, Surface::Fake(outcome))],
        renderer: RendererChoice::Gpu,
        background: Color::WHITE,
        scheduler: Scheduler::new(move || start.elapsed(), Budget::default()),
        pastes: Pastes::new(),
        bell: Bell::new(|| {}),
        start,
        pace: Pace::new(start),
        replay: None,
    }
}

/// It has nothing left to do but to hear of its frame.
fn unconfirmed() -> Stage {
    let mut stage = stage(always(Picture::empty()), Outcome::Unconfirmed);
    assert!(matches!(stage.turn().unwrap(), Plan::Draw(_)));
    stage.draw(MAIN, || {}).unwrap();
    stage
}

fn report(stage: &mut Stage, outcome: Outcome) -> Plan {
    stage.screens[0].surface = Surface::Fake(outcome);
    stage.turn().unwrap()
}

#[test]
fn the_host_wakes_once_a_frame_until_the_report_is_in() {
    let mut stage = unconfirmed();
    for _ in 0..3 {
        let (before, period) = (Instant::now(), stage.pace.period());
        let Plan::Wait(Some(until)) = report(&mut stage, Outcome::Unconfirmed) else {
            panic!("the host is to wait, but not for ever");
        };
        assert!((before + period..=Instant::now() + period).contains(&until));
    }
    assert!(matches!(report(&mut stage, Outcome::Shown), Plan::Wait(None)));
}

#[test]
fn a_frame_that_overflowed_is_drawn_again_with_no_event() {
    let mut stage = unconfirmed();
    report(&mut stage, Outcome::Unconfirmed);
    assert!(!stage.needs_drawing(MAIN));
    assert!(matches!(report(&mut stage, Outcome::Busy), Plan::Draw(_) | Plan::Wait(Some(_))));
    report(&mut stage, Outcome::Shown);
    assert!(stage.needs_drawing(MAIN));
    stage.draw(MAIN, || {}).unwrap();
    assert!(matches!(stage.turn().unwrap(), Plan::Wait(None)));
}

#[test]
fn frames_go_on_while_any_window_is_drawn_and_the_host_sleeps_while_none_is() {
    let frames = Rc::new(Cell::new(0));
    let count = frames.clone();
    let animation =
        repeat(frame).map(move |_| count.set(count.get() + 1)).map(|()| Picture::empty());
    let program = always(Picture::empty()).until(open_window("Second", (9.0, 9.0), animation));
    let mut stage = stage(program.map_result(drop), Outcome::Shown);
    stage.turn().unwrap();
    let second = stage.wanted().unwrap().id;
    stage.screens.push(Screen::new(second, Surface::Fake(Outcome::Shown)));

    let mut now = Instant::now();
    for (shown, withheld) in [(second, MAIN), (MAIN, second), (second, MAIN)] {
        stage.draw(withheld, || {}).unwrap();
        stage.draw(shown, || {}).unwrap();
        now = now.max(stage.pace.next_frame());
        assert!(
            matches!(stage.plan(now), Plan::Draw(Some(at)) if at == now + LONGEST_WAIT_TO_DRAW)
        );
        stage.draw(shown, || {}).unwrap();
        now += LONGEST_WAIT_TO_DRAW;
        stage.plan(now);
        let before = frames.get();
        for _ in 0..3 {
            assert!(stage.needs_drawing(shown));
            stage.draw(shown, || {}).unwrap();
        }
        assert_eq!(frames.get(), before + 3);
    }
    now = now.max(stage.pace.next_frame());
    stage.plan(now);
    assert!(matches!(stage.plan(now + LONGEST_WAIT_TO_DRAW), Plan::Draw(None)));
}
