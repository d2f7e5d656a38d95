//! Fields and editors, read through the library that is behind every platform's screen readers.

use accesskit_consumer::{NodeRef, TextPosition, Tree};
use meanwhile_input::{Harness, Key, Modifiers};
use meanwhile_widgets::accesskit::{Action, ActionData};
use meanwhile_widgets::*;

const EDITOR: Role = Role::MultilineTextInput;

fn editor(text: &str) -> Harness<()> {
    let editor = TextEditor::new().starting_with(text).autofocus();
    Harness::gui(row([editor.width(200.0).height(100.0)]).map_result(drop))
}

fn read<T>(gui: &Harness<()>, look: impl FnOnce(NodeRef<'_>) -> T) -> T {
    look(Tree::new(gui.window().accessibility_tree(), true).state().focus().unwrap())
}

/// The text in the steps that `end` takes.
fn pieces(gui: &Harness<()>, end: for<'a> fn(TextPosition<'a>) -> TextPosition<'a>) -> Vec<String> {
    read(gui, |field| {
        let (mut range, mut all) = (field.document_start().to_degenerate_range(), Vec::new());
        while !range.end().is_document_end() {
            range = range.end().to_degenerate_range();
            range.set_end(end(range.start()));
            all.push(range.text());
        }
        all
    })
}

#[test]
fn a_character_is_what_the_caret_passes_in_one_step() {
    let gui = editor("e\u{301}👨‍👩‍👧\r\nא");
    assert_eq!(pieces(&gui, |it| it.forward_to_character_end()), ["e\u{301}", "👨‍👩‍👧", "\r\n", "א"]);
}

#[test]
fn words_are_found_in_every_script() {
    let gui = editor("one שלום עולם\n今日は天気");
    let words = pieces(&gui, |it| it.forward_to_word_end());
    assert_eq!(words, ["one ", "שלום ", "עולם\n", "今日", "は", "天気"]);
}

#[test]
fn lines_are_those_that_down_moves_by() {
    let text = "The quick brown fox jumps over שלום עולם and the lazy dog, again and again.\nEnd";
    let mut gui = editor(text);
    let lines = pieces(&gui, |it| it.forward_to_line_end());
    assert!(lines.len() > 2 && lines.concat() == text, "{lines:?}");
    gui.shortcut(Modifiers::COMMAND, Key::Home);
    let mut start = 0;
    for line in lines {
        assert_eq!(
            read(&gui, |it| it.text_selection_focus().unwrap().to_global_usv_index()),
            start
        );
        start += line.chars().count();
        gui.key(Key::ArrowDown);
    }
}

#[test]
fn a_magnifier_finds_the_caret_where_it_is_drawn() {
    for text in ["", "abc def\n", "שלום עולם", &"line\n".repeat(40)] {
        let mut gui = editor(text);
        gui.shortcut(Modifiers::COMMAND, Key::End);
        for _ in 0..7 {
            let drawn = gui.window().text_input().unwrap().caret;
            let boxes = read(&gui, |it| it.text_selection().unwrap().bounding_boxes());
            let is_near = (boxes[0].x0 - drawn.x0).abs() <= 1.0 && boxes[0].y0 == drawn.y0;
            assert!(is_near, "{text:?}: {boxes:?}, not {drawn:?}");
            gui.key(if text.starts_with('ש') { Key::ArrowRight } else { Key::ArrowLeft });
        }
    }
}

#[test]
fn a_screen_reader_can_select_anywhere_in_a_long_text() {
    let text = String::from_iter((0..20_000).map(|number| format!("é {number:05}\n")));
    for line in [0, 10_000, 19_999] {
        let mut gui = editor(&text);
        let selection = read(&gui, |field| {
            let at = |column: usize| {
                field.text_position_from_global_usv_index(8 * line + column).unwrap()
            };
            let mut range = at(2).to_degenerate_range();
            range.set_end(at(7));
            range.to_text_selection()
        });
        gui.act(
            EDITOR,
            "",
            Action::SetTextSelection,
            Some(ActionData::SetTextSelection(selection)),
        );
        let wanted = text.replace(&format!("{line:05}"), "x");
        assert!(gui.type_text("x").find(EDITOR, "").value() == wanted);
        assert!(read(&gui, |field| field.document_range().text()) == wanted);
    }
}

#[test]
fn a_new_line_in_a_long_text_changes_few_of_its_nodes() {
    let mut gui = editor(&String::from_iter((0..20_000).map(|n| format!("{n:>20} of many\n"))));
    let before = gui.shortcut(Modifiers::COMMAND, Key::Home).window().accessibility_tree().nodes;
    let before = std::collections::HashMap::<_, _>::from_iter(before);
    let after = gui.key(Key::Enter).window().accessibility_tree().nodes;
    let changed = after.iter().filter(|(id, node)| before.get(id) != Some(node)).count();
    assert!((1..2000).contains(&changed), "{changed}");
}

#[test]
fn a_long_line_and_a_huge_grapheme_are_read_whole() {
    let text = format!("{}a{} end", "word ".repeat(200), "\u{301}".repeat(400));
    let gui = Harness::gui(TextField::new().starting_with(&*text).autofocus().map_result(drop));
    assert_eq!(pieces(&gui, |it| it.forward_to_line_end()), [&*text]);
    assert_eq!(pieces(&gui, |it| it.forward_to_word_end()).len(), 202);
}
