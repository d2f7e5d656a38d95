//! Step 7: any number of boxes.

use meanwhile::prelude::*;
use workshop::solutions::step_6::one_box;

/// Every box that has been drawn and not deleted, with the newest on top.
pub fn program() -> Sig<Picture> {
    // EXERCISE: this list gets one box and no more. Start another whenever one has appeared.
    let new_boxes = emit(one_box());
    dyn_list(new_boxes).stacked()
}
