use meanwhile_input::Button::Left;
use meanwhile_input::{Harness, Key, Modifiers};
use meanwhile_picture::{Affine, Lens, Picture, Warp};
use meanwhile_widgets::*;

#[test]
fn a_transformed_gui_works_unchanged() {
    for transform in
        [Affine::scale(2.5), Affine::rotate(2.0), Affine::skew(0.4, 0.0), Affine::FLIP_X]
    {
        let (check, drop, field) =
            (Checkbox::new("Check"), DropDown::new(["A", "B"]), TextField::new());
        let form = column((&check, drop.named("Drop"), field.named("Field")))
            .width(200.0)
            .transformed(transform);
        let mut gui = Harness::gui(row([form]).justify(Align::Center));
        gui.click_on(Role::CheckBox, "Check").fill("Field", "hi");
        gui.click_on(Role::ComboBox, "Drop").click_on(Role::ListBoxOption, "B");
        assert_eq!(
            (check.checked().get(), drop.selection().get(), field.text().get()),
            (true, 1, "hi".into())
        );
    }
}

#[test]
fn the_pointer_and_the_focus_follow_a_filter() {
    let field = TextField::new();
    let mut gui = Harness::gui(
        column([&field]).map_picture(|picture: Picture| picture.translate((0.0, 300.0))),
    );
    gui.click(Left, (50.0, 15.0)).type_text("no").click(Left, (50.0, 315.0)).type_text("yes");
    assert_eq!(field.text().get(), "yes");
}

#[test]
fn active_views_both_take_input_and_a_passive_one_only_shows() {
    let plus = PushButton::new("Count");
    let count = plus.clicks().scan(0, |n, ()| n + 1);
    let counter = column((plus, label(count))).height(100.0).share();
    let mut gui = Harness::gui(column((&counter, counter.scaled(0.5), counter.passive())).gap(0.0));
    gui.click(Left, (50.0, 10.0)).click(Left, (50.0, 105.0)).click(Left, (50.0, 160.0));
    gui.key(Key::Tab).key(Key::Space).click(Left, (50.0, 90.0));
    assert_eq!(gui.names(Role::Label), ["3", "3"]);
    let pixels = gui.screenshot();
    assert!((36..60).all(|y| (0..40).all(|x| pixels.get(x, y) == pixels.get(x, y + 150))));
}

#[test]
fn a_gui_under_a_lens_is_clicked_where_it_is_seen() {
    let boxes = Vec::from_iter((0..12).map(|n| Checkbox::new(n.to_string())));
    let lens = Warp::from(Lens::new((8.0, 130.0), 100.0, 200.0).magnification(2.0));
    let warp = lens.clone();
    let mut gui =
        Harness::gui(column(boxes.clone()).map_picture(move |picture| picture.warp(warp.clone())));
    let unwarped = gui.find(Role::CheckBox, "5").bounds().center();
    let seen = lens.forward((8.0, unwarped.y));
    assert!(seen.y - unwarped.y > 20.0);
    gui.click(Left, seen);
    assert!(gui.find(Role::CheckBox, "5").is_focused());
    assert_eq!(boxes.iter().position(|it| it.checked().get()), Some(5));
}

#[test]
fn a_widget_that_is_placed_at_two_sizes_settles_on_one_that_it_has() {
    let (editor, close) =
        (TextEditor::new().starting_with("word ".repeat(60)), PushButton::new("Close"));
    let narrow = editor.width(100.0).meanwhile(close.click());
    let mut gui = Harness::gui(column((editor.named("Wide"), narrow, &close)));
    let caret = |gui: &mut Harness| {
        gui.click_on(Role::MultilineTextInput, "Wide").shortcut(Modifiers::COMMAND, Key::End);
        gui.window().text_input().unwrap().caret.x0
    };
    assert!(caret(&mut gui) < 100.0);
    assert!(caret(gui.click_on(Role::Button, "Close")) > 300.0);
}
