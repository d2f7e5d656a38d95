//! Step 4: dragging.

use meanwhile::prelude::*;
use workshop::given::*;

/// Shows the rectangle that is being dragged out, and ends with its last shape.
pub fn drag_rect() -> Sig<Rect, Rect> {
    Sig::new(async |out| {
        let start = press(Left).await;
        let rect_to = move |end| Rect::from_points(start, end);
        let (_, end) = out.run(pointer().map(rect_to).until(release(Left))).await;
        rect_to(end.await)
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
