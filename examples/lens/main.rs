//! A lens that follows the pointer over text, an image and the boxes program, which works on
//! beneath it and knows nothing of it.
//!
//! `lens FILE` shows that PNG or JPEG in place of the fractal.

mod glass;
mod page;
#[path = "../boxes/program.rs"]
mod program;

use meanwhile::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let image = std::env::args_os().nth(1).map_or_else(page::fractal, Image::load);
    let page = page::page(image.map_err(|error| error.to_string())?);
    let scene = program::boxes().map(move |boxes| boxes.over(page.clone()));
    let pictures = scene.zip(glass::lens()).map(|(scene, lens)| scene.warp(lens));
    Ok(Window::new("Lens").dev_tools().run(pictures)?)
}
