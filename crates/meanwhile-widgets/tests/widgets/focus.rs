use std::time::Duration;

use meanwhile_core::{Sig, Source, Var, repeat, wait_for};
use meanwhile_input::Button::Left;
use meanwhile_input::{Event, Harness, Key, Modifiers, typed};
use meanwhile_widgets::*;

fn focus(gui: &Harness) -> Option<String> {
    gui.focused().map(|it| it.name().into())
}

#[test]
fn tab_goes_round_and_skips_what_is_disabled_or_hidden() {
    let [a, b, c, d] = ["a", "b", "c", "d"].map(PushButton::new);
    let mut gui =
        Harness::gui(row((a, b.enabled(false), c.visible(false), column((d, label("e"))))));
    for (modifiers, label) in [
        (Modifiers::SHIFT, "d"),
        (Modifiers::empty(), "a"),
        (Modifiers::empty(), "d"),
        (Modifiers::SHIFT, "a"),
    ] {
        gui.shortcut(modifiers, Key::Tab);
        assert_eq!(focus(&gui).as_deref(), Some(label));
    }
    let mut bare = Harness::gui(label("no stops"));
    bare.key(Key::Tab);
    assert_eq!(focus(&bare), None);
}

#[test]
fn each_widget_is_worked_by_keyboard_alone() {
    let (check, radio, slider) =
        (Checkbox::new("c"), RadioGroup::new(1..=3), Slider::new(0.0..=1.0).step(0.1));
    let (drop, list) =
        (DropDown::new(["ant", "bee", "cat"]), ListBox::new(vec!["ant", "bee", "cat"]));
    let table = Table::new(vec![1, 2])
        .column("a", 50.0, |n| *n)
        .column("b", 50.0, |n| -n)
        .selecting_cells();
    let (share, page) = (Var::new(0.5), Var::new(0));
    let tabs =
        Tabs::new().page("p", label("")).page("q", scroll(label("tall").height(900.0))).bind(&page);
    let split = Split::column(label(""), tabs).bind(&share);
    let mut gui =
        Harness::gui(column((row((&check, &radio, &slider, &drop)), row((&list, &table)), split)));
    let mut next = |keys: &[Key]| [Key::Tab].iter().chain(keys).for_each(|&key| _ = gui.key(key));

    next(&[Key::Space]);
    next(&[Key::ArrowUp]);
    next(&[Key::PageUp, Key::ArrowRight, Key::ArrowUp]);
    next(&[Key::ArrowDown, Key::Space, Key::ArrowDown, Key::Enter]);
    next(&[Key::End, Key::ArrowUp]);
    next(&[Key::ArrowDown, Key::ArrowDown, Key::ArrowRight]);
    next(&[Key::ArrowUp]);
    next(&[Key::ArrowRight]);
    next(&[Key::End]);
    assert_eq!(
        (check.checked().get(), radio.selection().get(), slider.value().get()),
        (true, 2, 0.3)
    );
    assert_eq!((drop.selection().get(), list.selection().get()), (2, Some(1)));
    assert_eq!((table.selection().get(), table.current_column().get()), (Some(1), 1));
    assert_eq!((share.get(), page.get()), (0.48, 1));
    assert_eq!(gui.find(Role::Label, "tall").bounds().y1, 600.0);
}

#[test]
fn a_shortcut_yields_to_the_focused_widget_and_needs_its_button_enabled() {
    let (button, field, is_enabled) = (
        PushButton::new("Undo").shortcut(Modifiers::COMMAND, 'z'),
        TextField::new(),
        Var::new(true),
    );
    let count = label(button.clicks().scan(0, |n, ()| n + 1));
    let mut gui = Harness::gui(row((field, button.enabled(&is_enabled), count)));
    gui.shortcut(Modifiers::COMMAND, 'z').key(Key::Tab).shortcut(Modifiers::COMMAND, 'z');
    gui.key(Key::Tab).shortcut(Modifiers::COMMAND, 'z');
    is_enabled.set(false);
    gui.shortcut(Modifiers::COMMAND, 'z').key(Key::Space);
    assert_eq!(gui.click_on(Role::Button, "Undo").names(Role::Label), ["2"]);
}

#[test]
fn tab_goes_on_from_where_a_removed_widget_was() {
    let [a, b, c] = ["a", "b", "c"].map(PushButton::new);
    let mut gui = Harness::gui(row((a, b.meanwhile(b.click()), c)));
    assert_eq!(focus(gui.click_on(Role::Button, "b")), None);
    gui.type_text("lost on nobody").key(Key::Tab);
    assert_eq!(focus(&gui).as_deref(), Some("c"));
}

#[test]
fn removing_or_disabling_a_slider_ends_its_drag() {
    let (slider, again, is_enabled) = (Slider::new(0.0..=784.0), Source::new(), Var::new(true));
    let (shown, restart) = (slider.clone(), again.clone());
    let phases = Sig::<_>::new(async move |out| {
        loop {
            out.run(shown.meanwhile(restart.next())).await;
        }
    });
    let mut gui = Harness::gui(phases.enabled(&is_enabled));
    gui.move_to((108.0, 5.0)).press(Left);
    again.send(());
    gui.move_to((508.0, 5.0)).release(Left);
    assert_eq!(slider.value().get().round(), 100.0);

    gui.move_to((208.0, 5.0)).press(Left);
    is_enabled.set(false);
    gui.move_to((508.0, 5.0)).release(Left);
    assert_eq!(slider.value().get().round(), 200.0);
}

#[test]
fn a_press_that_ends_elsewhere_or_with_the_windows_focus_is_no_click() {
    let button = PushButton::new("Go");
    let mut gui = Harness::gui(row([&button]).meanwhile(button.click()));
    gui.hover_on(Role::Button, "Go").press(Left).move_to((700.0, 5.0)).release(Left);
    gui.hover_on(Role::Button, "Go").press(Left).feed(Event::Focus(false)).feed(Event::Focus(true));
    assert!(!gui.is_done() && gui.click_on(Role::Button, "Go").is_done());
}

#[test]
fn each_state_of_a_button_looks_different() {
    let is_enabled = Var::new(true);
    let mut gui = Harness::gui(PushButton::new("Go").enabled(&is_enabled).padding(6.0));
    let mut looks = vec![gui.resize((80.0, 42.0)).screenshot()];
    looks.push(gui.key(Key::Tab).screenshot());
    looks.push(gui.hover_on(Role::Button, "Go").press(Left).screenshot());
    looks.push(gui.release(Left).screenshot());
    is_enabled.set(false);
    looks.push(gui.advance(Duration::ZERO).screenshot());
    assert!((0..5).all(|a| (0..a).all(|b| looks[a] != looks[b])));
    assert!(gui.requests().deadline().is_none() && !gui.requests().wants_frame());
}

#[test]
fn a_canvas_hears_keys_only_while_it_has_the_focus() {
    let heard = Var::new(String::new());
    let log = heard.clone();
    let program = wait_for(repeat(typed).for_each(move |text| log.update(|log| *log += &text)));
    Harness::gui(row((TextField::new(), canvas(program)))).type_text("a\tb\tc\td");
    assert_eq!(heard.get(), "c");
}

#[test]
fn tabbing_scrolls_to_the_widget_and_the_wheel_goes_to_what_can_move() {
    let list = ListBox::generated(20, |n| n);
    let mut gui = Harness::gui(scroll(column((
        list.named("List"),
        label("").height(2000.0),
        PushButton::new("Far"),
    ))));
    let top = |gui: &Harness| gui.find(Role::ListBox, "List").bounds().y0;
    gui.move_to((50.0, 50.0)).wheel((0.0, 1000.0));
    assert_eq!((top(&gui), gui.names(Role::ListBoxOption).last().unwrap().as_str()), (0.0, "19"));
    gui.wheel((0.0, 30.0));
    assert_eq!(top(&gui), -30.0);
    gui.shortcut(Modifiers::SHIFT, Key::Tab);
    assert_eq!(gui.find(Role::Button, "Far").bounds().y1, 600.0);
}

#[test]
fn typing_while_a_button_is_held_does_not_lose_the_click() {
    let ok = PushButton::new("OK");
    let mut gui = Harness::gui(ok.meanwhile(ok.click()));
    assert!(gui.hover_on(Role::Button, "OK").press(Left).type_text("a").release(Left).is_done());
}

#[test]
fn enter_again_after_a_row_has_gone_removes_no_other() {
    let rows = Var::new(vec!["a", "b", "c"]);
    let line = |name: Binding<&'static str>| {
        let delete = PushButton::new(name.get());
        delete.meanwhile(delete.click())
    };
    let mut gui = Harness::gui(column(bound_list(&rows, |&name| name, line)));
    gui.key(Key::Tab).key(Key::Enter).key(Key::Enter).key(Key::Space);
    assert_eq!((rows.get(), focus(&gui)), (vec!["b", "c"], None));
    assert_eq!(focus(gui.key(Key::Tab)).as_deref(), Some("b"));
}
