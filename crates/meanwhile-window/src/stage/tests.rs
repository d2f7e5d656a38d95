//! An idle program, whose last frame the GPU is slow to report on.

use meanwhile_core::always;
use meanwhile_core::hosting::Budget;
use meanwhile_picture::Picture;

use super::*;

const MAIN: WindowId = WindowId::MAIN;

/// It has nothing left to do but to hear of its frame.
fn unconfirmed() -> Stage {
    let start = Instant::now();
    let mut stage = Stage {
        router: Router::new(always(Picture::empty()), Size::new(64.0, 64.0), 1.0),
        screens: vec![Screen::new(MAIN, Surface::Fake(Outcome::Unconfirmed))],
        renderer: RendererChoice::Gpu,
        background: Color::WHITE,
        scheduler: Scheduler::new(move || start.elapsed(), Budget::default()),
        bell: Bell::new(|| {}),
        start,
        pace: Pace::new(start),
        replay: None,
    };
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
