//! Step 1: one click, and then another.

use meanwhile::prelude::*;
use workshop::given::*;

/// One press marks a corner, and the next makes a box. Then it starts again.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        loop {
            let corner = press(Left).await;
            out.emit(dot(corner)).await;
            // EXERCISE: wait for another press, and show a box between the two places.
        }
    })
}
