//! Where fonts come from.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use fontique::{
    Attributes, Blob, Collection, CollectionOptions, FallbackKey, FamilyId, GenericFamily,
    QueryStatus, Script, SourceCache,
};

use super::face::Face;
use super::shape::Shaper;

/// The fonts that text is shaped with.
///
/// `DejaVu Sans`, `DejaVu Sans Mono` and `DejaVu Serif` are built in, so text shows on a machine
/// with no fonts at all.
///
/// ```
/// use meanwhile_picture::{Fonts, Picture, TextStyle};
///
/// Fonts::BuiltIn.select();
/// let width = Picture::text("The same on every machine", TextStyle::new(16.0)).bounds().width();
/// assert_eq!(width.round(), 228.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fonts {
    /// The system's fonts, and the built-in ones for what they lack.
    #[default]
    System,
    /// None of the system's fonts, for screenshots that are the same everywhere.
    BuiltIn,
}

/// The bytes given to [`Fonts::register`] hold no font.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "these bytes hold no font: pass the whole of a TrueType or OpenType file (.ttf, .otf or .ttc)"
)]
#[non_exhaustive]
pub struct FontError;

/// The same sentence as `Display`, because this is what `main` prints.
impl fmt::Debug for FontError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Shared by all threads, so that renderers see one font and not a copy for each.
static BUILT_IN: LazyLock<[(GenericFamily, [Blob<u8>; 2]); 3]> = LazyLock::new(|| {
    use dejavu::{sans, sans_mono, serif};
    let faces = |files: [&'static [u8]; 2]| files.map(|file| Blob::new(Arc::new(file)));
    [
        (GenericFamily::SansSerif, faces([sans::regular(), sans::bold()])),
        (GenericFamily::Monospace, faces([sans_mono::regular(), sans_mono::bold()])),
        (GenericFamily::Serif, faces([serif::regular(), serif::bold()])),
    ]
});

/// Only ever grows.
static REGISTERED: RwLock<Vec<Blob<u8>>> = RwLock::new(Vec::new());

thread_local! {
    static SELECTED: Cell<Fonts> = const { Cell::new(Fonts::System) };
    static SHAPER: RefCell<Option<Shaper>> = const { RefCell::new(None) };
}

impl Fonts {
    /// Uses these fonts for the text that the calling thread makes from now on.
    ///
    /// Other threads are unaffected, so tests that run side by side do not disturb each other.
    pub fn select(self) {
        if SELECTED.replace(self) != self {
            let _ = SHAPER.try_with(RefCell::take);
        }
    }

    /// Makes a font file available on all threads, whichever fonts they selected. Returns the name
    /// to give to [`TextStyle::family`](crate::TextStyle::family).
    ///
    /// # Errors
    ///
    /// If the bytes are not a TrueType or OpenType font.
    pub fn register(file: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<String, FontError> {
        let file = Blob::new(Arc::new(file));
        let mut trial = Collection::new(CollectionOptions { shared: false, system_fonts: false });
        let (family, _) = *trial.register_fonts(file.clone(), None).first().ok_or(FontError)?;
        let name = trial.family_name(family).ok_or(FontError)?.to_owned();
        REGISTERED.write().unwrap_or_else(PoisonError::into_inner).push(file);
        Ok(name)
    }
}

/// Lends out the calling thread's shaper, or a new one if the thread is exiting and that is gone.
pub(super) fn with_shaper<T>(shape: impl FnOnce(&mut Shaper) -> T) -> T {
    let lend = |shaper: &mut Option<Shaper>| {
        shape(shaper.get_or_insert_with(|| Shaper::new(Catalog::new(SELECTED.get()))))
    };
    if SHAPER.try_with(|_| ()).is_ok() { SHAPER.with_borrow_mut(lend) } else { lend(&mut None) }
}

/// The font families that one thread can use.
pub(super) struct Catalog {
    collection: Collection,
    /// It is never pruned, so a font keeps the identity that renderers know it by.
    files: SourceCache,
    built_in: Vec<(GenericFamily, FamilyId)>,
    /// How many of `REGISTERED` it has.
    registered: usize,
}

impl Catalog {
    fn new(fonts: Fonts) -> Self {
        let options = CollectionOptions { shared: false, system_fonts: fonts == Fonts::System };
        let mut collection = Collection::new(options);
        let register = |(generic, faces): &(GenericFamily, [Blob<u8>; 2])| {
            let faces = faces.iter().flat_map(|face| collection.register_fonts(face.clone(), None));
            faces.last().map(|(family, _)| (*generic, family))
        };
        let built_in = BUILT_IN.iter().filter_map(register).collect();
        Self { collection, files: SourceCache::default(), built_in, registered: 0 }
    }

    /// Takes in the fonts that have been registered, and says whether any was new.
    pub(super) fn catch_up(&mut self) -> bool {
        let registered = REGISTERED.read().unwrap_or_else(PoisonError::into_inner);
        let new = &registered[self.registered..];
        for file in new {
            self.collection.register_fonts(file.clone(), None);
        }
        self.registered = registered.len();
        !new.is_empty()
    }

    pub(super) fn named(&mut self, name: &str) -> Option<FamilyId> {
        self.collection.family_id(name)
    }

    /// The system's families of a kind, best first.
    pub(super) fn of_system(&mut self, generic: GenericFamily) -> Vec<FamilyId> {
        self.collection.generic_families(generic).collect()
    }

    /// The system's families for a script.
    pub(super) fn for_script(&mut self, script: Script) -> Vec<FamilyId> {
        self.collection.fallback_families(FallbackKey::new(script, None)).collect()
    }

    pub(super) fn built_in(&self, generic: GenericFamily) -> Option<FamilyId> {
        self.built_in.iter().find(|(kind, _)| *kind == generic).map(|&(_, family)| family)
    }

    /// The faces of a family that come nearest to a weight and a slant, best first.
    pub(super) fn faces(&mut self, family: FamilyId, attributes: Attributes) -> Vec<Rc<Face>> {
        let mut query = self.collection.query(&mut self.files);
        query.set_families([family]);
        query.set_attributes(attributes);
        let mut faces = Vec::new();
        query.matches_with(|font| {
            faces.extend(Face::new(font).map(Rc::new));
            QueryStatus::Continue
        });
        faces
    }
}
