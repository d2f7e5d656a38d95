//! Step 2: a double click.

use meanwhile::prelude::*;
use workshop::given::*;

/// Waits for two presses of `button` that are less than `DOUBLE_CLICK` apart.
pub async fn double_click(button: Button) {
    loop {
        press(button).await;
        if before(press(button), sleep(DOUBLE_CLICK)).await {
            return;
        }
    }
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
