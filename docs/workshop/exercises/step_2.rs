//! Step 2: a double click.

use meanwhile::prelude::*;
use workshop::given::*;

/// Waits for two presses of `button` that are less than `DOUBLE_CLICK` apart.
pub async fn double_click(button: Button) {
    // EXERCISE: any two presses count here, however slow. Accept only quick ones.
    press(button).await;
    press(button).await;
}

/// A right double click deletes the box, and a left one brings it back.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        loop {
            out.emit(paint(SAMPLE, PALETTE[0])).await;
            double_click(Right).await;
            out.emit(Picture::empty()).await;
            double_click(Left).await;
        }
    })
}
