//! Random editing in mixed scripts, beside a model that takes its order from another
//! implementation of the bidirectional algorithm.

use std::ops::Range;
use std::time::Duration;

use meanwhile_input::Button::Left;
use meanwhile_input::{Harness, Key, Modifiers};
use meanwhile_picture::internal::TextLayout;
use meanwhile_picture::{Point, Vec2};
use meanwhile_widgets::{GuiHarness, TextEditor, Theme, Widget};
use unicode_bidi::{BidiInfo, Level};
use unicode_segmentation::UnicodeSegmentation;

/// So wide that no paragraph wraps.
const WIDTH: f64 = 2000.0;

/// Between an editor's outline and its text.
const PADDING: Vec2 = Vec2::new(9.0, 6.0);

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
    /// How many graphemes of its line are to the left of the caret.
    gap: usize,
}

/// A paragraph.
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
        let [left, right] = sides(&(self.bytes.clone(), self.base));
        let inner = self.graphemes.windows(2).map(|pair| {
            if pair[0].1 <= pair[1].1 { sides(&pair[0])[1] } else { sides(&pair[1])[0] }
        });
        [left].into_iter().chain(inner).chain((left != right).then_some(right)).collect()
    }

    /// The gap at its start or end.
    fn edge(&self, is_end: bool) -> usize {
        if is_end == self.base.is_ltr() { self.graphemes.len() } else { 0 }
    }
}

/// The bytes at the left and the right of some text.
fn sides((bytes, level): &(Range<usize>, Level)) -> [usize; 2] {
    if level.is_ltr() { [bytes.start, bytes.end] } else { [bytes.end, bytes.start] }
}

impl Model {
    fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    fn line(&self) -> Line {
        Line::around(&self.text, self.caret)
    }

    /// It leaves the caret against the grapheme before it.
    fn replace(&mut self, bytes: Range<usize>, text: &str) {
        self.text.replace_range(bytes.clone(), text);
        self.caret = bytes.start + text.len();
        let line = self.line();
        let last = line.graphemes.iter().position(|(bytes, _)| bytes.end == self.caret);
        let beside = |index: usize| index + usize::from(line.graphemes[index].1.is_ltr());
        (self.anchor, self.gap) = (self.caret, last.map_or(line.edge(false), beside));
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

    /// To the start or end of the line that a byte is in.
    fn go_to_edge(&mut self, byte: usize, is_end: bool) {
        let line = Line::around(&self.text, byte);
        self.gap = line.edge(is_end);
        self.caret = if is_end { line.bytes.end } else { line.bytes.start };
    }

    fn step(&mut self, is_right: bool) {
        let line = self.line();
        let gap = if is_right { self.gap + 1 } else { self.gap.wrapping_sub(1) };
        let (is_forward, Range { start, end }) = (is_right == line.base.is_ltr(), &line.bytes);
        match line.stops().get(gap) {
            Some(&stop) => (self.caret, self.gap) = (stop, gap),
            None if is_forward && *end < self.text.len() => self.go_to_edge(end + 1, false),
            None if !is_forward && *start > 0 => self.go_to_edge(start - 1, true),
            None => self.go_to_edge(*start, is_forward),
        }
    }

    /// Where each gap of the caret's line is in the window. Only widths are taken from the layout,
    /// and not which text has them.
    fn places(&self) -> Vec<Point> {
        let mut layout = TextLayout::new(Theme::LIGHT.text_style().wrap(WIDTH - 2.0 * PADDING.x));
        layout.set_text(&self.text, self.line().bytes);
        let line = &layout.lines()[0];
        let y = 18.0 * self.text[..self.caret].matches('\n').count() as f64 + 9.0;
        let xs = line.graphemes().map(|it| it.x).chain([line.rect().x1]);
        xs.map(|x| Point::new(x, y) + PADDING).collect()
    }

    /// Goes to one side of a random grapheme, and says where a click would do that.
    fn aim(&mut self, random: &mut fastrand::Rng) -> Point {
        self.caret = self.text.floor_char_boundary(random.usize(..=self.text.len()));
        let (line, places, side) = (self.line(), self.places(), random.usize(..2));
        let Some(index) = random.choice(0..line.graphemes.len()) else {
            self.gap = 0;
            return places[0];
        };
        (self.caret, self.gap) = (sides(&line.graphemes[index])[side], index + side);
        places[index].lerp(places[index + 1], [0.25, 0.75][side])
    }
}

/// Does one random thing to both, and says what.
fn act(gui: &mut Harness, model: &mut Model, random: &mut fastrand::Rng) -> String {
    let (mut selects, is_second) = (random.u8(..4) == 0, random.bool());
    let (modifiers, keys) = match random.u8(..23) {
        0..8 => {
            let piece = PIECES[random.usize(..PIECES.len())];
            gui.set_clipboard(piece).shortcut(Modifiers::COMMAND, 'v');
            model.replace(model.selection(), piece);
            return format!("paste {piece:?}");
        }
        8 => {
            let key = if is_second { Key::Delete } else { Key::Backspace };
            gui.key(key);
            model.delete(key == Key::Backspace);
            return format!("{key:?}");
        }
        9..12 => {
            let from = model.aim(random);
            model.anchor = model.caret;
            let to = if selects { model.aim(random) } else { from };
            gui.advance(Duration::from_secs(1)).drag(Left, from, to);
            return format!("drag from {from} to {to}");
        }
        12..20 => {
            // An arrow by itself would only put a selection away.
            selects |= !model.selection().is_empty();
            model.step(is_second);
            (Modifiers::default(), [Key::ArrowLeft, Key::ArrowRight])
        }
        20..22 => {
            model.go_to_edge(model.caret, is_second);
            (Modifiers::default(), [Key::Home, Key::End])
        }
        _ => {
            model.go_to_edge(if is_second { model.text.len() } else { 0 }, is_second);
            (Modifiers::COMMAND, [Key::Home, Key::End])
        }
    };
    if !selects {
        model.anchor = model.caret;
    }
    let modifiers = if selects { modifiers | Modifiers::SHIFT } else { modifiers };
    let key = keys[usize::from(is_second)];
    gui.shortcut(modifiers, key);
    format!("{modifiers:?} {key:?}")
}

#[test]
fn editing_in_mixed_scripts_follows_the_model() {
    for seed in 0..12 {
        let (editor, mut model) = (TextEditor::new(), Model::default());
        let (mut gui, mut random) =
            (Harness::gui(editor.autofocus()), fastrand::Rng::with_seed(seed));
        gui.resize((WIDTH, 600.0));
        let mut story = Vec::new();
        for _ in 0..100 {
            story.push(act(&mut gui, &mut model, &mut random));
            let copied = gui.set_clipboard("").shortcut(Modifiers::COMMAND, 'c').clipboard();
            assert_eq!(
                (&*editor.text().get(), &*copied.unwrap_or_default()),
                (&*model.text, &model.text[model.selection()]),
                "seed {seed}: {story:?}"
            );
            let drawn = gui.window().text_input().unwrap().caret;
            let (drawn, place) =
                (Point::new(drawn.x0, drawn.center().y), model.places()[model.gap]);
            assert!(drawn.distance(place) < 0.01, "{drawn} is not {place}, seed {seed}: {story:?}");
        }
        for _ in &story {
            gui.shortcut(Modifiers::COMMAND, 'z');
        }
        assert_eq!(editor.text().get(), "", "seed {seed}");
    }
}
