//! Step 4: dragging.

use meanwhile::prelude::*;
use workshop::given::*;

/// Shows the rectangle that is being dragged out, and ends with its last shape.
pub fn drag_rect() -> Sig<Rect, Rect> {
    Sig::new(async |out| {
        let start = press(Left).await;
        let rect_to = move |end| Rect::from_points(start, end);
        // EXERCISE: this rectangle stays empty. Make it follow the pointer until the release.
        out.emit(rect_to(start)).await;
        rect_to(release(Left).await)
    })
}

/// A box is red while it is dragged out, and yellow afterwards.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        loop {
            let rect = out.run(drag_rect().map(|rect| paint(rect, PALETTE[0]))).await;
            out.emit(paint(rect, PALETTE[1])).await;
        }
    })
}
