use std::time::Duration;

use meanwhile_core::{Driver, Sig, always, both, repeat, sleep, wait_for};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::{Event, Harness, InRegion, Router, hovered, pointer, press, release, wheel};
use meanwhile_picture::{Picture, Point, Rect, Vec2};

use crate::log::{Log, layers};

const SQUARE: Rect = Rect::new(0.0, 0.0, 100.0, 100.0);

fn presses(name: &'static str) -> Sig<(&'static str, f64, f64)> {
    repeat(|| press(Left)).map(move |at| (name, at.x, at.y))
}

fn moved(program: Sig<Picture>, x: f64) -> Sig<Picture> {
    program.map(move |picture| picture.translate((x, 0.0)))
}

#[test]
fn a_press_reaches_the_top_region_and_those_around_it_but_none_beneath() {
    let log = Log::new();
    let region = |name| log.of(presses(name)).in_region(SQUARE);
    let inside = moved(layers(region("beneath"), region("top")), 10.0);
    let pane = layers(log.of(presses("pane")), inside).in_region(SQUARE);
    let zoomed = pane.map(|picture| picture.scale(2.0));
    let mut harness = Harness::new(layers(log.of(presses("window")), zoomed));

    harness.click(Left, (60.0, 40.0)).click(Right, (60.0, 40.0));
    assert_eq!(log.take(), [("window", 60.0, 40.0), ("pane", 30.0, 20.0), ("top", 20.0, 20.0)]);
    harness.click(Left, (500.0, 40.0));
    assert_eq!(log.take(), [("window", 500.0, 40.0)]);
}

#[test]
fn a_region_and_the_window_see_a_press_in_one_instant() {
    let pressed = always(Picture::empty()).until(press(Left)).in_region(SQUARE);
    let mut harness = Harness::new(pressed.until(press(Left)));
    let (inner, outer) = harness.click(Left, (5.0, 5.0)).result().unwrap();
    assert!(inner.is_done() && outer.is_done());
}

#[test]
fn a_drag_stays_with_the_view_where_it_began() {
    let (log, other) = (Log::new(), Log::new());
    let dragged = log.of(pointer().merge(repeat(|| release(Left)))).in_region(SQUARE);
    let twice = dragged.map(|view| view.clone().scale(0.5).translate((200.0, 0.0)).over(view));
    let bystander = moved(other.of(pointer()).in_region(SQUARE), 400.0);
    let mut harness = Harness::new(layers(twice, bystander));

    harness.move_to((210.0, 10.0)).press(Left).move_to((10.0, 10.0)).move_to((450.0, -10.0));
    harness.move_to((450.0, 10.0));
    assert_eq!(other.take(), []);
    harness.release(Left);
    let path = [(20.0, 20.0), (-380.0, 20.0), (500.0, -20.0), (500.0, 20.0), (500.0, 20.0)];
    assert_eq!(log.take(), path.map(Point::from));
    assert_eq!(other.take(), [Point::new(50.0, 10.0)]);
}

#[test]
fn the_capture_lasts_until_the_last_button_is_up() {
    let log = Log::new();
    let mut harness = Harness::new(log.of(repeat(|| release(Right))).in_region(SQUARE));
    harness.move_to((5.0, 5.0)).press(Left).move_to((300.0, 5.0)).press(Right).release(Left);
    harness.release(Right).click(Right, (300.0, 6.0));
    assert_eq!(log.take(), [Point::new(300.0, 5.0)]);
}

#[test]
fn a_click_with_no_move_before_it_has_a_position() {
    let place = Point::new(7.0, 8.0);
    let mut harness = Harness::new(wait_for(pointer().at(press(Left))));
    assert_eq!(harness.feed(Event::Press(Left, place)).result(), Some(&Some(place)));
}

#[test]
fn a_region_that_appears_under_a_still_pointer_knows_where_it_is() {
    let (log, second) = (Log::new(), Duration::from_secs(1));
    let late = moved(log.of(pointer()).in_region(SQUARE), 10.0);
    let mut harness = Harness::new(wait_for(sleep(second)).and_then(|()| late));
    harness.move_to((15.0, 5.0)).advance(second);
    assert_eq!(log.take(), [Point::new(5.0, 5.0)]);
}

#[test]
fn hovering_follows_the_pointer_also_during_a_drag() {
    let log = Log::new();
    let mut harness = Harness::new(log.of(hovered()).in_region(SQUARE));
    harness.move_to((5.0, 5.0)).move_to((6.0, 5.0)).press(Left).move_to((200.0, 5.0));
    harness.move_to((5.0, 5.0)).release(Left).feed(Event::PointerLeave);
    assert_eq!(log.take(), [false, true, false, true, false]);
    harness.move_to((200.0, 5.0)).press(Left).move_to((5.0, 5.0));
    assert!(log.take().is_empty());
}

#[test]
fn a_region_that_flees_from_the_pointer_does_not_hang() {
    let shy = hovered().map(|_| Picture::empty()).in_region(SQUARE);
    let mut forms = 0;
    let fleeing = shy.map(move |picture| {
        forms += 1;
        if forms % 2 == 0 { Picture::empty() } else { picture }
    });
    let second = Duration::from_secs(1);
    assert_eq!(Harness::new(fleeing).move_to((5.0, 5.0)).advance(second).now(), second);
}

#[test]
fn a_region_can_end_in_the_middle_of_its_drag() {
    let brief = always(Picture::empty()).until(press(Left)).in_region(SQUARE).map_result(drop);
    let mut harness = Harness::new(brief.and_then(|()| wait_for(release(Left))));
    assert_eq!(harness.drag(Left, (5.0, 5.0), (9.0, 9.0)).result(), Some(&Point::new(9.0, 9.0)));
}

#[test]
fn two_clicks_within_one_frame_are_two_clicks() {
    let log = Log::new();
    let clicks = repeat(|| both(press(Left), release(Left))).map(drop);
    let mut router = Router::new(log.of(clicks), (10.0, 10.0), 1.0);
    for event in [Event::Press, Event::Release, Event::Press, Event::Release] {
        router.feed(Duration::ZERO, event(Left, Point::ZERO)).unwrap();
    }
    assert_eq!(log.take().len(), 2);
}

#[test]
fn presses_and_releases_alternate_whatever_the_host_reports() {
    let log = Log::new();
    let (downs, ups) = (repeat(|| press(Left)), repeat(|| release(Left)));
    let mut harness = Harness::new(log.of(downs.map(|_| "down").merge(ups.map(|_| "up"))));
    harness.release(Left).press(Left).press(Left).release(Left).release(Left);
    assert_eq!(log.take(), ["down", "up", "down", "up"]);
}

#[test]
fn the_wheel_has_a_local_position_and_an_unscaled_distance() {
    let log = Log::new();
    let pane = log.of(repeat(wheel).map(|scroll| (scroll.position, scroll.delta)));
    let mut harness = Harness::new(pane.in_region(SQUARE).map(|picture| picture.scale(2.0)));
    harness.move_to((20.0, 20.0)).wheel((0.0, 40.0)).move_to((300.0, 20.0)).wheel((0.0, 40.0));
    assert_eq!(log.take(), [(Point::new(10.0, 10.0), Vec2::new(0.0, 40.0))]);
}

#[test]
#[should_panic(expected = "input was awaited outside a window")]
fn input_outside_a_window_says_so() {
    Driver::react(press(Left));
}
