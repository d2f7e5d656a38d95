//! A lens that follows the pointer over text, an image and the boxes program, which works on
//! beneath it and knows nothing of it.
//!
//! `lens FILE` shows that PNG or JPEG in place of the fractal.

mod glass;
mod page;
#[path = "../boxes/program.rs"]
mod program;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    let image = std::env::args_os().nth(1).map_or_else(page::fractal, Image::load)?;
    let page = page::page(image);
    Window::new("Lens").dev_tools().run(move || magnified(page.clone()))
}

fn magnified(page: Picture) -> Sig<Picture> {
    combine((program::boxes(), glass::lens()))
        .map(move |(boxes, lens)| boxes.over(&page).warp(lens))
}
