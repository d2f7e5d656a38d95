use meanwhile::prelude::*;

use crate::cells::formula::Address;
use crate::cells::sheet::Sheet;
use crate::*;

fn text(gui: &Harness, field: &str) -> String {
    gui.find(Role::TextInput, field).value().into()
}

fn can_press(gui: &Harness, button: &str) -> bool {
    gui.find(Role::Button, button).is_enabled()
}

#[test]
fn the_counter_counts_clicks_and_keys() {
    let mut gui = Harness::gui(counter::counter());
    gui.click_on(Role::Button, "Count").key(Key::Space).key(Key::Enter);
    assert_eq!(gui.names(Role::Label), ["3"]);
}

#[test]
fn temperatures_follow_each_other_but_only_numbers_do() {
    let mut gui = Harness::gui(temperature::converter());
    let both = |gui: &Harness| [text(gui, "Celsius"), text(gui, "Fahrenheit")];
    assert_eq!(both(gui.fill("Celsius", "100")), ["100", "212"]);
    assert_eq!(both(gui.fill("Fahrenheit", "-40.0")), ["-40", "-40.0"]);
    assert_eq!(both(gui.fill("Celsius", "warm")), ["warm", "-40.0"]);
    assert_eq!(both(gui.fill("Fahrenheit", "-40")), ["-40", "-40"]);
}

#[test]
fn a_flight_can_be_booked_only_with_sensible_dates() {
    let mut gui = Harness::gui(small(flights::booker()));
    assert!(can_press(&gui, "Book") && !gui.find(Role::TextInput, "Return").is_enabled());
    assert!(gui.fill("Departure", "29.02.2027").find(Role::TextInput, "Departure").is_invalid());
    assert!(!can_press(&gui, "Book"));
    assert!(can_press(gui.fill("Departure", "29.02.2028"), "Book"));

    gui.click_on(Role::ComboBox, "Flight").click_on(Role::ListBoxOption, "Return");
    assert!(!can_press(&gui, "Book") && !gui.find(Role::TextInput, "Return").is_invalid());
    assert!(!can_press(gui.fill("Return", "soon"), "Book"));
    gui.fill("Return", "01.03.2028").click_on(Role::Button, "Book");
    gui.find(Role::Label, "You fly on 29.02.2028 and return on 01.03.2028.");
    assert!(gui.click_on(Role::Button, "OK").names(Role::Dialog).is_empty());
}

#[test]
fn the_timer_follows_its_slider_while_that_is_dragged() {
    let mut gui = Harness::gui(small(timer::timer()));
    let fraction = |gui: &Harness| gui.find(Role::ProgressIndicator, "Elapsed").number().unwrap();
    gui.advance(Duration::from_secs(3));
    assert!((fraction(&gui) - 0.2).abs() < 0.01);

    let slider = gui.find(Role::Slider, "Duration").bounds();
    gui.move_to(slider.center()).press(Left).move_to((slider.x1, 0.0));
    assert!((fraction(&gui) - 0.1).abs() < 0.01);
    gui.move_to((slider.x0, 0.0)).advance(Duration::from_secs(5));
    assert_eq!(fraction(&gui), 1.0);
    assert!(!gui.requests().wants_frame());
    gui.move_to((slider.x1, 0.0)).release(Left).advance(Duration::from_secs(1));
    gui.find(Role::Label, "4.0 s");
    assert_eq!(fraction(gui.click_on(Role::Button, "Reset")), 0.0);
}

#[test]
fn people_are_created_filtered_updated_and_deleted() {
    let mut gui = Harness::gui(crud::crud());
    let people = |gui: &Harness| gui.names(Role::ListBoxOption);
    assert!(!can_press(&gui, "Update") && !can_press(&gui, "Delete"));
    gui.fill("Name", "Leslie").fill("Surname", "Lamport").click_on(Role::Button, "Create");
    gui.click_on(Role::ListBoxOption, "Liskov, Barbara").fill("Filter", "l");
    assert_eq!(people(&gui), ["Lovelace, Ada", "Liskov, Barbara", "Lamport, Leslie"]);
    assert_eq!(text(&gui, "Name"), "Barbara");

    gui.fill("Name", "B.").click_on(Role::Button, "Update");
    assert!(gui.find(Role::ListBoxOption, "Liskov, B.").is_selected());
    assert_eq!(people(gui.click_on(Role::Button, "Delete")), ["Lovelace, Ada", "Lamport, Leslie"]);
    assert!(!can_press(&gui, "Delete"));
    gui.click_on(Role::ListBoxOption, "Lovelace, Ada").fill("Filter", "h");
    assert_eq!(people(&gui), ["Hopper, Grace"]);
    assert!(!can_press(&gui, "Update"));
}

#[test]
fn resizing_a_circle_is_live_and_one_step_to_undo() {
    let mut gui = Harness::gui(circles::drawer());
    let paper = gui.color_at((400.0, 550.0));
    gui.click(Left, (100.0, 150.0)).click(Left, (130.0, 150.0)).move_to((112.0, 150.0));
    let (lit, unlit) = (gui.color_at((85.0, 150.0)), gui.color_at((145.0, 150.0)));
    assert!(lit != unlit && unlit != paper);
    assert_eq!(gui.move_to((118.0, 150.0)).color_at((145.0, 150.0)), lit);

    gui.click(Right, (90.0, 150.0));
    gui.click_on(Role::MenuItem, "Adjust diameter…");
    let beyond = (100.0, 220.0);
    let shaded = gui.color_at(beyond);
    assert_ne!(gui.key(Key::PageUp).key(Key::End).color_at(beyond), shaded);
    assert_ne!(gui.click_on(Role::Button, "Done").color_at(beyond), paper);

    assert_eq!(gui.click_on(Role::Button, "Undo").color_at(beyond), paper);
    assert_ne!(gui.color_at((145.0, 150.0)), paper);
    assert_ne!(gui.click_on(Role::Button, "Redo").color_at(beyond), paper);
    assert!(!can_press(&gui, "Redo"));
}

#[test]
fn cells_show_new_values_and_cycles() {
    let mut gui = Harness::gui(cells::spreadsheet());
    let filled = |gui: &Harness| {
        Vec::from_iter(gui.names(Role::Cell).into_iter().filter(|it| !it.is_empty()))
    };
    assert_eq!(text(gui.click_on(Role::Cell, "15.5"), "Formula"), "=sum(D1:D2)");
    gui.click_on(Role::Cell, "3").fill("Formula", "10\n");
    assert_eq!(
        filled(&gui)[4..],
        ["Tea", "10", "2.5", "25", "Cake", "2", "4", "8", "Total", "12", "33"]
    );

    gui.fill("Formula", "=D3").click_on(Role::Cell, "Cake");
    assert_eq!(filled(&gui).iter().filter(|it| *it == "#CYCLE").count(), 4);
    gui.key(Key::ArrowUp)
        .key(Key::ArrowRight)
        .key(Key::Enter)
        .shortcut(Modifiers::COMMAND, 'a')
        .type_text("2\n");
    assert_eq!(filled(&gui).last().unwrap(), "13");

    gui.key(Key::End);
    (0..30).for_each(|_| _ = gui.key(Key::ArrowRight));
    gui.find(Role::Label, "Z99");
}

#[test]
fn only_dependants_are_recomputed_and_each_once() {
    let mut sheet = Sheet::with_rows(&[[
        "1",
        "=A0 + 1",
        "=-A0 * (2 + 1)",
        "=B0 - C0",
        "=7 / 2",
        "=1 +",
        "=1/0",
    ]]);
    let mut computed = sheet.enter(Address::parse("A0").unwrap(), "2");
    computed.sort();
    assert_eq!(Vec::from_iter(computed.iter().map(Address::to_string)), ["A0", "B0", "C0", "D0"]);
    assert_eq!(sheet.shown(0)[..7], ["2", "3", "-6", "9", "3.5", "#SYNTAX", "#NUMBER"]);
}
