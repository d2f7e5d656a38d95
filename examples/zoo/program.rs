//! Five clicks, off, five clicks, on: the counters then show 0, 5 and 10.

use meanwhile::prelude::*;

/// What a counter shows while it is off.
const OFF: i64 = -1;
const HELP: &str = "Left click anywhere: count    Right click on a counter: switch it off or on";

pub(crate) fn zoo() -> Sig<Picture> {
    let click = Source::new();
    let cages = Sig::from_iter([
        cage("restarted", 20.0, restarted(click.clone())),
        cage("resumed", 215.0, resumed(count(&click))),
        cage("caught up", 410.0, caught_up(click.clone())),
    ]);
    let clicking = presses(Left).for_each(move |_| click.send(()));
    let help = Picture::text(HELP, TextStyle::new(14.0).color(colors::DIM_GRAY));
    let help = help.translate((20.0, 16.0));
    dyn_list(cages).stacked().map(move |cages| cages.under(&help)).alongside(clicking)
}

fn count(click: &Source<()>) -> Sig<i64> {
    click.occurrences().scan(0, |n, ()| n + 1)
}

/// Switching off drops the counter, and switching on makes another.
fn restarted(click: Source<()>) -> Sig<i64> {
    Sig::new(async move |out| {
        loop {
            out.run(count(&click).until(toggle())).await;
            out.emit(OFF).await;
            toggle().await;
        }
    })
}

/// Switching off freezes the counter, and switching on runs the same one again.
fn resumed(mut counter: Sig<i64>) -> Sig<i64> {
    Sig::new(async move |out| {
        loop {
            (counter, _) = out.run(counter.until(toggle())).await;
            out.emit(OFF).await;
            toggle().await;
        }
    })
}

/// The counter is frozen too, but the clicks that it misses are kept for it.
fn caught_up(click: Source<()>) -> Sig<i64> {
    Sig::new(async move |out| {
        let kept = click.subscribe(1024);
        let clicks = kept.signal().map(|click| click.map_or_else(|lag| lag.missed as i64, |()| 1));
        out.run(resumed(clicks.scan(0, |n, clicks| n + clicks))).await;
    })
}

async fn toggle() {
    press(Right).await;
}

fn cage(name: &'static str, left: f64, counter: Sig<i64>) -> Sig<Picture> {
    let rect = Rect::new(left, 60.0, left + 170.0, 300.0);
    counter.map(move |count| paint(name, rect, count)).in_region(rect)
}

pub(crate) fn paint(name: &str, rect: Rect, count: i64) -> Picture {
    let color = if count == OFF { colors::GAINSBORO } else { colors::PALE_GREEN };
    Picture::stack([
        Picture::fill(rect.to_rounded_rect(12.0), color),
        Picture::text(count.to_string(), TextStyle::new(72.0)).center_at(rect.center()),
        Picture::text(name, TextStyle::new(18.0)).center_at((rect.center().x, rect.y1 - 30.0)),
    ])
}
