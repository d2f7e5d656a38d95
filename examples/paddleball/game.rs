//! One game. It is a program of pictures, and knows nothing of buttons or views.

use meanwhile::prelude::*;

pub(crate) const COURT: Rect = Rect::new(0.0, 0.0, 360.0, 280.0);
const RADIUS: f64 = 8.0;
const PADDLE: Size = Size::new(72.0, 10.0);
const PADDLE_TOP: f64 = COURT.y1 - 24.0;

/// Ends when the ball has fallen past the paddle.
pub(crate) fn play() -> Sig<Picture> {
    let reach = |x: f64| x.clamp(PADDLE.width / 2.0, COURT.x1 - PADDLE.width / 2.0);
    let paddle = pointer().starting_with(COURT.center()).map(move |at| reach(at.x)).share();
    combine((ball(paddle.clone()), paddle, theme())).map(|(ball, x, theme)| {
        let paddle = Rect::from_origin_size((x - PADDLE.width / 2.0, PADDLE_TOP), PADDLE);
        let paddle = Picture::fill(paddle.to_rounded_rect(5.0), theme.accent);
        Picture::fill(Circle::new(ball, RADIUS), colors::TOMATO).over(paddle)
    })
}

/// Each flight is a formula of time, and the moment at which it ends is found exactly.
fn ball(paddle: Shared<f64>) -> Sig<Point> {
    Sig::new(async move |out| {
        let room = Rect { y1: PADDLE_TOP, ..COURT }.inset(-RADIUS);
        let (mut place, mut velocity) = (Point::new(60.0, 48.0), Vec2::new(120.0, 100.0));
        loop {
            let (x, y) = (place.x + velocity.x * time(), place.y + velocity.y * time());
            let side = when(if velocity.x > 0.0 { x.ge(room.x1) } else { x.le(room.x0) });
            let end = when(if velocity.y > 0.0 { y.ge(room.y1) } else { y.le(room.y0) });
            let flight = point(x, y);
            let contact = flight.at_with_result(race(side, end));
            let (wall, at) = out.run(flight.play().during(contact)).await;
            place = at;

            let is_parried = |x: f64| (x - place.x).abs() <= PADDLE.width / 2.0 + RADIUS;
            match wall {
                Winner::Left(()) => velocity.x = -velocity.x,
                _ if velocity.y < 0.0 => velocity.y = -velocity.y,
                _ if paddle.form().is_some_and(is_parried) => velocity.y *= -1.1,
                _ => break,
            }
        }
        let fall = point(place.x + velocity.x * time(), place.y + velocity.y * time());
        out.run(fall.play().during(when(fall.y().ge(COURT.y1 + RADIUS)))).await;
    })
}
