//! Each animation has a pane of its own, with the origin in the middle, and sees only its input.

use std::f64::consts::PI;

use meanwhile::motion::rgb;
use meanwhile::prelude::*;

const PANE: Rect = Rect::new(-128.0, -100.0, 128.0, 100.0);
const RADIUS: f64 = 14.0;

pub(crate) fn gallery() -> Sig<Picture> {
    let panes = [
        ("A pulse, and the same in orbit", orbiting_ball().above(pulsing_ball())),
        ("Colour as a formula", disc().scale(4.0).recolored(shifting_color())),
        ("Click: swap colours", disc().scale(4.0).recolored(swap(colors::RED, colors::BLUE))),
        ("Follow the pointer", disc().moved_to(mouse())),
        ("Follow it by rate", disc().moved_to(solve(Point::ZERO, |here| mouse() - here))),
        ("Follow it by spring", disc().moved_to(on_a_spring())),
        ("Hold left or right: shrink or grow", disc().scaled(2.0 + integral(sign()))),
        ("The same, exponentially", disc().scaled(solve(2.0, |size| sign() * size))),
        ("Bounce", bouncing_ball()),
    ];
    let panes = panes.into_iter().enumerate().map(|(index, (title, animation))| {
        let place =
            Vec2::new((index % 3) as f64 * 264.0 + 136.0, (index / 3) as f64 * 207.0 + 108.0);
        pane(title, animation).map(move |pane| pane.translate(place))
    });
    dyn_list(Sig::from_iter(panes)).stacked()
}

fn pane(title: &str, animation: Animation) -> Sig<Picture> {
    let title = Picture::text(title, TextStyle::new(13.0).color(colors::DIM_GRAY));
    let paper = Picture::fill(PANE.to_rounded_rect(8.0), colors::WHITE_SMOKE);
    let ground = title.translate((PANE.x0 + 10.0, PANE.y0 + 8.0)).over(paper);
    animation.above(ground).play().map(|picture| picture.clip(PANE)).in_region(PANE)
}

fn disc() -> Picture {
    Picture::fill(Circle::new(Point::ZERO, RADIUS), colors::STEEL_BLUE)
}

fn pulsing_ball() -> Animation {
    let wiggle = (time() * PI).sin();
    disc().recolored(colors::RED).scaled(((wiggle + 1.0) / 2.0).lerp(1.5, 3.0))
}

fn orbiting_ball() -> Animation {
    pulsing_ball().scaled(0.25).moved(polar(62.0, time()))
}

fn shifting_color() -> Behavior<Color> {
    rgb(time().cos().abs(), (2.0 * time()).sin().abs(), 0.5)
}

fn swap(now: Color, next: Color) -> Behavior<Color> {
    constant(now).until(move || async move {
        press(Left).await;
        swap(next, now)
    })
}

fn mouse() -> Behavior<Point> {
    hold(Point::ZERO, pointer)
}

fn on_a_spring() -> Behavior<Point> {
    accelerate(Point::ZERO, Vec2::ZERO, |here, velocity| (mouse() - here) - 0.5 * velocity).0
}

/// -1 while the left button is down, 1 while the right one is, and otherwise 0.
fn sign() -> Behavior<f64> {
    phases(async |out| {
        loop {
            let is_left = before(press(Left), press(Right)).await;
            out.emit(constant(if is_left { -1.0 } else { 1.0 })).await;
            release(if is_left { Left } else { Right }).await;
            out.emit(constant(0.0)).await;
        }
    })
}

fn bouncing_ball() -> Animation {
    let x = bounce(PANE.x1 - RADIUS, (-100.0, 160.0), 0.0);
    let y = bounce(PANE.y1 - RADIUS, (-60.0, 0.0), 200.0);
    disc().recolored(colors::GREEN).moved(vector(x, y))
}

/// Motion along one axis between walls at `-wall` and `wall`, from a position and a velocity.
fn bounce(wall: f64, (start, speed): (f64, f64), gravity: f64) -> Behavior<f64> {
    let v = speed + integral(gravity);
    let y = start + integral(&v);
    y.clone().until(move || {
        let collision = when((y.le(-wall) & v.le(0.0)) | (y.ge(wall) & v.ge(0.0)));
        let rebound = pair(y.clamp(-wall, wall), -0.8 * &v).at(collision);
        rebound.map(move |rebound| bounce(wall, rebound, gravity))
    })
}
