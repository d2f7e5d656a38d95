//! Editing text that is not English.

use std::time::Duration;

use meanwhile_input::Button::Left;
use meanwhile_input::{Event, Harness, Key, Modifiers, Preedit};
use meanwhile_picture::{Point, Rect};
use meanwhile_widgets::{GuiHarness, Label, TextEditor, TextField, Theme, Widget, column};

const COMMAND: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const WORD: Modifiers = if cfg!(target_os = "macos") { Modifiers::ALT } else { Modifiers::CONTROL };

/// Where text begins and ends in a window of the usual size.
const LEFT: f64 = 9.0;
const RIGHT: f64 = 791.0;

/// With the caret at the start.
fn edit(text: &str) -> (TextEditor, Harness) {
    let editor = TextEditor::new().starting_with(text);
    let mut gui = Harness::gui(editor.autofocus());
    gui.shortcut(COMMAND, Key::Home);
    (editor, gui)
}

fn field(text: &str) -> (TextField, Harness) {
    let field = TextField::new().starting_with(text);
    let gui = Harness::gui(column([field.width(800.0).autofocus()]));
    (field, gui)
}

fn caret(gui: &Harness) -> Point {
    let area = gui.window().text_input().unwrap().caret;
    Point::new(area.x0, area.center().y)
}

fn press(gui: &mut Harness, key: Key, times: usize) -> &mut Harness {
    (0..times).fold(gui, |gui, _| gui.key(key))
}

fn selected(gui: &mut Harness) -> String {
    gui.set_clipboard("").shortcut(COMMAND, 'c').clipboard().unwrap_or_default()
}

fn clicks(gui: &mut Harness, place: Point, times: usize) -> &mut Harness {
    (0..times).fold(gui.advance(Duration::from_secs(1)), |gui, _| gui.click(Left, place))
}

#[test]
fn home_and_end_stay_on_their_line_in_either_direction() {
    for (text, typed) in [("א\nב", ",א.\nב"), ("א b\nג", ",א b.\nג"), ("a ב\r\nc", ",a ב.\r\nc")]
    {
        let (editor, mut gui) = edit(text);
        gui.key(Key::End).type_text(".").key(Key::Home).type_text(",");
        assert_eq!(editor.text().get(), typed);
    }
}

#[test]
fn each_paragraph_begins_at_its_own_side() {
    let (_, mut gui) = edit("שלום\nHello, world!");
    assert_eq!(caret(&gui).x.round(), RIGHT);
    assert!(caret(gui.key(Key::End)).x < RIGHT - 20.0);
    assert_eq!(caret(gui.key(Key::ArrowLeft)).x, LEFT);
    assert!((80.0..120.0).contains(&caret(gui.key(Key::End)).x));

    let (_, mut gui) = field("שלום");
    assert_eq!(caret(gui.key(Key::Home)).x.round(), RIGHT);
}

#[test]
fn a_label_has_each_paragraph_at_its_own_side() {
    let mut gui = Harness::gui(column([Label::new("שלום\nHello, world!").paragraph()]));
    let mut has_ink = |x: u32, line: u32| {
        let (pixels, rows) = (gui.screenshot(), 18 * line + 3..18 * line + 15);
        rows.flat_map(|y| (x..x + 50).map(move |x| (x, y)))
            .any(|(x, y)| pixels.get(x, y).unwrap()[0] < 128)
    };
    assert_eq!(
        [has_ink(0, 0), has_ink(750, 0), has_ink(0, 1), has_ink(750, 1)],
        [false, true, true, false]
    );
}

#[test]
fn arrows_cross_a_mixed_line_in_order_and_stop_at_each_place_once() {
    let text = "ab אב 12 גד";
    for (steps, place) in [0, 1, 2, 3, 10, 9, 8, 7, 6, 5, 4, 11].into_iter().enumerate() {
        // A number reads from the left, and its sides belong to the words around it.
        let expected = text.char_indices().nth(place).map_or(text.len(), |(byte, _)| byte);
        for (start, arrow, times) in
            [(Key::Home, Key::ArrowRight, steps), (Key::End, Key::ArrowLeft, 11 - steps)]
        {
            let (editor, mut gui) = edit(text);
            press(gui.key(start), arrow, times).type_text("|");
            assert_eq!(editor.text().get().find('|'), Some(expected), "{times} of {arrow:?}");
        }
    }
}

#[test]
fn a_click_lands_where_the_caret_is_drawn() {
    let (_, mut gui) = edit("ab אבג 12 cd\nمرحبا لا (xy) 😀\tد");
    for (line, arrow, length) in [(Key::Home, Key::ArrowRight, 12), (Key::End, Key::ArrowLeft, 17)]
    {
        for steps in 0..=length {
            gui.shortcut(COMMAND, line).key(Key::Home);
            let place = caret(press(&mut gui, arrow, steps));
            let landed = caret(clicks(gui.shortcut(COMMAND, Key::Home), place, 1));
            assert!(landed.distance(place) < 0.01, "{landed} is not {place}");
        }
    }
}

#[test]
fn a_selection_across_directions_is_marked_where_its_letters_are() {
    let (_, mut gui) = edit("ab אבגדה");
    let stops = Vec::from_iter((0..8).map(|_| caret(gui.key(Key::ArrowRight)).x));
    // From after the "a" to between the second and third letters from the right.
    let y = caret(&gui).y;
    gui.drag(Left, (stops[0], y), (stops[5], y));
    assert_eq!(selected(&mut gui), "b אב");
    let plain = gui.color_at((400.0, y - 8.0));
    let marked = stops.windows(2).map(|it| gui.color_at(((it[0] + it[1]) / 2.0, y - 8.0)) != plain);
    assert_eq!(Vec::from_iter(marked), [true, true, false, false, false, true, true]);

    gui.advance(Duration::from_secs(1)).drag(Left, (2.0, y), (400.0, y));
    assert_eq!(selected(&mut gui), "ab אבגדה");
}

#[test]
fn word_moves_follow_the_screen() {
    let (editor, mut gui) = edit("אחת שתיים one two שלוש");
    gui.shortcut(WORD, Key::ArrowLeft).shortcut(WORD | SHIFT, Key::ArrowLeft);
    assert_eq!(selected(&mut gui), " שתיים");
    gui.shortcut(WORD, Key::ArrowLeft).type_text("|");
    assert_eq!(editor.text().get(), "אחת שתיים one |two שלוש");
    gui.key(Key::End).shortcut(WORD | SHIFT, Key::ArrowRight);
    assert_eq!(selected(&mut gui), "שלוש");
    gui.key(Key::ArrowLeft).type_text("!");
    assert!(editor.text().get().ends_with("שלוש!"), "left is the end of the selection");
}

#[test]
fn a_tab_takes_the_caret_to_a_stop() {
    let (_, mut gui) = edit("a\tb\nabc\td");
    let first = caret(press(&mut gui, Key::ArrowRight, 2));
    assert_eq!(caret(press(&mut gui, Key::ArrowRight, 6)).x, first.x);
    let gap = Rect::new(20.0, first.y - 7.0, first.x - 1.0, first.y + 7.0).round();
    assert!(gap.width() > 15.0);
    let pixels = gui.screenshot();
    let mut points = (gap.y0 as u32..gap.y1 as u32)
        .flat_map(|y| (gap.x0 as u32..gap.x1 as u32).map(move |x| (x, y)));
    assert!(points.all(|(x, y)| pixels.get(x, y) == pixels.get(400, y)));
}

#[test]
fn a_double_click_takes_a_japanese_word() {
    let (_, mut gui) = edit("今日は天気がいいので");
    let before = caret(press(&mut gui, Key::ArrowRight, 4));
    let after = caret(gui.key(Key::ArrowRight));
    assert_eq!(selected(clicks(&mut gui, before.midpoint(after), 2)), "天気");
}

#[test]
fn words_are_found_in_scripts_without_spaces() {
    for words in [
        &["今日", "は", "天気", "が", "悪い", "ので"][..],
        &["ภาษา", "ไทย", "ง่าย", "มาก"],
        &["我们", "喜欢", "音乐"],
    ] {
        let (editor, mut gui) = edit(&words.concat());
        for word in words {
            let start = caret(&gui);
            let end = caret(gui.shortcut(WORD | SHIFT, Key::ArrowRight));
            assert_eq!(selected(&mut gui), *word);
            assert_eq!(selected(clicks(&mut gui, start.lerp(end, 0.8), 2)), *word);
            gui.key(Key::ArrowRight);
        }
        gui.shortcut(WORD, Key::Backspace).key(Key::Home).shortcut(WORD, Key::Delete);
        assert_eq!(editor.text().get(), words[1..words.len() - 1].concat());
    }
}

#[test]
fn dragging_after_several_clicks_adds_words_or_paragraphs() {
    let (_, mut gui) = edit("one two three\nאחת שתיים\nlast");
    let two = caret(press(&mut gui, Key::ArrowRight, 5));
    clicks(&mut gui, two, 1).drag(Left, two, (12.0, two.y));
    assert_eq!(selected(&mut gui), "one two");
    clicks(&mut gui, two, 2).drag(Left, two, (780.0, two.y + 18.0));
    assert_eq!(selected(&mut gui), "one two three\nאחת שתיים");
}

#[test]
fn a_long_paragraph_keeps_its_direction_far_from_its_first_letter() {
    // No page but the first has any Hebrew.
    let text = format!("א {}!", "word ".repeat(14_000));
    let (editor, mut gui) = edit(&text);
    let end = caret(gui.shortcut(COMMAND, Key::End).type_text("\u{5d1}").key(Key::Backspace));
    assert_eq!(caret(gui.key(Key::Home)).x.round(), RIGHT);
    clicks(&mut gui, (2.0, end.y).into(), 1).type_text("?");
    assert!(editor.text().get() == text + "?");
}

#[test]
fn a_long_line_from_the_right_shows_its_start_and_can_be_edited_throughout() {
    let text = "שלום עולם ".repeat(4_000);
    let (line, mut gui) = field(&text);
    clicks(&mut gui, (796.0, 15.0).into(), 1).type_text("<");
    assert!(line.text().get().starts_with('<') && caret(&gui).x > 770.0);
    gui.key(Key::End).type_text(">");
    assert!(line.text().get().ends_with('>') && caret(&gui).x < 20.0);
    clicks(&mut gui, (400.0, 15.0).into(), 1).type_text("|");
    let after = line.text().get().split_once('|').unwrap().1.chars().count();
    assert!((40..90).contains(&after) && (caret(&gui).x - 400.0).abs() < 15.0, "{after}");
}

#[test]
fn the_caret_stays_in_view_in_a_long_run_against_the_line() {
    let text = format!("a {}", "שלום עולם ".repeat(4_000));
    let (line, mut gui) = field(&text);
    gui.key(Key::End).type_text("ת");
    let before = caret(&gui).x;
    assert!((0.0..800.0).contains(&before));
    assert!(caret(gui.key(Key::ArrowRight)).x > before);
    gui.type_text("ש");
    assert!(line.text().get() == text + "שת");
}

#[test]
fn a_triple_click_takes_a_paragraph_longer_than_a_page_and_shows_its_end() {
    let text = "שלום word ".repeat(6_000);
    for mut gui in [edit(&text).1, field(&text).1] {
        let end = caret(clicks(gui.key(Key::Home), (400.0, 15.0).into(), 3));
        assert!(Rect::new(0.0, 0.0, 800.0, 600.0).contains(end), "{end}");
        assert!(selected(&mut gui) == text);
    }
}

#[test]
fn a_word_longer_than_a_page_is_deleted_whole() {
    let (line, mut gui) = field(&format!("one {} two", "é".repeat(30_000)));
    gui.key(Key::End).shortcut(WORD, Key::Backspace).shortcut(WORD, Key::Backspace);
    assert_eq!(line.text().get(), "one ");
}

#[test]
fn text_is_composed_in_the_direction_of_its_paragraph() {
    let (editor, mut gui) = edit("אב\nab");
    let before = caret(gui.key(Key::End)).x;
    gui.feed(Event::Preedit(Preedit::new("גד", Some(4..4))));
    assert!(caret(&gui).x < before - 5.0);
    gui.feed(Event::Text("גד".into()));
    assert_eq!(editor.text().get(), "אבגד\nab");
}

#[test]
fn a_field_keeps_to_one_line_whatever_breaks_it_is_given() {
    let (line, mut gui) = field("a\u{2028}b\u{2029}c");
    let start = caret(gui.key(Key::Home));
    let end = caret(gui.key(Key::End));
    assert!(end.y == start.y && end.x > start.x + 25.0, "{start} to {end}");
    gui.key(Key::ArrowLeft).set_clipboard("1\u{2028}2\u{2029}3\r\n").shortcut(COMMAND, 'v');
    assert_eq!(line.text().get(), "a\u{2028}b\u{2029}1 2 3 c");
}

#[test]
fn an_editor_works_at_any_font_size() {
    for size in [0.0, -3.0, 0.01, f64::NAN, 1e30] {
        let (mut theme, editor) = (Theme::LIGHT, TextEditor::new().starting_with("a\tב"));
        theme.font_size = size;
        let mut gui = Harness::gui(editor.autofocus().themed(theme));
        gui.shortcut(COMMAND, 'a').key(Key::ArrowRight).type_text("!");
        assert_eq!(editor.text().get(), "a\tב!");
    }
}
