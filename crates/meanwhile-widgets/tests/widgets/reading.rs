//! Fields and editors, read through the library that is behind every platform's screen readers.

use accesskit_consumer::{NodeRef, TextPosition, Tree, TreeChangeHandler};
use meanwhile_input::{Event, Harness, Key, Modifiers, Preedit};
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

struct Listener;

/// It looks at a field before and after, as the platforms do.
impl TreeChangeHandler for Listener {
    fn node_added(&mut self, _: &NodeRef) {}
    fn node_updated(&mut self, old: &NodeRef, new: &NodeRef) {
        for field in [old, new].into_iter().filter(|it| it.supports_text_ranges()) {
            assert!(field.text_selection().is_some());
            assert!(Some(field.document_range().text()) == field.value());
        }
    }
    fn focus_moved(&mut self, _: Option<&NodeRef>, _: Option<&NodeRef>) {}
    fn node_removed(&mut self, _: &NodeRef) {}
}

const PIECES: [&str; 20] = [
    "word ",
    "שלום ",
    "مرحبا",
    "\n",
    "\r\n",
    "\r",
    "\t",
    "\u{2028}",
    "\u{2029}",
    "\u{85}",
    "\u{301}",
    "👨‍👩‍👧",
    "\u{200d}",
    "\u{202e}",
    "\u{2067}",
    "\0",
    "天気",
    "   ",
    "🇯",
    "ffi",
];

#[test]
fn any_text_can_be_read_and_selected_after_any_edit() {
    use Key::{ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Backspace, Delete, End, Home};
    for seed in 0..12 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let text = |random: &mut fastrand::Rng, most| {
            String::from_iter((0..random.usize(..most)).map(|_| PIECES[random.usize(..20)]))
        };
        let start = text(random, 30);
        let field = || TextField::new().starting_with(&*start).autofocus();
        let (mut gui, role) = match seed % 3 {
            0 => (Harness::gui(field().map_result(drop)), Role::TextInput),
            _ => (editor(&start), EDITOR),
        };
        let mut tree = Tree::new(gui.window().accessibility_tree(), true);
        for _ in 0..20 {
            let field = tree.state().focus().unwrap();
            let count = field.document_range().end().to_global_usv_index();
            let mut at =
                || field.text_position_from_global_usv_index(random.usize(..=count)).unwrap();
            let (one, other) = (at(), at());
            let mut range = one.to_degenerate_range();
            range.set_end(other);
            let selection = Some(ActionData::SetTextSelection(range.to_text_selection()));
            let keys = [ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Backspace, Delete, End, Home];
            let key = keys[random.usize(..keys.len())];
            match random.u8(..8) {
                0 | 1 => gui.act(role, "", Action::SetTextSelection, selection),
                2 => gui.feed(Event::Text(text(random, 4))),
                3 => gui.feed(Event::Preedit(Preedit::new(text(random, 4), Some(0..0)))),
                4 => gui.shortcut(Modifiers::COMMAND, key),
                _ => gui.key(key),
            };
            tree.update_and_process_changes(gui.window().accessibility_tree(), &mut Listener);
        }
    }
}

#[test]
fn text_from_a_screen_reader_keeps_what_is_being_composed() {
    let mut gui = editor("");
    gui.feed(Event::Preedit(Preedit::new("かな", None)));
    gui.act(EDITOR, "", Action::ReplaceSelectedText, Some(ActionData::Value("tea".into())));
    assert_eq!(gui.find(EDITOR, "").value(), "かなtea");
}
