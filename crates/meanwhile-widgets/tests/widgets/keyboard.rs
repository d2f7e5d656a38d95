//! What widgets make of layouts and input methods.

use meanwhile_input::Button::Left;
use meanwhile_input::{Event, Harness, Key, KeyDetails, KeyPosition, Modifiers, Preedit};
use meanwhile_widgets::{
    GuiHarness, PushButton, Role, TextEditor, TextField, Widget, column, label,
};

#[test]
fn a_press_that_counts_as_two_shortcuts_obeys_only_the_more_literal() {
    let button = |name: &'static str, key| PushButton::new(name).shortcut(Modifiers::ALT, key);
    let (about, file) = (button("About", 'a'), button("Файл", 'ф'));
    let log = about.clicks().map(|()| "a").merge(file.clicks().map(|()| "ф"));
    let log = label(log.scan(String::new(), |log, name| log + name));
    let mut gui = Harness::gui(column((&about, &file, log)));
    for own in ['ф', 'α'] {
        let details =
            KeyDetails::new(KeyPosition::KeyA, [own, 'a'].map(|it| (Modifiers::ALT, it.into())));
        gui.feed(Event::KeyDetails(details)).shortcut(Modifiers::ALT, own);
    }
    assert_eq!(gui.names(Role::Label), ["фa"]);
}

#[test]
fn a_field_takes_a_key_that_option_makes_text() {
    let (field, back) =
        (TextField::new(), PushButton::new("Back").shortcut(Modifiers::empty(), '['));
    let mut gui = Harness::gui(column((field.autofocus(), &back)).meanwhile(back.click()));
    let details = KeyDetails::new(KeyPosition::Digit5, [(Modifiers::empty(), '['.into())]);
    assert!(!gui.feed(Event::KeyDetails(details)).shortcut(Modifiers::ALT, '5').is_done());
    assert!(gui.key(Key::Tab).key('[').is_done());
}

#[test]
fn an_empty_preedit_leaves_an_editor_scrolled_where_it_is() {
    let editor = TextEditor::new().starting_with("line\n".repeat(200));
    let mut gui = Harness::gui(editor.autofocus());
    gui.shortcut(Modifiers::COMMAND, Key::Home).move_to((50.0, 50.0)).wheel((0.0, 900.0));
    let scrolled = gui.window().text_input().unwrap().caret;
    assert!(scrolled.y0 < -800.0, "{scrolled}");
    gui.feed(Event::Preedit(Preedit::default()));
    assert_eq!(gui.window().text_input().unwrap().caret, scrolled);
}

#[test]
fn a_field_that_ends_a_composition_itself_has_the_input_method_reset() {
    let field = TextField::new();
    let mut gui = Harness::gui(column((field.named("Field").autofocus(),)));
    let compose = |text| Event::Preedit(Preedit::new(text, None));
    let name = |gui: &Harness| gui.window().text_input().unwrap().field;
    let first = name(&gui);
    gui.feed(compose("に")).feed(compose("")).feed(Event::Text("二".into()));
    assert_eq!(name(gui.feed(compose("か")).feed(Event::Text("火".into()))), first);

    let caret = gui.feed(compose("な")).window().text_input().unwrap().caret;
    let second = name(gui.click(Left, caret.center()));
    assert_ne!(second, first);
    assert_eq!(field.text().get(), "二火な");

    gui.feed(compose("す"));
    field.set_text("");
    assert_ne!(name(gui.advance(std::time::Duration::ZERO)), second);
}
