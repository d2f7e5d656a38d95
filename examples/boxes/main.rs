//! Draw, colour and delete boxes. With no display, it films a scripted drawing instead.

mod film;
mod program;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    match Window::new("Boxes").dev_tools().run(program::boxes) {
        Err(meanwhile::Error::NoDisplay(_)) => film::shoot(program::boxes()),
        outcome => outcome,
    }
}
