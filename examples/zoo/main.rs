//! Three ways to switch a counter off and on again: restart it, resume it, or let it catch up.

mod program;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    Window::new("Zoo").size((600.0, 320.0)).dev_tools().run(program::zoo)
}
