//! Every bounce is found ahead, to the nanosecond, so the paths are the same at any speed.

use meanwhile::prelude::*;

const BOX: Rect = Rect::new(20.0, 50.0, 780.0, 580.0);
const RADIUS: f64 = 18.0;
const GRAVITY: f64 = 900.0;
const DRAG: f64 = 0.4;
const RESTITUTION: f64 = 0.8;
const PALETTE: [Color; 4] =
    [colors::TOMATO, colors::GOLD, colors::MEDIUM_SEA_GREEN, colors::DODGER_BLUE];

pub(crate) fn balls_in_a_box() -> Sig<Picture> {
    let speed = speed().share();
    let balls = Sig::new(async |out| {
        let mut place = Point::new(120.0, 100.0);
        for color in PALETTE.into_iter().cycle() {
            out.emit(ball(place, color)).await;
            place = press(Left).await;
        }
    });
    let scene = combine((dyn_list(balls).stacked().at_speed(&speed), speed.map(backdrop)));
    scene.map(|(balls, backdrop)| balls.over(backdrop))
}

fn speed() -> Sig<f64> {
    let controls = key_presses().scan((1.0_f64, false), |(speed, paused), press| match press.key {
        Key::Space if !press.is_repeat => (speed, !paused),
        Key::ArrowUp => ((speed * 2.0).min(16.0), paused),
        Key::ArrowDown => ((speed / 2.0).max(1.0 / 16.0), paused),
        _ => (speed, paused),
    });
    controls.map(|(speed, paused)| if paused { 0.0 } else { speed }).dedup()
}

fn backdrop(speed: f64) -> Picture {
    let help = format!("Click: new ball    Space: pause    Up, Down: speed ({speed}×)");
    let help = Picture::text(help, TextStyle::new(14.0).color(colors::DIM_GRAY));
    help.translate((20.0, 16.0)).over(Picture::fill(BOX, colors::WHITE_SMOKE))
}

/// Thrown from `place` towards the far side.
fn ball(place: Point, color: Color) -> Animation {
    let room = BOX.inset(-RADIUS);
    let x = bounce((room.x0, room.x1), (place.x, 2.0 * (room.center().x - place.x)), 0.0, DRAG);
    let y = bounce((room.y0, room.y1), (place.y, 0.0), GRAVITY, 0.0);
    Picture::fill(Circle::new(Point::ZERO, RADIUS), color).moved(vector(x, y))
}

/// Motion along one axis between two walls, from a position and a velocity.
fn bounce((low, high): (f64, f64), start: (f64, f64), gravity: f64, drag: f64) -> Behavior<f64> {
    phases(async move |out| {
        let (mut position, mut velocity) = start;
        loop {
            let (x, v) = accelerate(position.clamp(low, high), velocity, |_, v| gravity - drag * v);
            let collision = when((x.le(low) & v.lt(0.0)) | (x.ge(high) & v.gt(0.0)));
            let rebound = pair(&x, -RESTITUTION * v).at(collision);
            out.emit(x).await;
            (position, velocity) = rebound.await;
        }
    })
}
