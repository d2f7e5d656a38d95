//! The animations of section 3 of *Functional Reactive Animation*, side by side.

mod gallery;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    Window::new("Motion").size((800.0, 630.0)).dev_tools().run(gallery::gallery)
}
