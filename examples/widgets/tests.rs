use meanwhile::prelude::*;
use meanwhile::widgets::accesskit::Action;

use crate::gallery;

fn open() -> Harness {
    Harness::gui(gallery(Theme::LIGHT, 0))
}

#[test]
fn every_control_has_a_name_and_is_a_tab_stop() {
    let mut gui = open();
    for page in ["Controls", "Data", "Drawing"] {
        let all = gui.click_on(Role::Tab, page).widgets();
        let stops =
            Vec::from_iter(all.iter().filter(|it| it.node().supports_action(Action::Focus)));
        assert!(stops.len() > 6);
        for stop in &stops[1..] {
            gui.key(Key::Tab);
            let focused = gui.focused().unwrap();
            assert_eq!((focused.role(), focused.name()), (stop.role(), stop.name()));
            assert!(!stop.name().is_empty() || stop.role() == Role::ScrollView, "{stop:?}");
        }
    }
}

#[test]
fn the_theme_switch_and_the_menu_agree() {
    let mut gui = open();
    assert_eq!(gui.color_at((4.0, 300.0)), Theme::LIGHT.background);
    assert_eq!(gui.click_on(Role::CheckBox, "Dark").color_at((4.0, 300.0)), Theme::DARK.background);
    assert!(
        gui.click_on(Role::MenuItem, "View")
            .find(Role::MenuItemCheckBox, "Dark theme")
            .is_checked()
    );
    assert!(
        !gui.click_on(Role::MenuItemCheckBox, "Dark theme")
            .find(Role::CheckBox, "Dark")
            .is_checked()
    );
}

#[test]
fn zoomed_widgets_and_their_popups_work() {
    let mut gui = open();
    let height = gui.find(Role::Button, "Save").bounds().height();
    gui.click_on(Role::Slider, "Zoom").key(Key::Home);
    assert_eq!(gui.find(Role::Button, "Save").bounds().height(), height / 2.0);
    gui.click_on(Role::ComboBox, "Drink").click_on(Role::ListBoxOption, "Lemonade");
    assert_eq!(gui.find(Role::ComboBox, "Drink").value(), "Lemonade");
}

#[test]
fn the_notes_can_be_edited_in_a_second_window() {
    let mut gui = open();
    gui.shortcut(Modifiers::COMMAND, 'n').switch_to("Notes");
    gui.click_on(Role::MultilineTextInput, "Notes")
        .shortcut(Modifiers::COMMAND, 'a')
        .type_text("Hi");
    gui.feed(meanwhile::input::Event::Close);
    assert_eq!(gui.windows().count(), 1);
    assert_eq!(gui.find(Role::MultilineTextInput, "Notes").value(), "Hi");
}

#[test]
fn dialogs_rename_and_quit() {
    let mut gui = open();
    gui.key(Key::Function(2)).type_text("Mine\n").shortcut(Modifiers::COMMAND, 'q');
    gui.find(Role::Label, "Mine");
    assert!(gui.click_on(Role::Button, "OK").is_done());
}

#[test]
fn each_page_can_be_forked_after_use() {
    let mut program = meanwhile::Forkable::new(|| gui(gallery(Theme::LIGHT, 0)));
    let mut gui: Harness = Harness::new(Sig::new(async move |out| {
        loop {
            out.run(program.signal().during(key(Key::Function(5)))).await;
            program = program.fork().unwrap();
        }
    }));
    for page in ["Controls", "Data", "Drawing"] {
        gui.click_on(Role::Tab, page).drag(Left, (100.0, 150.0), (200.0, 200.0));
        let before = gui.key(Key::Tab).key(Key::End).type_text("a").screenshot();
        assert!(gui.key(Key::Function(5)).screenshot() == before, "on the page {page}");
    }
}

#[test]
fn each_drag_on_the_canvas_leaves_a_stroke() {
    let mut gui = open();
    gui.click_on(Role::Tab, "Drawing");
    let heights = [150.0, 200.0];
    for y in heights {
        gui.drag(Left, (100.0, y), (200.0, y));
    }
    assert_eq!(heights.map(|y| gui.color_at((150.0, y))), [Theme::LIGHT.accent; 2]);
    assert_eq!(gui.color_at((150.0, 175.0)), Theme::LIGHT.field);
}
