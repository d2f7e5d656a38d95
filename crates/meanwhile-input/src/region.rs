//! The parts of a picture that have a pointer of their own.

use std::cell::{Cell, RefCell};
use std::collections::{HashMap, HashSet};
use std::fmt;
use std::mem::{self, ManuallyDrop};
use std::rc::{Rc, Weak};

use meanwhile_core::{Sig, Source, Var};
use meanwhile_picture::{Area, Picture, Point, RegionId};

use crate::pointer::Release;
use crate::{Button, Cursor, Wheel};
use sealed::Sealed;

/// Something that the pointer can be on. Clones are the same region.
///
/// [`in_region`](InRegion::in_region) covers the usual case. Make one yourself if its shape changes,
/// or if the code that listens to it is not the code that draws it: place its [`id`](Self::id) in a
/// picture, and [`provide`](meanwhile_core::provide) it to whatever should listen.
///
/// ```
/// use meanwhile_core::{provide, repeat};
/// use meanwhile_input::{Button::Left, Harness, Region, press};
/// use meanwhile_picture::{Circle, Picture, colors};
///
/// let balloon = Region::new();
/// let id = balloon.id();
/// let puffs = repeat(move || provide(balloon.clone(), press(Left)));
/// let pictures = puffs.scan(10.0, |radius, _| radius * 2.0).map(move |radius| {
///     let shape = Circle::new((0.0, 0.0), radius);
///     Picture::fill(shape, colors::RED).region(id, shape)
/// });
///
/// let mut harness = Harness::new(pictures);
/// harness.click(Left, (15.0, 0.0)).click(Left, (5.0, 0.0)).click(Left, (15.0, 0.0));
/// assert_eq!(harness.picture().bounds().x1, 40.0);
/// ```
#[derive(Clone)]
pub struct Region(pub(crate) Rc<Sources>);

pub(crate) struct Sources {
    id: RegionId,
    pub(crate) presses: Source<(Button, Point)>,
    pub(crate) releases: Source<Release>,
    pub(crate) turns: Source<Wheel>,
    /// `None` while the pointer is neither on the region nor captured by it.
    pub(crate) position: Var<Option<Point>>,
    pub(crate) hovered: Var<bool>,
    pub(crate) cursor: Cell<Option<Cursor>>,
}

/// A thread's regions. Pictures can cross threads and sources cannot, so a picture holds only the id.
#[derive(Default)]
struct Registry {
    living: HashMap<RegionId, Weak<Sources>>,
    /// The living regions that no router has yet had a chance to tell anything.
    untold: HashSet<RegionId>,
}

impl Registry {
    /// Gives `None` only on a platform that frees every thread-local at exit, after it has done so.
    fn with<T>(action: impl FnOnce(&mut Self) -> T) -> Option<T> {
        thread_local! {
            /// It has no destructor, so those of other thread-locals can use it in any order. The
            /// last region frees its memory instead.
            static REGISTRY: ManuallyDrop<RefCell<Registry>> = ManuallyDrop::default();
        }
        REGISTRY.try_with(|registry| action(&mut registry.borrow_mut())).ok()
    }
}

impl Region {
    /// A region that is not in any picture yet.
    pub fn new() -> Self {
        let sources = Rc::new(Sources {
            id: RegionId::new(),
            presses: Source::new(),
            releases: Source::new(),
            turns: Source::new(),
            position: Var::new(None),
            hovered: Var::new(false),
            cursor: Cell::new(None),
        });
        Registry::with(|Registry { living, untold }| {
            living.insert(sources.id, Rc::downgrade(&sources));
            untold.insert(sources.id);
        });
        Self(sources)
    }

    /// Gives the pointer this shape while it is on the region or captured by it, unless a region
    /// inside has a shape of its own.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::{Cursor, Harness, Region};
    /// # use meanwhile_picture::{Picture, Rect};
    /// let link = Region::new().with_cursor(Cursor::Hand);
    /// let picture = Picture::empty().region(link.id(), Rect::new(0.0, 0.0, 40.0, 16.0));
    /// let mut harness = Harness::new(always(picture));
    /// assert_eq!(harness.move_to((9.0, 9.0)).window().cursor(), Cursor::Hand);
    /// ```
    #[must_use]
    pub fn with_cursor(self, cursor: Cursor) -> Self {
        self.set_cursor(cursor);
        self
    }

    /// Changes the shape that [`with_cursor`](Self::with_cursor) gives, for all clones.
    pub fn set_cursor(&self, cursor: Cursor) {
        self.0.cursor.set(Some(cursor));
    }

    /// What stands for it in [`Picture::region`].
    pub fn id(&self) -> RegionId {
        self.0.id
    }

    /// The new regions that take the pointer to be on them. They did not have that from a router,
    /// so none knows to tell them when it is not so.
    pub(crate) fn take_new_with_pointer() -> impl Iterator<Item = RegionId> {
        let is_touched = |Self(region)| region.position.get().is_some();
        let untold = Registry::with(|registry| mem::take(&mut registry.untold));
        untold.into_iter().flatten().filter(move |&id| Self::find(id).is_some_and(is_touched))
    }

    pub(crate) fn find(id: RegionId) -> Option<Self> {
        Registry::with(|registry| registry.living.get(&id)?.upgrade())?.map(Self)
    }
}

impl Drop for Sources {
    fn drop(&mut self) {
        Registry::with(|registry| {
            registry.living.remove(&self.id);
            registry.untold.remove(&self.id);
            if registry.living.is_empty() {
                *registry = Registry::default();
            }
        });
    }
}

impl PartialEq for Region {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Region {}

impl Default for Region {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Region").field(&self.id()).finish()
    }
}

/// Gives signals of pictures the method [`in_region`](Self::in_region).
///
/// The trait is sealed.
pub trait InRegion: Sealed {
    /// Runs the signal in a region of its own, with this shape.
    ///
    /// Inside, [`press`](crate::press) and the other pointer functions see only what falls on the
    /// region, in the coordinates that the signal draws in, however its pictures are then
    /// transformed. The shape draws nothing and clips nothing.
    ///
    /// ```
    /// use meanwhile_core::always;
    /// use meanwhile_input::{Button::Left, Harness, InRegion, press};
    /// use meanwhile_picture::{Circle, Picture, colors};
    ///
    /// let shape = Circle::new((0.0, 0.0), 10.0);
    /// let bubble = always(Picture::fill(shape, colors::AQUA)).until(press(Left)).in_region(shape);
    ///
    /// let mut harness = Harness::new(bubble.map(|picture| picture.translate((100.0, 100.0))));
    /// assert!(!harness.click(Left, (5.0, 5.0)).is_done());
    /// assert!(harness.click(Left, (105.0, 105.0)).is_done());
    /// ```
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    fn in_region(self, shape: impl Into<Area>) -> Self;
}

mod sealed {
    pub trait Sealed {}
}

impl<R> Sealed for Sig<Picture, R> {}

impl<R> InRegion for Sig<Picture, R> {
    fn in_region(self, shape: impl Into<Area>) -> Self {
        let region = Region::new();
        let (id, area) = (region.id(), shape.into());
        self.map(move |picture| picture.region(id, area.clone())).provide(region)
    }
}
