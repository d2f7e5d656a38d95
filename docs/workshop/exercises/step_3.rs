//! Step 3: a signal with a result.

use meanwhile::prelude::*;
use workshop::given::*;

/// Shows one colour after another, and ends with the one that is chosen.
pub fn cycle_color() -> Sig<Color, Color> {
    Sig::new(async |out| {
        loop {
            for color in PALETTE {
                out.emit(color).await;
                // EXERCISE: if a right press comes first, return the colour that is on show.
                race(press(Middle), key(Key::Space)).await;
            }
        }
    })
}

/// A swatch shows the colours, and then a box has the chosen one.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        let chosen = out.run(cycle_color().map(|color| paint(SWATCH, color))).await;
        out.run(always(paint(SAMPLE, chosen))).await;
    })
}
