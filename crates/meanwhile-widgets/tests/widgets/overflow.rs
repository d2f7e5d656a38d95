use meanwhile_core::{IntoSig, Sig, Var, always};
use meanwhile_input::{Harness, Key};
use meanwhile_picture::{Picture, Rect, colors};
use meanwhile_widgets::*;

fn long() -> String {
    "word ".repeat(60)
}

fn wide_widgets() -> [Sig<View>; 7] {
    let bar = Picture::fill(Rect::new(0.0, 0.0, 2000.0, 20.0), colors::RED);
    [
        label(long()),
        Checkbox::new(long()).into_sig(),
        PushButton::new(long()).into_sig(),
        RadioGroup::new([long(), long()]).horizontal().into_sig(),
        row((label(long()), label("after"))).padding(2.0),
        label(long()).scaled(1.5),
        always(View::picture(bar)),
    ]
}

fn block(name: &'static str, width: f64) -> Sig<View> {
    always(View::space((width, 20.0))).named(name)
}

fn is_blank(gui: &mut Harness, rect: Rect) -> bool {
    let picture = gui.picture().clone();
    let background = Picture::fill(rect, Theme::LIGHT.background);
    let [shown, blank] = [picture.clip(rect), background]
        .map(|it| Harness::new(always(it)).resize((rect.x1, rect.y1)).screenshot());
    shown == blank
}

#[test]
fn what_grows_gives_way_and_is_not_painted_over_its_neighbour() {
    for (index, wide) in wide_widgets().into_iter().enumerate() {
        let mut gui = Harness::gui(row((wide.grow(), block("next", 60.0))));
        gui.resize((300.0, 50.0));
        assert_eq!(gui.find(Role::Group, "next").bounds().x1, 300.0, "{index}");
        assert!(is_blank(&mut gui, Rect::new(232.0, 0.0, 300.0, 50.0)), "{index}");
        assert!(!is_blank(&mut gui, Rect::new(200.0, 0.0, 232.0, 50.0)), "{index}");
    }
}

#[test]
fn it_gives_way_wherever_its_row_is() {
    let cells = || (Checkbox::new(long()).grow(), PushButton::new("Delete"));
    let places = [
        scroll(column([row(cells())])),
        row([row(cells()).padding((0.0, 4.0))]),
        stack([row(cells())]),
        column([row(cells())]).align_items(Align::Start),
        grid(2, (label("Task"), row(cells()))),
        grid(2, cells()),
        column([grid(2, cells())]).align_items(Align::Start),
    ];
    for (index, place) in places.into_iter().enumerate() {
        assert_eq!(Harness::gui(place).find(Role::Button, "Delete").bounds().x1, 800.0, "{index}");
    }
}

#[test]
fn the_widest_gives_way_first_and_only_as_far_as_it_must() {
    let widths = |room: f64| {
        let blocks = (block("a", 500.0).grow(), block("b", 200.0).grow(), block("c", 100.0));
        let mut gui = Harness::gui(row(blocks).gap(0.0));
        gui.resize((room, 50.0));
        ["a", "b", "c"].map(|name| gui.find(Role::Group, name).bounds().width())
    };
    assert_eq!(widths(900.0), [500.0, 300.0, 100.0]);
    assert_eq!(widths(700.0), [400.0, 200.0, 100.0]);
    assert_eq!(widths(400.0), [150.0, 150.0, 100.0]);
    assert_eq!(widths(100.0), [64.0, 64.0, 100.0]);
}

#[test]
fn in_a_wrapping_row_it_gets_a_line_of_its_own() {
    let gui = Harness::gui(row((block("a", 50.0), block("b", 2000.0).grow())).wrapping());
    assert_eq!(gui.find(Role::Group, "b").bounds(), Rect::new(0.0, 28.0, 800.0, 48.0));
}

#[test]
fn text_stays_within_a_fixed_width() {
    for (index, wide) in wide_widgets().into_iter().take(3).enumerate() {
        let mut gui = Harness::gui(row([wide.width(100.0)]));
        gui.resize((200.0, 50.0));
        assert!(is_blank(&mut gui, Rect::new(100.0, 0.0, 200.0, 50.0)), "{index}");
    }
}

#[test]
fn a_button_that_gave_way_keeps_its_whole_focus_ring() {
    let mut gui = Harness::gui(row((PushButton::new(long()).grow(), block("next", 60.0))));
    assert_eq!(gui.resize((300.0, 50.0)).color_at((233.5, 25.0)), Theme::LIGHT.background);
    assert_ne!(gui.key(Key::Tab).color_at((233.5, 25.0)), Theme::LIGHT.background);
}

#[test]
fn the_cut_comes_and_goes_with_the_text() {
    let text = Var::new(String::from("short"));
    let start = || {
        let cut = row((label(&text), label("after"))).grow();
        Harness::gui(column([row((cut, PushButton::new("Delete")))]))
    };
    let mut gui = start();
    for next in [long(), "word ".repeat(9), "short".into(), long()] {
        text.set(next);
        assert_eq!(gui.resize((300.0, 40.0)).find(Role::Button, "Delete").bounds().x1, 300.0);
        assert!(gui.screenshot() == start().resize((300.0, 40.0)).screenshot());
    }
}
