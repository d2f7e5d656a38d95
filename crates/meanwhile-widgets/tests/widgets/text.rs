use std::time::Duration;

use meanwhile_core::{Sig, Source, Var};
use meanwhile_input::Button::Left;
use meanwhile_input::{Cursor, Event, Harness, Key, Modifiers, Preedit};
use meanwhile_widgets::{
    GuiHarness, PushButton, Role, TextEditor, TextField, Widget, column, label,
};

const COMMAND: Modifiers = Modifiers::COMMAND;

fn focused(field: &TextField) -> Harness {
    Harness::gui(column((field.named("Field").autofocus(), PushButton::new("Other"))))
}

fn compose(gui: &mut Harness, text: &str) {
    gui.feed(Event::Preedit(Preedit::new(text, Some(text.len()..text.len()))));
}

#[test]
fn text_is_selected_copied_cut_and_pasted() {
    let field = TextField::new();
    let mut gui = focused(&field);
    gui.type_text("one two").shortcut(Modifiers::SHIFT, Key::Home).shortcut(COMMAND, 'c');
    assert_eq!(gui.clipboard().as_deref(), Some("one two"));
    gui.key(Key::End).shortcut(Modifiers::SHIFT, Key::ArrowLeft).shortcut(COMMAND, 'x');
    gui.key(Key::Home).shortcut(COMMAND, 'v');
    assert_eq!(field.text().get(), "oone tw");
    gui.set_clipboard("a\r\nb\n").shortcut(COMMAND, 'a').shortcut(COMMAND, 'v');
    assert_eq!(field.text().get(), "a b ");
}

#[test]
fn undo_takes_back_a_word_at_a_time_and_redo_restores_it() {
    let field = TextField::new();
    let mut gui = focused(&field);
    gui.type_text("one two").key(Key::Backspace).key(Key::Backspace);
    for text in ["one two", "one ", "", ""] {
        gui.shortcut(COMMAND, 'z');
        assert_eq!(field.text().get(), text);
    }
    for text in ["one ", "one two", "one t", "one t"] {
        gui.shortcut(COMMAND | Modifiers::SHIFT, 'z');
        assert_eq!(field.text().get(), text);
    }
}

#[test]
fn the_pointer_places_the_caret_and_selects() {
    let field = TextField::new().starting_with("alpha beta gamma");
    let mut gui = focused(&field);
    gui.click(Left, (60.0, 15.0)).click(Left, (60.0, 15.0)).type_text("B");
    assert_eq!(field.text().get(), "alpha B gamma");
    assert_eq!(gui.window().cursor(), Cursor::Text);
    gui.advance(Duration::from_secs(1)).drag(Left, (2.0, 15.0), (700.0, 300.0)).type_text("all");
    assert_eq!(field.text().get(), "all");
}

#[test]
fn the_caret_and_deletion_keep_graphemes_whole() {
    let graphemes = ["e\u{301}", "👨‍👩‍👧", "🇳🇱", "👍🏽", "a\u{308}\u{304}", "한"];
    for at in 0..graphemes.len() {
        let mut without = graphemes.to_vec();
        without.remove(at);
        for (start, arrow, steps, eraser) in [
            (Key::Home, Key::ArrowRight, at, Key::Delete),
            (Key::End, Key::ArrowLeft, 5 - at, Key::Backspace),
        ] {
            let field = TextField::new().starting_with(graphemes.concat());
            let mut gui = focused(&field);
            gui.key(start);
            (0..steps).for_each(|_| _ = gui.key(arrow));
            gui.key(eraser);
            assert_eq!(field.text().get(), without.concat());
        }
    }
}

#[test]
fn arrows_move_visually_in_right_to_left_text() {
    let field = TextField::new();
    focused(&field).type_text("אבג").key(Key::ArrowRight).type_text("ד");
    assert_eq!(field.text().get(), "אבדג");
}

#[test]
fn a_password_is_neither_shown_nor_copied() {
    let field = TextField::password();
    let mut gui = focused(&field);
    gui.type_text("se\u{301}cret")
        .key(Key::Home)
        .key(Key::ArrowRight)
        .key(Key::Delete)
        .type_text("o");
    gui.shortcut(COMMAND, 'a').shortcut(COMMAND, 'c').shortcut(COMMAND, 'x');
    assert_eq!((field.text().get().as_str(), gui.clipboard()), ("socret", None));
    assert_eq!(gui.find(Role::PasswordInput, "Field").value(), "••••••");
    assert_eq!(gui.window().text_input(), None);
}

#[test]
fn editing_works_after_composing_and_no_key_acts_twice() {
    let field = TextField::new().starting_with("ab");
    let submitted = field.submission();
    let mut gui = Harness::gui(
        column((field.named("Field").autofocus(), PushButton::new("Other"))).meanwhile(async {
            submitted.await;
        }),
    );
    let before = gui.window().text_input().unwrap().caret;
    compose(&mut gui, "にほ");
    assert!(gui.window().text_input().unwrap().caret.x0 > before.x0);
    gui.key(Key::Backspace).key(Key::Tab).key(Key::Enter);
    assert_eq!(
        (field.text().get().as_str(), gui.find(Role::TextInput, "Field").value()),
        ("ab", "abにほ")
    );
    compose(&mut gui, "");
    gui.feed(Event::Text("日本".into())).key(Key::Backspace).type_text("c");
    assert_eq!(field.text().get(), "ab日c");

    compose(&mut gui, "x");
    compose(&mut gui, "");
    gui.key(Key::ArrowLeft).type_text("d");
    // SDL commits with no empty preedit first.
    compose(&mut gui, "e");
    gui.feed(Event::Text("é".into()));
    assert_eq!(field.text().get(), "ab日déc");
    assert!(!gui.is_done() && gui.key(Key::Enter).is_done());
}

#[test]
fn a_composition_is_kept_when_the_field_is_left_or_removed() {
    let (field, close) = (TextField::new(), Source::new());
    let mut gui = Harness::gui(column((
        field.named("Field").meanwhile(close.next()),
        PushButton::new("Other"),
    )));
    compose(gui.click_on(Role::TextInput, "Field"), "か");
    assert_eq!(gui.click_on(Role::Button, "Other").window().text_input(), None);
    gui.advance(Duration::from_secs(1));
    compose(gui.click_on(Role::TextInput, "Field"), "な");
    close.send(());
    gui.advance(Duration::ZERO);
    assert_eq!(field.text().get(), "かな");
}

#[test]
fn a_field_keeps_focus_caret_and_selection_across_phases_with_no_blank_frame() {
    let wizard = |field: TextField| {
        Sig::new(async move |out| {
            out.run(column((label("First"), field.autofocus())).meanwhile(field.submission()))
                .await;
            out.run(column((label("Second"), label("More"), column([field.padding(9.0)])))).await;
        })
    };
    let field = TextField::new();
    let mut gui = Harness::gui(wizard(field.clone()));
    gui.type_text("abcd")
        .key(Key::ArrowLeft)
        .shortcut(Modifiers::SHIFT, Key::ArrowLeft)
        .key(Key::Enter);
    assert_eq!(gui.names(Role::Label), ["Second", "More"]);
    gui.type_text("X");
    assert_eq!(field.text().get(), "abXd");

    let fewest = Var::new(usize::MAX);
    let seen = fewest.clone();
    let pictures = meanwhile_widgets::gui(wizard(TextField::new())).map(move |picture| {
        let regions = (0..120).map(|y| picture.hit((400.0, f64::from(y))).len()).max().unwrap_or(0);
        seen.update(|fewest| *fewest = regions.min(*fewest));
        picture
    });
    Harness::new(pictures).type_text("a\nb");
    assert_eq!(fewest.get(), 2, "every picture has the field, inside the GUI's own region");
}

#[test]
fn a_field_that_is_placed_twice_takes_each_key_once() {
    let field = TextField::new();
    Harness::gui(column((&field, &field))).click(Left, (50.0, 50.0)).type_text("ok");
    assert_eq!(field.text().get(), "ok");
}

#[test]
fn the_editor_wraps_scrolls_and_moves_by_lines() {
    let editor = TextEditor::new().starting_with("word ".repeat(400));
    let mut gui = Harness::gui(editor.named("Text").autofocus());
    gui.resize((200.0, 100.0)).shortcut(COMMAND, Key::End).type_text("\nlast");
    let caret = gui.window().text_input().unwrap().caret;
    assert!(caret.y1 <= 100.0 && caret.y0 > 60.0, "{caret:?}");
    gui.shortcut(COMMAND, Key::Home).key(Key::ArrowDown).type_text("|");
    assert_eq!(editor.text().get().find('|'), Some(25));
}

#[test]
fn a_pasted_megabyte_is_kept_and_can_be_edited_scrolled_and_undone() {
    let megabyte = String::from_iter(
        (0..1 << 15).map(|line| format!("This is the line numbered {line:05}\n")),
    );
    let editor = TextEditor::new();
    let mut gui = Harness::gui(editor.autofocus());
    gui.set_clipboard(&*megabyte).shortcut(COMMAND, 'v').type_text("!");
    assert!(editor.text().get() == format!("{megabyte}!"));
    assert!((560.0..600.0).contains(&gui.window().text_input().unwrap().caret.y1));

    gui.drag(Left, (795.0, 590.0), (795.0, 300.0)).click(Left, (700.0, 300.0)).type_text("?");
    let share = editor.text().get().find('?').unwrap() as f64 / megabyte.len() as f64;
    assert!((0.48..0.52).contains(&share), "{share}");
    gui.shortcut(COMMAND | Modifiers::SHIFT, Key::Home)
        .shortcut(Modifiers::SHIFT, Key::ArrowDown)
        .key(Key::Delete);
    assert!(
        editor
            .text()
            .get()
            .starts_with("This is the line numbered 00000\n\nThis is the line numbered 16")
    );
    gui.shortcut(COMMAND, 'z').shortcut(COMMAND, 'z').shortcut(COMMAND, 'z');
    assert!(editor.text().get() == megabyte);
}

#[test]
fn a_megabyte_fits_in_one_line() {
    let (megabyte, field) = ("é".repeat(1 << 19), TextField::new());
    let mut gui = focused(&field);
    gui.set_clipboard(&*megabyte)
        .shortcut(COMMAND, 'v')
        .key(Key::Backspace)
        .key(Key::Home)
        .type_text("a");
    assert!(field.text().get() == format!("a{}", &megabyte[2..]));
    assert!(gui.window().text_input().unwrap().caret.x0 < 30.0);
}
