//! A scripted drawing, saved as an animated PNG.

use std::env;
use std::path::PathBuf;

use meanwhile::Result;
use meanwhile::prelude::*;
use meanwhile::render::AnimatedPng;

const FRAME: Duration = Duration::from_millis(40);

/// Plays the script through `program`, and prints where the film is.
pub(crate) fn shoot(program: Sig<Picture>) -> Result<()> {
    let path = destination();
    let with_cursor = program.zip(pointer()).map(|(picture, at)| cursor(at).over(picture));
    let harness = Harness::new(with_cursor.map_result(drop));
    let mut film = Film { harness, file: AnimatedPng::create(&path)?, at: Point::new(40.0, 80.0) };

    film.drag((80.0, 110.0), (380.0, 330.0))?.click(Middle, 3)?.click(Right, 1)?;
    film.drag((540.0, 450.0), (280.0, 240.0))?.click(Middle, 1)?;
    film.drag((480.0, 130.0), (720.0, 530.0))?.click(Middle, 1)?.click(Right, 1)?;
    film.glide((330.0, 290.0))?.roll(10)?;
    film.harness.press(Right).release(Right).press(Right).release(Right);
    film.roll(35)?;

    film.file.finish()?;
    eprintln!("There is no display, so a scripted drawing was filmed instead:");
    println!("{}", path.display());
    Ok(())
}

/// Beside this program, which Cargo keeps under `target/`.
fn destination() -> PathBuf {
    env::current_exe().unwrap_or_default().with_file_name("boxes.png")
}

fn cursor(at: Point) -> Picture {
    let mut arrow = BezPath::new();
    arrow.move_to((0.0, 0.0));
    [(0.0, 22.0), (6.0, 16.0), (15.0, 16.0)].into_iter().for_each(|corner| arrow.line_to(corner));
    arrow.close_path();
    let edge = Picture::stroke(&arrow, 3.0, colors::WHITE);
    Picture::fill(arrow, colors::BLACK).over(edge).translate(at.to_vec2())
}

struct Film {
    harness: Harness,
    file: AnimatedPng,
    at: Point,
}

impl Film {
    fn roll(&mut self, frames: u32) -> Result<&mut Self> {
        for _ in 0..frames {
            self.file.push(&self.harness.advance(FRAME).screenshot(), FRAME)?;
        }
        Ok(self)
    }

    fn glide(&mut self, to: impl Into<Point>) -> Result<&mut Self> {
        let (from, to) = (self.at, to.into());
        for step in 1..=14 {
            let progress = f64::from(step) / 14.0;
            self.at = from.lerp(to, progress * progress * (3.0 - 2.0 * progress));
            self.harness.move_to(self.at);
            self.roll(1)?;
        }
        Ok(self)
    }

    fn drag(&mut self, from: (f64, f64), to: (f64, f64)) -> Result<&mut Self> {
        self.glide(from)?.harness.press(Left);
        self.glide(to)?.harness.release(Left);
        self.roll(12)
    }

    fn click(&mut self, button: Button, times: u32) -> Result<&mut Self> {
        for _ in 0..times {
            self.harness.press(button).release(button);
            self.roll(12)?;
        }
        Ok(self)
    }
}
