//! Turning a paragraph into glyphs and graphemes, in the order of its text.

use std::ops::Range;

use parley_engine::itemize::Item;
use parley_engine::shape::Whitespace;
use parley_engine::{
    Analysis, AnalysisOptions, Analyzer, Atom, BaseDirection, FontMetrics, Glyph, ShapeOptions,
    ShapedText,
};
use skrifa::FontRef;
use unicode_bidi::Level;

use super::face::has_color;
use super::fallback::{FontRequest, FontStack, Selector};
use super::fonts::Catalog;
use super::{Direction, TextStyle};

/// A program that animates a weight would otherwise keep a stack for each.
const STACKS_KEPT: usize = 32;

/// What a reader takes for one character. A caret stands only between these.
#[derive(Clone, Debug)]
pub struct Grapheme {
    /// Its place in the text.
    pub bytes: Range<usize>,
    /// Its left side.
    pub x: f64,
    /// The letters of a ligature share its width equally.
    pub width: f64,
    /// How deeply it is nested in changes of direction. A run is a row of graphemes of one level.
    pub level: Level,
    /// Whether a word, or the gap between two, begins with it.
    pub starts_word: bool,
    /// Whether a word, or the gap between two, ends with it.
    pub ends_word: bool,
    /// Whether it is white space.
    pub is_blank: bool,
}

/// Glyphs of one font that cannot be parted. Most are one grapheme. A ligature is several, and a
/// letter with a mark from another script is two clusters.
#[derive(Clone, Debug)]
pub(super) struct Cluster {
    pub(super) bytes: Range<usize>,
    /// Those that it has any part of.
    pub(super) graphemes: Range<usize>,
    /// Its run in the shaped text, and its place there.
    pub(super) run: u32,
    shaped: Range<u32>,
    pub(super) kind: Kind,
    pub(super) level: Level,
    pub(super) may_start_line: bool,
    pub(super) starts_grapheme: bool,
    pub(super) x: f64,
    pub(super) width: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Text,
    Emoji,
    Space,
    Tab,
}

impl Cluster {
    pub(super) fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Tab)
    }

    /// Visits its glyphs from left to right.
    pub(super) fn each_glyph(&self, shaped: &ShapedText, visit: impl FnMut(Glyph)) {
        let slice = shaped.run_slice(self.run);
        let glyphs = |index| slice.shaped_cluster_glyphs(index);
        if shaped.runs()[self.run as usize].bidi_level.is_rtl() {
            self.shaped.clone().rev().flat_map(glyphs).for_each(visit);
        } else {
            self.shaped.clone().flat_map(glyphs).for_each(visit);
        }
    }
}

/// A paragraph before it is broken into lines. Nothing in it has a place yet.
pub(super) struct Shaping {
    pub(super) shaped: ShapedText,
    pub(super) graphemes: Vec<Grapheme>,
    pub(super) clusters: Vec<Cluster>,
    /// Those of the style's own font, in ems.
    pub(super) metrics: FontMetrics,
    /// The width of a space in that font.
    pub(super) space: f64,
}

pub(super) struct Shaper {
    catalog: Catalog,
    stacks: Vec<FontStack>,
    analyzer: Analyzer,
    analysis: Analysis,
    engine: parley_engine::Shaper,
}

impl Shaper {
    pub(super) fn new(catalog: Catalog) -> Self {
        let (analyzer, analysis, engine) = Default::default();
        Self { catalog, stacks: Vec::new(), analyzer, analysis, engine }
    }

    pub(super) fn shape(&mut self, text: &str, direction: Direction, style: &TextStyle) -> Shaping {
        let index = self.find_stack(FontRequest::of(style));
        let Self { catalog, stacks, analyzer, analysis, engine } = self;
        let stack = &mut stacks[index];
        let (metrics, space) = (stack.metrics, stack.primary.space * style.size);
        let mut shaped = ShapedText::new();
        if text.is_empty() {
            return Shaping { shaped, graphemes: Vec::new(), clusters: Vec::new(), metrics, space };
        }
        let base_direction = match direction {
            Direction::LeftToRight => BaseDirection::Ltr,
            Direction::RightToLeft => BaseDirection::Rtl,
        };
        analyzer.analyze(text, &AnalysisOptions { base_direction, ..<_>::default() }, analysis);
        let count = analysis.char_info().len();
        let options = ShapeOptions {
            font_size: style.size as f32,
            language: None,
            features: &[],
            variations: &[],
        };
        let (items, fonts) =
            ([Item { char_end: count as u32, options }], Selector::new(stack, catalog));
        engine.shape_text(text, analysis, &vec![0; count], items, fonts, &mut shaped);
        let graphemes = graphemes(text, analysis);
        Shaping { clusters: clusters(&shaped, &graphemes), shaped, graphemes, metrics, space }
    }

    fn find_stack(&mut self, request: FontRequest) -> usize {
        if self.catalog.catch_up() || self.stacks.len() > STACKS_KEPT {
            self.stacks.clear();
        }
        self.stacks.iter().position(|stack| stack.request == request).unwrap_or_else(|| {
            self.stacks.push(FontStack::new(request, &mut self.catalog));
            self.stacks.len() - 1
        })
    }
}

fn graphemes(text: &str, analysis: &Analysis) -> Vec<Grapheme> {
    let (infos, levels) = (analysis.char_info(), analysis.bidi_levels());
    let mut all: Vec<Grapheme> = Vec::with_capacity(infos.len());
    for (index, (at, character)) in text.char_indices().enumerate() {
        let (info, end) = (infos[index], at + character.len_utf8());
        let starts_word = info.is_word_boundary();
        match all.last_mut() {
            Some(last) if !info.is_grapheme_start() => {
                (last.bytes.end, last.is_blank) = (end, false);
                continue;
            }
            Some(last) => last.ends_word = starts_word,
            None => {}
        }
        // Text that is all of one direction has no levels.
        let level = levels.get(index).copied().unwrap_or(analysis.paragraph_level());
        all.push(Grapheme {
            bytes: at..end,
            x: 0.0,
            width: 0.0,
            level: level.to_u8().into(),
            starts_word,
            ends_word: true,
            is_blank: character.is_whitespace(),
        });
    }
    all
}

fn clusters(shaped: &ShapedText, graphemes: &[Grapheme]) -> Vec<Cluster> {
    let colored = Vec::from_iter(shaped.fonts().iter().map(|it| {
        FontRef::from_index(it.font.data.data(), it.font.index).is_ok_and(|font| has_color(&font))
    }));
    let (mut all, mut last) = (Vec::with_capacity(graphemes.len()), 0);
    for (run, source) in (0..).zip(shaped.runs()) {
        let slice = shaped.run_slice(run);
        for atom in slice.atoms_start() {
            let bytes = slice.text_byte_range(atom.char_range());
            let first = last + usize::from(graphemes[last].bytes.end <= bytes.start);
            last = first;
            while graphemes[last].bytes.end < bytes.end {
                last += 1;
            }
            let starts_grapheme = graphemes[first].bytes.start == bytes.start;
            all.push(Cluster {
                bytes,
                graphemes: first..last + 1,
                run,
                shaped: atom.shaped_clusters_range(),
                kind: kind(&atom, graphemes[first].is_blank, colored[source.font_index]),
                level: graphemes[first].level,
                may_start_line: starts_grapheme && atom.is_soft_wrap_opportunity_before(),
                starts_grapheme,
                x: 0.0,
                width: atom.advance().into(),
            });
        }
    }
    all
}

fn kind(atom: &Atom<'_>, is_blank: bool, has_color: bool) -> Kind {
    match atom.characters() {
        [only] if is_blank => match only.whitespace {
            Whitespace::Tab => Kind::Tab,
            Whitespace::Space | Whitespace::IdeographicSpace => Kind::Space,
            _ => Kind::Text,
        },
        _ if has_color => Kind::Emoji,
        _ => Kind::Text,
    }
}
