//! Panning and zooming.

use meanwhile::prelude::*;

/// Scrolling this many pixels changes the zoom by a factor of e.
const SCROLL: f64 = 150.0;

/// The time in which a zoom does all but 1/e of what it has left to do, in seconds.
const EASE: f64 = 0.06;

pub(crate) fn camera() -> Sig<Affine> {
    let pans = drags(Left).map(|drag| Affine::translate(drag.step));
    let steps = pans.merge(zooms()).map_result(drop);
    steps.scan(Affine::IDENTITY, |view, step| {
        let next = step * view;
        if (0.1..1e9).contains(&next.spectral_norm()) { next } else { view }
    })
}

/// Spreads each turn of the wheel over the frames that follow, and then asks for no more.
fn zooms() -> Sig<Affine> {
    Sig::new(async |out| {
        let (mut center, mut left) = (Point::ZERO, 0.0f64);
        loop {
            let tick = async move { if left.abs() < 1e-3 { never().await } else { frame().await } };
            match race(wheel(), tick).await {
                Winner::Left(turn) | Winner::Tie(turn, _) => {
                    (center, left) = (turn.position, left - turn.delta.y / SCROLL);
                }
                Winner::Right(time) => {
                    let step = left * (1.0 - (-time.as_secs_f64() / EASE).exp());
                    left -= step;
                    out.emit(Affine::scale_about(step.exp(), center)).await;
                }
            }
        }
    })
}
