//! The traits that users can rely on, for the types of this crate and those beneath it.

use std::fmt::Debug;
use std::hash::Hash;

use meanwhile_input::*;
use meanwhile_picture::*;
use meanwhile_render::*;
use meanwhile_window::{Error, Host, Window};

fn shareable<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn usable_as_key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
fn movable<T: Debug + Send>() {}

/// It fails to compile if one is lost.
const _: fn() = || {
    shareable::<(Picture, Area, Curve, Brush, Warp, Lens, Image, TextStyle, StrokeStyle)>();
    shareable::<(Hit, Mapping, canvas::GlyphRun, Pixels, Viewport, Window)>();
    shareable::<(Event, Drag, Wheel, Preedit, TextInput, CutOff)>();
    usable_as_key::<(RegionId, Fonts, TextAlign, PixelRect, RendererChoice, Host)>();
    usable_as_key::<(Button, Key, KeyPress, Modifiers, Cursor, WindowId)>();
    movable::<(Renderer, CpuRenderer, AnimatedPng)>();
    #[cfg(feature = "gpu")]
    movable::<GpuRenderer>();
};

/// Whichever of the usual two result types `main` has.
fn main_prints<E>(error: E, words: &str)
where
    E: std::error::Error + Into<Error> + Send + Sync + 'static,
{
    let sentence = error.to_string();
    assert!(sentence.contains(words), "{sentence}");
    assert_eq!(format!("{error:?}"), sentence);
    assert_eq!(format!("{:?}", error.into()), sentence);
}

#[test]
fn every_error_is_a_sentence_when_main_returns_it() {
    main_prints(Image::load("no/such.png").unwrap_err(), "no/such.png");
    main_prints(Fonts::register(b"no font").unwrap_err(), "hold no font");
    main_prints(Area::inside([Line::new((0.0, 0.0), (1.0, 0.0))]).unwrap_err(), "is open");
    main_prints(Picture::empty().to_svg(Rect::ZERO, 1.0).unwrap_err(), "cannot export");
    main_prints(Viewport::new(16_385, 1).check().unwrap_err(), "at most 16384");
    main_prints(Recording::open("no/such.jsonl").unwrap_err(), "no/such.jsonl");
    main_prints("glut".parse::<Host>().unwrap_err(), "winit or sdl");
}
