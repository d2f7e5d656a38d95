//! Choosing the font for each grapheme.

use std::borrow::Cow;
use std::collections::HashMap;
use std::rc::Rc;

use fontique::{Attributes, FamilyId, FontStyle, FontWeight, GenericFamily, Script};
use parley_engine::itemize::Segment;
use parley_engine::shape::{CharCluster, Coverage};
use parley_engine::{FontInstanceRef, FontMetrics, FontSelector, ShapeOptions};

use super::TextStyle;
use super::face::Face;
use super::fonts::Catalog;

/// Enough for a book in Chinese.
const CHOICES_KEPT: usize = 1 << 14;

/// The part of a style that decides its fonts.
#[derive(Clone, PartialEq)]
pub(super) struct FontRequest {
    family: Option<Cow<'static, str>>,
    generic: GenericFamily,
    attributes: Attributes,
}

/// A place to look for fonts.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Named,
    Emoji,
    System,
    Script(Script),
    BuiltIn,
}

/// The fonts of one request, which are opened as they are needed.
pub(super) struct FontStack {
    pub(super) request: FontRequest,
    /// The font that sets the height of a line and the tab stops.
    pub(super) primary: Rc<Face>,
    /// Those of the primary font, in ems.
    pub(super) metrics: FontMetrics,
    faces: HashMap<FamilyId, Vec<Rc<Face>>>,
    /// By script and grapheme. A search may have to ask every font on the system.
    choices: HashMap<String, Rc<Face>>,
}

impl FontRequest {
    pub(super) fn of(style: &TextStyle) -> Self {
        let attributes = Attributes {
            weight: FontWeight::new(style.weight.into()),
            style: if style.is_italic { FontStyle::Italic } else { FontStyle::Normal },
            ..Attributes::default()
        };
        Self { family: style.family.clone(), generic: style.generic, attributes }
    }

    fn families(&self, source: Source, catalog: &mut Catalog) -> Vec<FamilyId> {
        // Of the built-in families, the sans-serif one has by far the most characters.
        let kinds = [self.generic, GenericFamily::SansSerif];
        match source {
            Source::Named => self.family.iter().filter_map(|name| catalog.named(name)).collect(),
            Source::Emoji => catalog.of_system(GenericFamily::Emoji),
            Source::System => kinds.map(|kind| catalog.of_system(kind)).concat(),
            // Much punctuation is of no script, and only in fonts for Chinese.
            Source::Script(script) => {
                [script, Script::from_bytes(*b"Hani")].map(|it| catalog.for_script(it)).concat()
            }
            Source::BuiltIn => kinds.iter().filter_map(|&kind| catalog.built_in(kind)).collect(),
        }
    }
}

impl FontStack {
    pub(super) fn new(request: FontRequest, catalog: &mut Catalog) -> Self {
        let sources = [Source::Named, Source::System, Source::BuiltIn];
        let families = sources.map(|source| request.families(source, catalog)).concat();
        let primary = families
            .into_iter()
            .flat_map(|family| catalog.faces(family, request.attributes))
            .find(|face| !face.is_only_emoji())
            .expect("the built-in fonts are always there");
        let metrics = FontMetrics::from_font_instance(&primary.font, 1.0, &[])
            .unwrap_or(FontMetrics::fallback(1.0));
        Self { request, primary, metrics, faces: HashMap::new(), choices: HashMap::new() }
    }

    /// The first font that has all of a grapheme, in colour if it is an emoji and otherwise not.
    /// Failing that, the one that has the most of it.
    fn search(
        &mut self,
        grapheme: &mut CharCluster,
        script: Script,
        catalog: &mut Catalog,
    ) -> Rc<Face> {
        use Source::{BuiltIn, Emoji, Named, System};
        let (is_emoji, for_script) = (grapheme.is_emoji(), Source::Script(script));
        let is_ascii = grapheme.chars().iter().all(|it| it.ch.is_ascii());
        let sources = if is_emoji {
            [Named, Emoji, System, for_script, BuiltIn]
        } else {
            [Named, System, for_script, BuiltIn, Emoji]
        };
        let (mut best, mut best_rank) = (self.primary.clone(), (Coverage::NONE, true));
        for source in sources {
            for family in self.request.families(source, catalog) {
                let load = || catalog.faces(family, self.request.attributes);
                for face in self.faces.entry(family).or_insert_with(load) {
                    // Text is in colour only if that font was asked for.
                    let suits = match source {
                        Named if !is_emoji => !(is_ascii && face.is_only_emoji()),
                        _ => face.has_color == is_emoji,
                    };
                    let rank = (face.coverage(grapheme), suits);
                    if rank == (Coverage::COMPLETE, true) {
                        return face.clone();
                    } else if rank > best_rank {
                        (best, best_rank) = (face.clone(), rank);
                    }
                }
            }
        }
        best
    }
}

/// Answers the shaper's questions from a stack.
pub(super) struct Selector<'a> {
    stack: &'a mut FontStack,
    catalog: &'a mut Catalog,
    key: String,
    /// Keeps the latest answer alive for the shaper to borrow.
    chosen: Option<Rc<Face>>,
}

impl<'a> Selector<'a> {
    pub(super) fn new(stack: &'a mut FontStack, catalog: &'a mut Catalog) -> Self {
        Self { stack, catalog, key: String::new(), chosen: None }
    }
}

impl FontSelector for Selector<'_> {
    fn select_font(
        &mut self,
        segment: &Segment,
        _: &ShapeOptions<'_>,
        grapheme: &mut CharCluster,
    ) -> Option<FontInstanceRef<'_>> {
        let stack = &mut *self.stack;
        if stack.primary.has_ascii && matches!(grapheme.chars(), [only] if only.ch.is_ascii()) {
            return Some(stack.primary.font.as_ref());
        }
        self.key.clear();
        self.key.push_str(segment.script.as_str());
        self.key.extend(grapheme.chars().iter().map(|it| it.ch));
        let face = stack.choices.get(&self.key).cloned().unwrap_or_else(|| {
            let face = stack.search(grapheme, segment.script, self.catalog);
            if stack.choices.len() >= CHOICES_KEPT {
                stack.choices.clear();
            }
            stack.choices.insert(self.key.clone(), face.clone());
            face
        });
        Some(self.chosen.insert(face).font.as_ref())
    }
}
