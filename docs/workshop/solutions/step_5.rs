//! Step 5: two things at once.

use meanwhile::prelude::*;
use workshop::given::*;
use workshop::solutions::step_3::cycle_color;

/// Swings `rect` from side to side, for ever.
fn wiggle(rect: Rect) -> Sig<Rect> {
    elapsed().map(move |time| rect + Vec2::new((time.as_secs_f64() * 5.0).sin() * 15.0, 0.0))
}

/// Shows a box that wiggles while its colour is chosen, and ends with that colour.
pub fn choose_color(rect: Rect) -> Sig<Picture, Color> {
    Sig::new(async move |out| {
        let looks = wiggle(rect).zip(cycle_color());
        let (_, chosen) = out.run(looks.map(|(rect, color)| paint(rect, color))).await;
        chosen.result().await
    })
}

/// The box stands still once it has its colour.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        let chosen = out.run(choose_color(SAMPLE)).await;
        out.run(always(paint(SAMPLE, chosen))).await;
    })
}
