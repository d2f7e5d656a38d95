//! Balls in a box. Click to add one; Space pauses, and the up and down arrows change the speed.

mod program;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    Window::new("Bounce").dev_tools().run(program::balls_in_a_box)
}
