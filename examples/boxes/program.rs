//! Drawing boxes. Each box has a life of three phases: it is dragged out, its colour is chosen, and
//! it waits to be deleted.

use meanwhile::prelude::*;

pub(crate) const PALETTE: [Color; 5] = [
    colors::TOMATO,
    colors::GOLD,
    colors::MEDIUM_SEA_GREEN,
    colors::DODGER_BLUE,
    colors::MEDIUM_ORCHID,
];
const DOUBLE_CLICK: Duration = Duration::from_millis(200);
const HELP: &str = "Drag: new box    Middle click or Space: next colour    \
                    Right click: fix    Right double-click: delete";

/// Any number of boxes, under a line of help.
pub(crate) fn boxes() -> Sig<Picture> {
    let help = Picture::text(HELP, TextStyle::new(14.0).color(colors::DIM_GRAY));
    let help = help.translate((20.0, 16.0));
    dyn_list(spawn(one_box)).stacked().map(move |boxes| boxes.under(&help))
}

fn one_box() -> Sig<Picture> {
    Sig::new(async |out| {
        let rect = out.run(drag_rect().map(|rect| paint(rect, PALETTE[0]))).await;
        if rect.is_zero_area() {
            return;
        }
        let color = out.run(choose_color(rect)).await;
        let fixed = always(paint(rect, color)).until(double_click(Right));
        out.run(fixed.in_region(rect)).await;
    })
}

fn drag_rect() -> Sig<Rect, Rect> {
    Sig::new(async |out| {
        let start = press(Left).await;
        let rect_to = move |end| Rect::from_points(start, end);
        let (_, end) = out.run(pointer().map(rect_to).until(release(Left))).await;
        rect_to(end.await)
    })
}

fn choose_color(rect: Rect) -> Sig<Picture, Color> {
    Sig::new(async move |out| {
        let looks = wiggle(rect).zip(cycle_color());
        let (_, chosen) = out.run(looks.map(|(rect, color)| paint(rect, color))).await;
        chosen.result().await
    })
}

fn wiggle(rect: Rect) -> Sig<Rect> {
    elapsed().map(move |time| rect + Vec2::new((time.as_secs_f64() * 5.0).sin() * 15.0, 0.0))
}

fn cycle_color() -> Sig<Color, Color> {
    Sig::new(async |out| {
        loop {
            for color in PALETTE {
                out.emit(color).await;
                if !before(race(press(Middle), key(Key::Space)), press(Right)).await {
                    return color;
                }
            }
        }
    })
}

async fn double_click(button: Button) {
    loop {
        press(button).await;
        if before(press(button), sleep(DOUBLE_CLICK)).await {
            return;
        }
    }
}

fn paint(rect: Rect, color: Color) -> Picture {
    Picture::fill(rect, color)
}
