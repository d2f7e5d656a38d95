//! The fonts for the text in an SVG file, which are those that [`Picture::text`] would choose.
//!
//! [`Picture::text`]: crate::Picture::text

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use peniko::FontData;
use usvg::{Font, FontFamily, FontKey, FontResolver, FontStyle};

use crate::TextStyle;
use crate::text::Text;

/// The family of text that names none.
pub(super) const DEFAULT_FAMILY: &str = "serif";

#[derive(Default)]
pub(super) struct FontChoices(Mutex<Chosen>);

#[derive(Default)]
struct Chosen {
    /// A key is a place in this.
    faces: Vec<FontData>,
    keys: HashMap<(Font, char), Option<FontKey>>,
}

impl FontChoices {
    fn chosen(&self) -> MutexGuard<'_, Chosen> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn key(&self, font: &Font, character: char) -> Option<FontKey> {
        let Chosen { faces, keys } = &mut *self.chosen();
        *keys.entry((font.clone(), character)).or_insert_with(|| {
            let face = choose(font, character)?;
            let place = faces.iter().position(|known| *known == face).unwrap_or_else(|| {
                faces.push(face);
                faces.len() - 1
            });
            Some(FontKey(place as u64))
        })
    }
}

impl FontResolver for FontChoices {
    fn select_font(&self, font: &Font) -> Option<FontKey> {
        self.key(font, 'x')
    }

    fn select_fallback(&self, character: char, font: &Font, _: &[FontKey]) -> Option<FontKey> {
        self.key(font, character)
    }

    fn load(&self, FontKey(place): FontKey) -> Option<usvg::FontData> {
        let FontData { data, index } = self.chosen().faces.get(place as usize)?.clone();
        Some(usvg::FontData { data: data.into_raw_parts().0, index })
    }
}

/// From the first of the font's families that has the character.
fn choose(font: &Font, character: char) -> Option<FontData> {
    let face = |style: TextStyle| {
        let style = style.weight(font.weight());
        let style = if font.style() == FontStyle::Normal { style } else { style.italic() };
        let (text, _) = Text::new(character.encode_utf8(&mut [0; 4]), &style)?;
        Some(text.pieces.first()?.run.font.clone())
    };
    let plain = TextStyle::default;
    let of_family = |family: &FontFamily| match family {
        FontFamily::SansSerif => face(plain()),
        FontFamily::Monospace => face(plain().monospace()),
        FontFamily::Serif => face(plain().serif()),
        FontFamily::Named(name) if name == DEFAULT_FAMILY => face(plain().serif()),
        // If the family is there, it makes no difference what would stand in for it.
        FontFamily::Named(name) => {
            let named = plain().family(name.clone());
            face(named.clone().serif())
                .filter(|found| Some(found) == face(named.monospace()).as_ref())
        }
        FontFamily::Cursive | FontFamily::Fantasy => None,
    };
    let stand_in = |family: &FontFamily| match family {
        FontFamily::Named(name) => of_family(&kind_of(name)?),
        _ => None,
    };
    let mut families = font.families().iter();
    let found = families.clone().find_map(of_family);
    found.or_else(|| families.find_map(stand_in)).or_else(|| face(plain()))
}

/// The kind of font that can stand in for a well-known family, where the name tells.
fn kind_of(name: &str) -> Option<FontFamily> {
    let name = name.to_lowercase();
    let has_any = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    if has_any(&["mono", "courier", "consol", "menlo", "monaco"]) {
        Some(FontFamily::Monospace)
    } else if has_any(&["sans", "arial", "helvetica"]) {
        Some(FontFamily::SansSerif)
    } else {
        let serifs = ["serif", "times", "georgia", "garamond", "palatino", "cambria"];
        has_any(&serifs).then_some(FontFamily::Serif)
    }
}
