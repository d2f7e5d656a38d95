//! Step 6: the life of a box.

use meanwhile::prelude::*;
use workshop::given::*;
use workshop::solutions::step_2::double_click;
use workshop::solutions::step_4::drag_rect;
use workshop::solutions::step_5::choose_color;

/// A box is dragged out, has its colour chosen, and waits to be deleted.
pub fn one_box() -> Sig<Picture> {
    Sig::new(async |out| {
        let rect = out.run(drag_rect().map(|rect| paint(rect, PALETTE[0]))).await;
        if rect.is_zero_area() {
            return;
        }
        let color = out.run(choose_color(rect)).await;
        let fixed = always(paint(rect, color)).until(double_click(Right));
        out.run(fixed.in_region(rect)).await;
    })
}

/// One box after another.
pub fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        loop {
            out.run(one_box()).await;
            out.emit(Picture::empty()).await;
        }
    })
}
