//! Answers that a learner might give, each inside the rest of its step's program.

use meanwhile::Forkable;
use meanwhile::prelude::*;
use workshop::Program;
use workshop::given::*;
use workshop::solutions::step_2::double_click;
use workshop::solutions::step_3::cycle_color;
use workshop::solutions::step_4::drag_rect;
use workshop::solutions::step_5::choose_color;
use workshop::solutions::step_6::one_box;
use workshop::solutions::step_7::program as boxes;

/// Each with its step, and the start of the rule that it breaks.
#[rustfmt::skip]
pub(crate) fn wrong() -> Vec<(usize, Program, &'static str)> {
    vec![
        (1, || corners(async || release(Left).await), "The first click shows a dot"),
        (1, || corners(async || press(Right).await), "The second press shows a box"),
        (1, || wait_for(press(Left)).map_result(drop), "The first click shows a dot"),
        (1, || corners(async || panic!("not written yet")), "The program must not panic"),
        (1, || corners(async || Point::ZERO), "The first click shows a dot"),
        (2, || deleting(async |_| {}), "The program must not panic"),
        (2, || deleting(async |b| _ = both(press(b), press(b)).await), "One click is not a double click."),
        (2, || deleting(async |b| { press(b).await; race(press(b), pause()).await; }), "One click is not a double click, however"),
        (2, || deleting(async |b| while { press(b).await; !before(pause(), press(b)).await } {}), "One click is not a double click, however"),
        (2, || deleting(async |b| while { press(b).await; before(pause(), press(b)).await } { sleep(DOUBLE_CLICK).await }), "Two quick clicks"),
        (2, || deleting(async |b| { press(b).await; while !before(press(b), pause()).await {} }), "Two slow clicks"),
        (2, || deleting(async |b| { press(b).await; pause().await; press(b).await; }), "Two slow clicks"),
        (2, || deleting(async |_| double_click(Right).await), "A double click works with any"),
        (2, || deleting(async |b| two_within(b, 220).await), "Clicks that are exactly"),
        (2, || deleting(async |b| two_within(b, 180).await), "Clicks that are less"),
        (3, || choosing(async |color| before(next(), press(Right)).await.then_some(color)), "A middle click shows"),
        (3, || choosing(async |color| { next().await; press(Right).await; Some(color) }), "A middle click shows"),
        (3, || choosing(async |color| before(press(Right), press(Middle)).await.then_some(color)), "Space shows"),
        (3, || choosing(async |_| before(press(Right), next()).await.then_some(PALETTE[0])), "A right click ends the signal"),
        (4, || dragging(|rects, last| rects.map_result(move |()| last(Point::ZERO))), "The release ends"),
        (4, || dragging(|rects, last| rects.until(release(Left)).and_then(|_| wait_for(release(Left))).map_result(last)), "The release ends"),
        (4, || dragging(|rects, last| rects.during(press(Left)).map_result(last)), "The release ends"),
        (5, || fixing(cycle_color().map(|color| paint(SAMPLE, color))), "The box wiggles from the start"),
        (5, || fixing(cycle_color().map(|color| wiggle().map(move |rect| paint(rect, color))).switch()), "The colour changes while"),
        (5, || fixing(zipped().and_then(|_| wait_for(cycle_color().result()))), "A right click ends the wiggle"),
        (5, || fixing(zipped().map_result(|_| PALETTE[0])), "A right click ends the wiggle"),
        (6, || living(|look, rect| look.in_region(rect).during(double_click(Right))), "A double click beside"),
        (6, || living(|look, rect| look.during(second_press_in(rect))), "Both clicks must be"),
        (6, || living(|look, _| look.during(double_click(Right)).in_region(SAMPLE)), "The region is wherever"),
        (7, || dyn_list(presses(Left).map(|_| one_box())).stacked(), "One drag makes one box"),
        (7, || dyn_list(emit(one_box()).and_then(|()| emit(one_box()))).stacked(), "Another drag makes"),
        (7, || dyn_list(spawn(one_box)).map(|all| Picture::stack(all.iter().rev().cloned())), "A box can start while"),
        (8, || tabs(|tabs, at| tabs[at].clone()), "What is done in the copy"),
        (8, || tabs(|tabs, _| tabs[0].fork().unwrap()), "D copies the tab"),
        (8, || tabs(|tabs, at| still(tabs[at].form().unwrap())), "The copy is a running program"),
    ]
}

#[rustfmt::skip]
pub(crate) fn right() -> Vec<(usize, Program)> {
    vec![
        (2, || deleting(async |b| two_within(b, 200).await)),
        (3, || choosing(async |color| race(next(), press(Right)).await.right().map(|_| color))),
        (4, || dragging(|rects, last| rects.during(release(Left)).map_result(last))),
        (5, || fixing(zipped().and_then(|(_, chosen)| wait_for(chosen.result())))),
    ]
}

fn corners(second: impl AsyncFn() -> Point + 'static) -> Sig<Picture> {
    Sig::new(async move |out| {
        loop {
            let corner = press(Left).await;
            out.emit(dot(corner)).await;
            out.emit(paint(Rect::from_points(corner, second().await), PALETTE[0])).await;
        }
    })
}

async fn pause() {
    sleep(DOUBLE_CLICK).await;
}

async fn two_within(button: Button, milliseconds: u64) {
    loop {
        press(button).await;
        if timeout(Duration::from_millis(milliseconds), press(button)).await.is_some() {
            return;
        }
    }
}

fn deleting(answer: impl AsyncFn(Button) + 'static) -> Sig<Picture> {
    Sig::new(async move |out| {
        loop {
            for (picture, button) in [(paint(SAMPLE, PALETTE[0]), Right), (Picture::empty(), Left)]
            {
                out.emit(picture).await;
                answer(button).await;
            }
        }
    })
}

async fn next() {
    race(press(Middle), key(Key::Space)).await;
}

fn choosing(answer: impl AsyncFn(Color) -> Option<Color> + 'static) -> Sig<Picture> {
    fixing(Sig::new(async move |out| {
        loop {
            for color in PALETTE {
                out.emit(paint(SWATCH, color)).await;
                if let Some(chosen) = answer(color).await {
                    return chosen;
                }
            }
        }
    }))
}

fn fixing(choice: Sig<Picture, Color>) -> Sig<Picture> {
    choice.and_then(|color| always(paint(SAMPLE, color)))
}

type RectTo = Box<dyn Fn(Point) -> Rect>;

fn dragging(answer: fn(Sig<Rect>, RectTo) -> Sig<Rect, Rect>) -> Sig<Picture> {
    Sig::new(async move |out| {
        loop {
            let start = press(Left).await;
            let rect_to = move |end| Rect::from_points(start, end);
            let rects = answer(pointer().map(rect_to), Box::new(rect_to));
            let rect = out.run(rects.map(|rect| paint(rect, PALETTE[0]))).await;
            out.emit(paint(rect, PALETTE[1])).await;
        }
    })
}

fn wiggle() -> Sig<Rect> {
    elapsed().map(|time| SAMPLE + Vec2::new((time.as_secs_f64() * 5.0).sin() * 15.0, 0.0))
}

fn zipped() -> Sig<Picture, (Sig<Rect>, Sig<Color, Color>)> {
    wiggle().zip(cycle_color()).map(|(rect, color)| paint(rect, color))
}

async fn second_press_in(rect: Rect) {
    loop {
        press(Right).await;
        if timeout(DOUBLE_CLICK, press(Right)).await.is_some_and(|at| rect.contains(at)) {
            return;
        }
    }
}

fn living(answer: fn(Sig<Picture>, Rect) -> Sig<Picture>) -> Sig<Picture> {
    Sig::new(async move |out| {
        loop {
            let rect = drag_rect().result().await;
            let color = out.run(choose_color(rect)).await;
            out.run(answer(always(paint(rect, color)), rect)).await;
            out.emit(Picture::empty()).await;
        }
    })
}

type Tab = Forkable<Picture>;

fn still(picture: Picture) -> Tab {
    Forkable::new(move || always(picture.clone()))
}

fn tabs(answer: fn(&[Tab], usize) -> Tab) -> Sig<Picture> {
    Sig::new(async move |out| {
        let (mut tabs, mut at) = (vec![Forkable::new(boxes)], 0);
        loop {
            match out.run(tabs[at].signal().during(key_press())).await.key {
                Key::Character('d') => {
                    tabs.insert(at + 1, answer(&tabs, at));
                    at += 1;
                }
                Key::ArrowLeft => at -= 1,
                Key::ArrowRight => at += 1,
                _ => {}
            }
        }
    })
}
