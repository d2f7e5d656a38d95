//! Random editing in mixed scripts, beside a model that takes its order from another
//! implementation of the bidirectional algorithm.

use std::ops::Range;

use meanwhile_input::{Harness, Key, Modifiers};
use meanwhile_widgets::{GuiHarness, TextEditor, Widget};
use unicode_bidi::{BidiInfo, Level};
use unicode_segmentation::UnicodeSegmentation;

/// None joins its neighbour into one grapheme.
const PIECES: [&str; 22] = [
    "a",
    "fi",
    "e\u{301}",
    "א",
    "בג",
    "שָׁ",
    "لا",
    "مر",
    "٣",
    "12",
    " ",
    " ",
    "\t",
    "\n",
    "\n",
    "!",
    "(",
    ")",
    "天気",
    "น้ำ",
    "👨‍👩‍👧",
    "🇳🇱",
];

#[derive(Default)]
struct Model {
    text: String,
    anchor: usize,
    caret: usize,
    /// An edit leaves the caret against the grapheme before it.
    has_edited: bool,
}

/// A paragraph. None is long enough to wrap.
struct Line {
    bytes: Range<usize>,
    base: Level,
    /// From left to right.
    graphemes: Vec<(Range<usize>, Level)>,
}

impl Line {
    fn around(text: &str, byte: usize) -> Self {
        let start = text[..byte].rfind('\n').map_or(0, |at| at + 1);
        let bytes = start..text[byte..].find('\n').map_or(text.len(), |at| byte + at);
        let line = &text[bytes.clone()];
        let bidi = BidiInfo::new(line, None);
        let Some(paragraph) = bidi.paragraphs.first() else {
            return Self { bytes, base: Level::ltr(), graphemes: Vec::new() };
        };
        let levels = bidi.reordered_levels(paragraph, 0..line.len());
        let (ranges, levels): (Vec<_>, Vec<_>) = line
            .grapheme_indices(true)
            .map(|(at, it)| (start + at..start + at + it.len(), levels[at]))
            .unzip();
        let order = BidiInfo::reorder_visual(&levels).into_iter();
        let graphemes = order.map(|index| (ranges[index].clone(), levels[index])).collect();
        Self { bytes, base: paragraph.level, graphemes }
    }

    /// The byte at each gap, from left to right. It is that of the less deeply nested neighbour.
    fn stops(&self) -> Vec<usize> {
        let sides = |(bytes, level): &(Range<usize>, Level)| {
            if level.is_ltr() { [bytes.start, bytes.end] } else { [bytes.end, bytes.start] }
        };
        let [left, right] = sides(&(self.bytes.clone(), self.base));
        let inner = self.graphemes.windows(2).map(|pair| {
            if pair[0].1 <= pair[1].1 { sides(&pair[0])[1] } else { sides(&pair[1])[0] }
        });
        [left].into_iter().chain(inner).chain((left != right).then_some(right)).collect()
    }
}

impl Model {
    fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    fn replace(&mut self, bytes: Range<usize>, text: &str) {
        self.text.replace_range(bytes.clone(), text);
        self.go(bytes.start + text.len(), false);
        self.has_edited = true;
    }

    fn delete(&mut self, is_backward: bool) {
        let (mut bytes, (before, after)) = (self.selection(), self.text.split_at(self.caret));
        if bytes.is_empty() && is_backward {
            bytes.start -= before.graphemes(true).next_back().map_or(0, str::len);
        } else if bytes.is_empty() {
            bytes.end += after.graphemes(true).next().map_or(0, str::len);
        }
        self.replace(bytes, "");
    }

    fn go(&mut self, byte: usize, selects: bool) {
        (self.caret, self.has_edited) = (byte, false);
        if !selects {
            self.anchor = byte;
        }
    }

    fn beside_caret(&self, is_right: bool) -> usize {
        let line = Line::around(&self.text, self.caret);
        let stops = line.stops();
        let typed = line.graphemes.iter().position(|(bytes, _)| bytes.end == self.caret);
        let gap = match typed.filter(|_| self.has_edited) {
            Some(index) => index + usize::from(line.graphemes[index].1.is_ltr()),
            None => {
                stops.iter().position(|&stop| stop == self.caret).expect("each byte has a stop")
            }
        };
        match stops.get(if is_right { gap + 1 } else { gap.wrapping_sub(1) }) {
            Some(&stop) => stop,
            None if is_right == line.base.is_ltr() => self.text.len().min(line.bytes.end + 1),
            None => line.bytes.start.saturating_sub(1),
        }
    }
}

/// Does one random thing to both, and says what.
fn act(gui: &mut Harness, model: &mut Model, random: &mut fastrand::Rng) -> String {
    let (line, selects) = (Line::around(&model.text, model.caret).bytes, random.u8(..4) == 0);
    let (none, command) = (Modifiers::default(), Modifiers::COMMAND);
    // An arrow by itself would only put a selection away.
    let arrow_selects = selects || !model.selection().is_empty();
    let (modifiers, key, to, selects) = match random.u8(..20) {
        0..8 => {
            let piece = PIECES[random.usize(..PIECES.len())];
            gui.set_clipboard(piece).shortcut(command, 'v');
            model.replace(model.selection(), piece);
            return format!("paste {piece:?}");
        }
        8 => {
            let key = if random.bool() { Key::Backspace } else { Key::Delete };
            gui.key(key);
            model.delete(key == Key::Backspace);
            return format!("{key:?}");
        }
        9..13 => (none, Key::ArrowLeft, model.beside_caret(false), arrow_selects),
        13..17 => (none, Key::ArrowRight, model.beside_caret(true), arrow_selects),
        17 => (none, Key::Home, line.start, selects),
        18 => (none, Key::End, line.end, selects),
        _ if random.bool() => (command, Key::Home, 0, false),
        _ => (command, Key::End, model.text.len(), false),
    };
    let modifiers = if selects { modifiers | Modifiers::SHIFT } else { modifiers };
    gui.shortcut(modifiers, key);
    model.go(to, selects);
    format!("{modifiers:?} {key:?}")
}

#[test]
fn editing_in_mixed_scripts_follows_the_model() {
    for seed in 0..12 {
        let (editor, mut model) = (TextEditor::new(), Model::default());
        let (mut gui, mut random) =
            (Harness::gui(editor.autofocus()), fastrand::Rng::with_seed(seed));
        gui.resize((2000.0, 600.0));
        let mut story = Vec::new();
        for _ in 0..100 {
            story.push(act(&mut gui, &mut model, &mut random));
            let copied = gui.set_clipboard("").shortcut(Modifiers::COMMAND, 'c').clipboard();
            assert_eq!(
                (&*editor.text().get(), &*copied.unwrap_or_default()),
                (&*model.text, &model.text[model.selection()]),
                "seed {seed}: {story:?}"
            );
        }
        for _ in &story {
            gui.shortcut(Modifiers::COMMAND, 'z');
        }
        assert_eq!(editor.text().get(), "", "seed {seed}");
    }
}
