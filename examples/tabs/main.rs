//! The boxes program in tabs. Duplicating a tab forks the running program, which knows nothing of it.

#[path = "../boxes/program.rs"]
mod boxes;
mod program;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    Window::new("Tabs").dev_tools().run(|| program::tabs(boxes::boxes))
}
