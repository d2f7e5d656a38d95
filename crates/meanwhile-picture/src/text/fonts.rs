//! Where fonts come from.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use fontique::{Blob, Collection, CollectionOptions, GenericFamily, SourceCache};
use parley::{FontContext, LayoutContext};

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

pub(crate) struct Shaper {
    pub(crate) fonts: FontContext,
    pub(crate) layouts: LayoutContext<()>,
    /// How many of `REGISTERED` it has.
    registered: usize,
}

impl Shaper {
    /// Lends out the calling thread's shaper, or a new one if the thread is exiting and that is gone.
    pub(crate) fn with<T>(shape: impl FnOnce(&mut Self) -> T) -> T {
        let lend = |shaper: &mut Option<Self>| {
            let shaper = shaper.get_or_insert_with(|| Self::new(SELECTED.get()));
            shaper.catch_up();
            shape(shaper)
        };
        if SHAPER.try_with(|_| ()).is_ok() { SHAPER.with_borrow_mut(lend) } else { lend(&mut None) }
    }

    fn new(fonts: Fonts) -> Self {
        let options = CollectionOptions { shared: false, system_fonts: fonts == Fonts::System };
        let mut collection = Collection::new(options);
        for (generic, faces) in BUILT_IN.iter() {
            let faces = faces.iter().flat_map(|face| collection.register_fonts(face.clone(), None));
            let built_in = faces.last().map(|(family, _)| family);
            // Families set here come before the system's, so those are repeated in front.
            let families: Vec<_> = collection.generic_families(*generic).chain(built_in).collect();
            collection.set_generic_families(*generic, families.into_iter());
        }
        let fonts = FontContext { collection, source_cache: SourceCache::default() };
        Self { fonts, layouts: LayoutContext::new(), registered: 0 }
    }

    fn catch_up(&mut self) {
        let registered = REGISTERED.read().unwrap_or_else(PoisonError::into_inner);
        for file in &registered[self.registered..] {
            self.fonts.collection.register_fonts(file.clone(), None);
        }
        self.registered = registered.len();
    }
}
