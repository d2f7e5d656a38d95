//! Programs for the tests of the clipboard, of windows that are out of sight, and of a lost GPU.

use std::cell::Cell;

use meanwhile::input::{copy, paste};
use meanwhile::prelude::*;

/// A field. F1 pastes beside it, F2 copies twice and pastes, and the wheel copies.
pub(crate) fn pasting() -> Sig<Picture> {
    let field = TextField::new();
    let twice = || async {
        key(Key::Function(2)).await;
        copy("first").await;
        copy("second").await;
        format!("again {:?}", paste().await)
    };
    // A turn of the wheel has no serial number, which a compositor may want of a copy.
    let unprompted = || async {
        wheel().await;
        copy("unprompted").await;
        "copied".into()
    };
    let reports = [
        field.text().map(|text| format!("field {text}")),
        window_focused().map(|is_focused| format!("focused {is_focused}")),
        repeat(timed_paste),
        repeat(twice),
        repeat(unprompted),
    ];
    let printing = all(reports.map(|lines| lines.for_each(|line| println!("{line}"))));
    gui(column((field.autofocus(),))).alongside(printing)
}

async fn timed_paste() -> String {
    key(Key::Function(1)).await;
    let (start, frames) = (now(), Cell::new(0));
    let counting = async {
        loop {
            frame().await;
            frames.update(|frames| frames + 1);
        }
    };
    let text: Option<String> = race(paste(), counting).await.either();
    println!("took {}\nframes {}", (now() - start).as_secs_f64(), frames.get());
    match text {
        Some(text) if text.len() > 100 => format!("pasted {} bytes", text.len()),
        text => format!("pasted {text:?}"),
    }
}

/// Two windows that animate. The second opens at a key, and counts its frames.
pub(crate) fn covered() -> Sig<Picture, impl Sized> {
    let moving = |time: Duration| {
        Picture::fill(Circle::new((50.0 + 9.0 * time.as_secs_f64().sin(), 50.0), 40.0), colors::RED)
    };
    let second = async move {
        key(Key::Space).await;
        let counting = elapsed().map(move |time| {
            println!("frame");
            moving(time).recolor(colors::BLUE)
        });
        open_window("Second", (200.0, 100.0), counting).await
    };
    elapsed().map(moving).until(second)
}

/// Two red windows. A key opens the second, and each key in that one destroys the GPU's device and
/// changes the colour of both.
pub(crate) fn losing() -> Sig<Picture, impl Sized> {
    let color = Var::new(colors::RED);
    let sheet = |color| Picture::fill(Rect::new(0.0, 0.0, 999.0, 999.0), color);
    let first = color.signal().map(sheet);
    first.until(async move {
        key(Key::Space).await;
        let pictures = color.signal().map(sheet);
        let losses = async move {
            window_focused().find(|&is_focused| is_focused).await;
            println!("second has the focus");
            for next in [colors::LIME, colors::BLUE] {
                key('d').await;
                eprintln!("a device is lost");
                meanwhile::render::destroy_devices();
                color.set(next);
            }
            key('q').await;
        };
        open_window("Second", (100.0, 50.0), pictures.until(losses)).await;
    })
}
