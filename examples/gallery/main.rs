//! Curves, textures and transformations that are functions, and so stay sharp at any zoom.
//!
//! `gallery FILE.svg` writes them to that file instead of showing them.

mod camera;
mod figures;
mod treemap;

use std::{env, fs, io};

use meanwhile::prelude::*;

const CAPTION: TextStyle = TextStyle::new(14.0).color(colors::DIM_GRAY);
const PAGE: Rect = Rect::new(0.0, 0.0, 800.0, 600.0);

fn main() -> meanwhile::Result<()> {
    let framed = figures::figures()?.into_iter().zip(0..).map(|((name, figure), place)| {
        let center = (100.0 + 200.0 * f64::from(place % 4), 160.0 + 250.0 * f64::from(place / 4));
        Picture::text(name, CAPTION)
            .center_at((0.0, 110.0))
            .over(figure.scale(95.0))
            .translate(center)
    });
    let page = Picture::stack(framed);
    if let Some(file) = env::args_os().nth(1) {
        let refusal = |cause| io::Error::other(format!("cannot write {}: {cause}", file.display()));
        return Ok(fs::write(&file, page.to_svg(PAGE, 2.0)?).map_err(refusal)?);
    }
    Window::new("Gallery").dev_tools().run(move || explore(page.clone()))
}

fn explore(page: Picture) -> Sig<Picture> {
    let help = Picture::text("Drag: pan    Wheel: zoom", CAPTION).translate((20.0, 16.0));
    camera::camera().map(move |view| page.clone().transform(view).under(&help))
}
