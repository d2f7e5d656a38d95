//! Step 7: any number of boxes.

use meanwhile::prelude::*;
use workshop::solutions::step_6::one_box;

/// Every box that has been drawn and not deleted, with the newest on top.
pub fn program() -> Sig<Picture> {
    dyn_list(spawn(one_box)).stacked()
}
