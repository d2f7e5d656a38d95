//! Directions, tabs, line breaks and the choice of fonts.

use meanwhile_picture::internal::TextLayout;
use meanwhile_picture::*;
use unicode_bidi::BidiInfo;

use crate::recorder::record;

/// Each character that the font has is about six wide.
const MONO: TextStyle = TextStyle::new(10.0).monospace();

fn lay_out(text: &str, style: TextStyle) -> TextLayout {
    Fonts::BuiltIn.select();
    let mut layout = TextLayout::new(style);
    layout.set_text(text, 0..text.len());
    layout
}

/// The characters of each line, from left to right.
fn seen(text: &str, style: TextStyle) -> Vec<String> {
    let layout = lay_out(text, style);
    layout.lines().iter().map(|line| line.graphemes().map(|it| &text[it.bytes]).collect()).collect()
}

fn backwards(text: &str) -> String {
    text.chars().rev().collect()
}

/// The left side of each letter, in widths of a character.
fn columns(text: &str, style: TextStyle) -> Vec<f64> {
    let (unit, layout) = (lay_out("a", MONO).size().width, lay_out(text, style));
    let letters = layout.lines().iter().flat_map(|line| line.graphemes()).filter(|it| !it.is_blank);
    letters.map(|it| (it.x / unit * 100.0).round() / 100.0).collect()
}

#[test]
fn each_paragraph_has_its_own_direction() {
    for separator in ["\n", "\r\n", "\r", "\u{2029}"] {
        let text = ["שלום", "Hello, world!", "12 עולם!"].join(separator);
        let lines = [backwards("שלום"), "Hello, world!".into(), backwards(" עולם!") + "12"];
        assert_eq!(seen(&text, MONO), lines);
        let layout = lay_out(&text, MONO.wrap(200.0));
        let [first, second, third] = [0, 1, 2].map(|line| layout.lines()[line].rect().round());
        assert_eq!([first.x1, second.x0, third.x1], [200.0, 0.0, 200.0]);
    }
    assert_eq!(seen("א\u{2028}ab!", MONO), ["א", "!ab"], "a line separator begins no paragraph");

    let runs = record(&Picture::text("שלום\nHello, world!", TextStyle::default())).runs;
    assert_eq!(Vec::from_iter(runs.iter().map(|run| &*run.text)), ["שלום", "Hello, world!"]);
}

#[test]
fn a_paragraph_that_is_cut_keeps_its_direction() {
    Fonts::BuiltIn.select();
    let (text, mut layout) = ("x\nא abc!\n123! ב", TextLayout::new(MONO));
    layout.set_text(text, text.find('a').unwrap()..text.rfind(' ').unwrap());
    let first = |line: usize| &text[layout.lines()[line].grapheme(0).unwrap().bytes];
    assert_eq!([first(0), first(1)], ["!", "!"]);
}

#[test]
fn the_blank_at_a_wrap_stays_at_the_end_of_its_line() {
    let first = format!("ab {} ", backwards("אבג"));
    assert_eq!(seen("ab אבג דהו", MONO.wrap(45.0)), [first, backwards("דהו")]);
    assert_eq!(
        seen("אב abc def", MONO.wrap(45.0)),
        [format!(" abc {}", backwards("אב")), "def".into()]
    );
}

fn random_text(pieces: &[&str], random: &mut fastrand::Rng) -> String {
    (0..random.usize(1..40)).map(|_| pieces[random.usize(..pieces.len())]).collect()
}

#[test]
fn wrapped_lines_are_ordered_as_by_another_implementation() {
    let pieces = ["ab", "fi", "אב", "لا", "مر", "٣", "12", " ", " ", "\t", "!", "(", ")", "-", "天"];
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = random_text(&pieces, &mut random);
        let bidi = BidiInfo::new(&text, None);
        for line in lay_out(&text, TextStyle::new(10.0).wrap(random.f64() * 150.0)).lines() {
            let levels = bidi.reordered_levels(&bidi.paragraphs[0], line.bytes());
            let starts = Vec::from_iter(line.bytes().filter(|&at| text.is_char_boundary(at)));
            let levels = Vec::from_iter(starts.iter().map(|&at| levels[at]));
            let expected = BidiInfo::reorder_visual(&levels).into_iter().map(|it| starts[it]);
            let found = line.graphemes().map(|it| it.bytes.start);
            assert_eq!(Vec::from_iter(found), Vec::from_iter(expected), "seed {seed}: {text:?}");
        }
    }
}

#[test]
fn any_text_is_laid_out_with_each_byte_in_one_grapheme() {
    let letters = "aאلا天กำकिᄀ 1(\t\n\r\0🇳😀🏽❤\u{600}\u{301}\u{5b8}\u{94d}\u{1161}\u{fe0f}";
    let controls = "\u{b}\u{1c}\u{85}\u{ad}\u{200b}\u{200d}\u{200f}\u{2028}\u{2029}\u{202b}\
                    \u{202c}\u{202d}\u{202e}\u{2066}\u{2067}\u{2068}\u{2069}";
    let pieces = Vec::from_iter([letters, controls].iter().flat_map(|it| it.matches(|_| true)));
    for seed in 0..1000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let text = random_text(&pieces, &mut random);
        let layout = lay_out(&text, TextStyle::new(10.0).wrap(random.f64() * 150.0));
        let mut bytes = Vec::new();
        for line in layout.lines() {
            let own = Vec::from_iter(line.graphemes());
            assert!(own.is_sorted_by(|a, b| a.x <= b.x), "seed {seed}: {text:?}");
            bytes.extend(own.into_iter().map(|it| it.bytes));
        }
        bytes.sort_by_key(|it| it.start);
        assert_eq!(
            String::from_iter(bytes.into_iter().map(|it| &text[it])),
            text.replace(['\n', '\r', '\u{2028}', '\u{2029}'], ""),
            "seed {seed}"
        );
        let all = layout.size().to_rect();
        assert!(layout.picture(all, colors::BLACK).bounds().is_finite(), "seed {seed}");
    }
}

#[test]
fn a_tab_is_blank_up_to_the_next_stop() {
    assert_eq!(columns("a\tb\t\tc", MONO), [0.0, 8.0, 24.0]);
    assert_eq!(columns("abcdefg\tx\nabcdefgh\ty", MONO)[7], 8.0);
    assert_eq!(columns("abcdefgh\ty", MONO)[8], 16.0);
    assert_eq!(columns("ab\tcdefg h\ti", MONO.wrap(80.0))[7..], [0.0, 8.0], "on a wrapped line");
    assert_eq!(columns("ا\tب", MONO), [0.0, 8.0], "from the right");

    let picture = Picture::text("a\tb", MONO);
    let runs = record(&picture).runs;
    assert_eq!(
        Vec::from_iter(runs.iter().map(|run| (&*run.text, run.glyphs.len()))),
        [("a", 1), ("b", 1)]
    );
    assert_eq!(picture.bounds().x1.round(), 54.0);
}

#[test]
fn a_letter_and_a_mark_of_another_script_are_one_grapheme() {
    let text = "a\u{e31}א\u{93e}b";
    for style in [MONO, MONO.wrap(0.0)] {
        let layout = lay_out(text, style);
        let graphemes = layout.lines().iter().flat_map(|line| line.graphemes());
        assert_eq!(
            Vec::from_iter(graphemes.map(|it| &text[it.bytes])),
            ["a\u{e31}", "א\u{93e}", "b"]
        );
    }
}

#[test]
fn japanese_wraps_anywhere_but_before_its_punctuation() {
    let width = lay_out("今日は晴", MONO).size().width;
    assert_eq!(seen("今日は晴。明日", MONO.wrap(width + 0.1)), ["今日は", "晴。明日"]);
}

#[cfg(feature = "dictionaries")]
#[test]
fn thai_wraps_between_words() {
    let words = ["ภาษา", "ไทย", "ง่าย", "มาก"];
    let width = lay_out("ภาษาไ", MONO).size().width;
    assert_eq!(seen(&words.concat(), MONO.wrap(width)), words);
}

#[test]
fn no_script_prints_an_error() {
    const CHILD: &str = "MEANWHILE_TEST_SHAPES_SCRIPTS";
    if std::env::var_os(CHILD).is_some() {
        return print!("{:?}", seen("今日は天気 ภาษาไทย ພາສາລາວ ភាសាខ្មែរ မြန်မာစာ", MONO));
    }
    let mut child = std::process::Command::new(std::env::current_exe().unwrap());
    let output = child.args(["no_script_prints", "--nocapture"]).env(CHILD, "1").output().unwrap();
    assert!(String::from_utf8_lossy(&output.stdout).contains("天気"));
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
}

/// These need `fonts-dejavu-core` and `fonts-noto-color-emoji`.
#[cfg(target_os = "linux")]
mod with_the_systems_fonts {
    use meanwhile_picture::canvas::GlyphRun;
    use skrifa::raw::TableProvider;

    use super::*;

    fn runs(text: &str, style: &TextStyle) -> Vec<GlyphRun> {
        record(&Picture::text(text, style)).runs
    }

    fn is_in_color(run: &GlyphRun) -> bool {
        let font = skrifa::FontRef::from_index(run.font.data.data(), run.font.index).unwrap();
        font.cbdt().is_ok() || font.colr().is_ok()
    }

    #[test]
    fn an_emoji_is_one_glyph_in_colour() {
        let scotland = "🏴\u{e0067}\u{e0062}\u{e0073}\u{e0063}\u{e0074}\u{e007f}";
        let keycaps = ["1\u{fe0f}\u{20e3}", "#\u{fe0f}\u{20e3}"];
        let all = ["😀", "⚡", "❤\u{fe0f}", "👍🏽", "👨‍👩‍👧", "🏳\u{fe0f}‍🌈", "🇳🇱", scotland];
        for style in [TextStyle::default(), MONO.bold(), MONO.family("DejaVu Sans")] {
            for emoji in all.into_iter().chain(keycaps) {
                for text in [format!("a {emoji} b"), format!("א {emoji} ב")] {
                    let colored =
                        Vec::from_iter(runs(&text, &style).into_iter().filter(is_in_color));
                    let [run] = &colored[..] else {
                        panic!("{text} has {} in colour", colored.len())
                    };
                    assert_eq!(&*run.text, emoji);
                    let ems = run.advance / run.size;
                    assert!((0.9..1.5).contains(&ems), "{text} is {ems} wide");
                }
            }
        }
    }

    #[test]
    fn digits_signs_and_emoji_asked_for_as_text_are_not_in_colour() {
        let signs = runs("1#* © ❤ ⚡\u{fe0e} 😀\u{fe0e}", &TextStyle::default());
        let digits = runs("1 # 2", &TextStyle::default().family("Noto Color Emoji"));
        for found in [signs, digits] {
            assert!(!found.is_empty() && !found.iter().any(is_in_color));
            assert!(found.iter().flat_map(|run| &run.glyphs).all(|glyph| glyph.id != 0));
        }
    }

    #[test]
    fn the_built_in_fonts_come_last() {
        let fonts = |which: Fonts| {
            which.select();
            let styles = [TextStyle::default(), TextStyle::default().serif(), MONO];
            let all = styles.iter().flat_map(|style| runs("a я א ب ∑", style));
            Vec::from_iter(all.map(|run| run.font.data.id()))
        };
        let (built_in, chosen) = (fonts(Fonts::BuiltIn), fonts(Fonts::System));
        assert!(chosen.len() >= 3 && chosen.iter().all(|font| !built_in.contains(font)));
    }
}
