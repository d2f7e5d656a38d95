use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{IntoSig, Sig, Var, always, dyn_list, emit};
use meanwhile_input::Button::Left;
use meanwhile_input::{Harness, Key};
use meanwhile_picture::{Picture, Rect};
use meanwhile_widgets::*;

fn block(name: &'static str, width: f64, height: f64) -> Sig<View> {
    always(View::space((width, height))).named(name)
}

#[test]
fn rows_columns_grids_and_stacks_share_out_the_room() {
    let gui = Harness::gui(
        column((
            row((
                block("a", 90.0, 20.0),
                block("b", 0.0, 40.0).grow(),
                block("c", 0.0, 10.0).grow_by(3.0).align(Align::End),
            ))
            .gap(5.0),
            grid(
                2,
                (
                    block("d", 50.0, 10.0),
                    block("e", 9.0, 10.0).grow(),
                    block("f", 9.0, 10.0).span(2),
                ),
            )
            .gap(0.0),
            stack((block("g", 1.0, 1.0), block("h", 20.0, 20.0).align(Align::Center)))
                .padding((100.0, 0.0))
                .grow(),
        ))
        .gap(0.0),
    );
    for (name, [x0, y0, x1, y1]) in [
        ("a", [0, 10, 90, 30]),
        ("b", [95, 0, 270, 40]),
        ("c", [275, 30, 800, 40]),
        ("e", [50, 40, 800, 50]),
        ("f", [0, 50, 800, 60]),
        ("g", [100, 60, 700, 600]),
        ("h", [390, 320, 410, 340]),
    ] {
        assert_eq!(
            gui.find(Role::Group, name).bounds(),
            Rect::new(x0.into(), y0.into(), x1.into(), y1.into()),
            "{name}"
        );
    }
}

#[test]
fn a_change_paints_and_damages_only_what_it_affects() {
    let (painted, text) = (Rc::new(Cell::new(0)), Var::new("short"));
    let probe = |_| {
        let painted = painted.clone();
        always(View::painted((10.0, 10.0), move |size| {
            painted.set(painted.get() + 1);
            Picture::fill(size.to_rect(), Theme::LIGHT.accent)
        }))
    };
    let mut rows = Vec::from_iter((0..30).map(|_| row(Vec::from_iter((0..30).map(probe)))));
    rows[20] = row((label(&text), probe(0)));
    let mut gui = Harness::gui(column(rows));
    let (before, paints) = (gui.picture().clone(), painted.get());
    text.set("rather longer");
    let after = gui.advance(Duration::ZERO).picture();
    let damage = after.differences(&before, Default::default()).reduce(|a, b| a.union(b)).unwrap();
    assert!(Rect::new(-3.0, 355.0, 130.0, 383.0).contains_rect(damage), "{damage:?}");
    assert_eq!(painted.get(), paints);
}

fn random_gui(random: &mut fastrand::Rng, texts: &[Var<String>], depth: u32) -> Sig<View> {
    let text = &texts[random.usize(..texts.len())];
    let kind = if depth == 0 { random.u8(..3) } else { random.u8(2..9) };
    let mut children = |most| {
        Vec::from_iter(
            (0..random.usize(1..most)).map(|_| random_gui(&mut random.fork(), texts, depth - 1)),
        )
    };
    let widget = match kind {
        0 => Label::new(text).paragraph().into_sig(),
        1 => PushButton::new(text).visible(text.map(|text| !text.is_empty())),
        2 => label(text),
        3 => row(children(4)),
        4 => row(children(4)).wrapping(),
        5 => column(children(11)),
        6 => grid(2, children(5)),
        7 => stack(children(3)),
        _ => scroll(column(children(4))),
    };
    match random.u8(..8) {
        0 => widget.grow(),
        1 => widget.padding(7.0),
        2 => widget.scaled(0.5),
        3 => widget.align(Align::End),
        4 => widget.width(text.map(|text| 40.0 + text.len() as f64)),
        _ => widget,
    }
}

#[test]
fn layout_after_changes_equals_layout_from_scratch() {
    let bounds = |gui: &Harness| {
        Vec::from_iter(gui.widgets().iter().map(|it| (it.name().to_owned(), it.bounds())))
    };
    for seed in 0..16 {
        let texts = [(); 6].map(|()| Var::new("11".to_owned()));
        let start = || Harness::gui(random_gui(&mut fastrand::Rng::with_seed(seed), &texts, 3));
        let (mut gui, mut random) = (start(), fastrand::Rng::with_seed(seed));
        for step in 0..6 {
            texts[random.usize(..6)].set(
                random
                    .choice(["", "11", "22", "two\nlines", "some words that are able to wrap"])
                    .unwrap()
                    .into(),
            );
            let size = (if step < 3 { 800.0 } else { 300.0 }, 600.0);
            gui.resize(size);
            let mut fresh = start();
            fresh.resize(size);
            assert_eq!(bounds(&gui), bounds(&fresh), "seed {seed}, step {step}");
        }
    }
}

#[test]
fn absurd_sizes_leave_the_rest_working() {
    for bad in [0.0, -5.0, 1e300, f64::INFINITY, f64::NAN] {
        let check = Checkbox::new("Check");
        let odd = column((
            TextEditor::new().starting_with("text").width(bad).height(bad),
            ListBox::generated(usize::MAX, |n| n).height(bad),
            row((Slider::new(0.0..=0.0).starting_with(bad).grow_by(bad), Gauge::new(bad)))
                .gap(bad)
                .padding(bad),
            Split::row(label("a"), DropDown::new(["b"])).starting_with(bad).scaled(bad),
            Table::new(vec![1]).column("c", bad, |n| *n),
            Label::new("d").text_scale(bad),
        ));
        let mut gui = Harness::gui(column((&check, scroll_both_ways(odd))));
        for size in [(0.0, 0.0), (1e9, 1e9), (200.0, 150.0)] {
            gui.resize(size).click(Left, (50.0, 100.0)).wheel((bad, bad));
        }
        (0..8).for_each(|_| _ = gui.key(Key::Tab).key(Key::End));
        assert_eq!(gui.screenshot().width(), 200);
        assert!(gui.click_on(Role::CheckBox, "Check").find(Role::CheckBox, "Check").is_checked());
    }
}

#[test]
#[should_panic(expected = "give finite bounds, the smaller first")]
fn a_backward_range_is_refused() {
    drop(Slider::new(1.0..=0.0));
}

#[test]
fn a_column_shows_the_list_that_was_switched_to_whatever_its_revision() {
    let (is_second, text) = (Var::new(false), Var::new("old"));
    let first = dyn_list(emit(label("first"))).share();
    let second = dyn_list(Sig::from_iter([label(&text), label("second")])).share();
    let running = second.signal().result();
    let lists = is_second.map(move |is_second| if is_second { &second } else { &first }.signal());
    let mut gui = Harness::gui(column(lists.switch()).alongside(running));
    text.set("new");
    is_second.set(true);
    assert_eq!(gui.advance(Duration::ZERO).names(Role::Label), ["new", "second"]);
}
