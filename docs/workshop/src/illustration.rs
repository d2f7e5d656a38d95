//! The picture at the top of a step's page: moments of its check, played through the solution.

use std::error::Error;
use std::path::Path;

use meanwhile::prelude::*;

use crate::Step;
use crate::given::WINDOW;
use crate::trial::Trial;

const SCALE: f64 = 0.4;
const MARGIN: f64 = 8.0;
const CAPTION_HEIGHT: f64 = 28.0;

pub(crate) struct Panel {
    pub(crate) caption: &'static str,
    pub(crate) picture: Picture,
    pub(crate) pointer: Point,
}

pub(crate) fn save(step: &Step, path: &Path) -> Result<(), Box<dyn Error>> {
    let panels = Trial::run(step.solution, step.script)?;
    let pitch = WINDOW * SCALE + Size::new(MARGIN, CAPTION_HEIGHT);
    let size = (MARGIN + pitch.width * panels.len() as f64, MARGIN + pitch.height);
    let row = (panels.into_iter().enumerate())
        .map(|(index, panel)| draw(panel).translate((MARGIN + pitch.width * index as f64, MARGIN)));
    Ok(Harness::new(always(Picture::stack(row))).resize(size).screenshot().save_png(path)?)
}

fn draw(Panel { caption, picture, pointer }: Panel) -> Picture {
    let frame = (WINDOW * SCALE).to_rect();
    let below = (frame.center().x, frame.y1 + CAPTION_HEIGHT / 2.0);
    Picture::stack([
        picture.scale(SCALE).clip(frame),
        arrow().translate(pointer.to_vec2() * SCALE),
        Picture::stroke(frame.inflate(0.5, 0.5), 1.0, colors::DARK_GRAY),
        Picture::text(caption, TextStyle::new(13.0)).center_at(below),
    ])
}

fn arrow() -> Picture {
    let outline = BezPath::from_svg("M0 0 V15 L4 11 H10 Z").expect("it is a path");
    Picture::stroke(&outline, 1.0, colors::BLACK).over(Picture::fill(outline, colors::WHITE))
}
