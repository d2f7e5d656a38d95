use std::time::Duration;

use meanwhile_input::Button::{Left, Right};
use meanwhile_input::{Event, Harness, InRegion, clicks, drag, drags};
use meanwhile_picture::{Point, Rect, Vec2};

use crate::log::Log;

#[test]
fn a_click_may_stray_by_four_pixels_of_the_window_at_any_zoom() {
    for zoom in [0.125, 1.0, 128.0] {
        let log = Log::new();
        let region = log.of(clicks(Left)).in_region(Rect::new(0.0, 0.0, 900.0, 900.0));
        let mut harness = Harness::new(region.map(move |picture| picture.scale(zoom)));
        harness.drag(Left, (10.0, 8.0), (14.0, 8.0)).drag(Left, (20.0, 8.0), (24.5, 8.0));
        assert_eq!(log.take(), [Point::new(10.0 / zoom, 8.0 / zoom)]);
    }
}

#[test]
fn a_drag_that_returns_a_lost_focus_and_a_lost_release_are_no_clicks() {
    let (log, at) = (Log::new(), Point::new(10.0, 10.0));
    let mut harness = Harness::new(log.of(clicks(Left)));
    harness.move_to(at).press(Left).move_to((50.0, 10.0)).move_to(at).release(Left);
    harness.press(Left).feed(Event::Focus(false)).release(Left).feed(Event::Focus(true));
    harness.press(Left).press(Left).click(Right, at);
    assert!(log.take().is_empty());
    harness.release(Left);
    assert_eq!(log.take(), [at]);
}

#[test]
fn the_steps_of_a_drag_add_up_to_its_offset_even_if_the_release_moves() {
    let log = Log::new();
    let mut harness = Harness::new(log.of(drags(Left).map(|drag| (drag.step.x, drag.offset().x))));
    harness.move_to((10.0, 0.0)).press(Left).move_to((13.0, 0.0));
    harness.feed(Event::Release(Left, Point::new(20.0, 0.0))).move_to((90.0, 0.0)).press(Left);
    assert_eq!(log.take(), [(0.0, 0.0), (3.0, 3.0), (7.0, 10.0), (0.0, 10.0), (0.0, 0.0)]);
}

#[test]
fn a_drag_ends_where_the_button_goes_up() {
    let mut harness = Harness::new(drag(Left).map(|_| Default::default()));
    harness.move_to((10.0, 0.0)).press(Left).feed(Event::Release(Left, Point::new(20.0, 5.0)));
    assert_eq!(harness.result().unwrap().offset(), Vec2::new(10.0, 5.0));
}

#[test]
fn a_drag_ends_with_the_speed_of_its_last_tenth_of_a_second() {
    let velocity_after = |rest| {
        let mut harness = Harness::new(drag(Left).map(|_| Default::default()));
        harness.move_to((0.0, 0.0)).press(Left).advance(Duration::from_secs(1));
        for step in 1..=20 {
            harness.advance(Duration::from_millis(10)).move_to((f64::from(5 * step), 0.0));
        }
        let last = *harness.advance(Duration::from_millis(rest)).release(Left).result().unwrap();
        assert!(last.is_released);
        last.velocity.x.round()
    };
    assert_eq!([0, 50, 100].map(velocity_after), [500.0, 250.0, 0.0]);
}
