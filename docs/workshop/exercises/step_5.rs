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
        // EXERCISE: this wiggles for a second, and only then offers colours. Do both at once.
        let wiggling = wiggle(rect).map(|rect| paint(rect, PALETTE[0]));
        out.run(wiggling.until(sleep(Duration::from_secs(1)))).await;
        out.run(cycle_color().map(move |color| paint(rect, color))).await
    })
}

/// The box stands still once it has its colour.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        let chosen = out.run(choose_color(SAMPLE)).await;
        out.run(always(paint(SAMPLE, chosen))).await;
    })
}
