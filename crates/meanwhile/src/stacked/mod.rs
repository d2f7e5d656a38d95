//! Stacking a list of pictures by following its changes.

mod mirror;

use std::mem;

use meanwhile_core::{List, Sig};
use meanwhile_picture::Picture;

use self::mirror::Mirror;

/// Gives signals of lists of pictures the method [`stacked`](Self::stacked).
///
/// The trait is sealed.
pub trait Stacked<R: 'static>: sealed::Sealed {
    /// Emits the pictures of each list on top of each other, the first at the bottom.
    ///
    /// It shows what `.map(Picture::stack)` does, in the same instants. But it follows the list's
    /// [changes](List::changes), so when one of n pictures comes, changes or goes, stacking, hit
    /// testing and finding what to redraw each take about log n, and not n.
    ///
    /// A list takes n, as do the few after it, if much of it has changed, if its items have moved,
    /// if [`keyed_list`](crate::keyed_list) has put one in before the end, or if the list before it
    /// was skipped. So write `.stacked().throttle(..)`, in that order.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile::prelude::*;
    ///
    /// let dot = |at| always(Picture::fill(Circle::new(at, 9.0), colors::RED));
    /// let mut harness = Harness::new(dyn_list(presses(Left).map(dot)).stacked());
    /// harness.click(Left, (20.0, 20.0)).click(Left, (60.0, 20.0));
    /// assert_eq!(harness.picture().bounds(), Rect::new(11.0, 11.0, 69.0, 29.0));
    /// ```
    #[doc(alias("z_order", "layers", "incremental"))]
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    fn stacked(self) -> Sig<Picture, R>;
}

mod sealed {
    pub trait Sealed {}
}

impl<R> sealed::Sealed for Sig<List<Picture>, R> {}

impl<R> Stacked<R> for Sig<List<Picture>, R> {
    #[track_caller]
    fn stacked(self) -> Sig<Picture, R> {
        let mut stacker = Stacker::default();
        self.map(move |list| stacker.stack(&list))
    }
}

/// Following one change costs about as much as stacking this many pictures afresh.
const PICTURES_PER_CHANGE: usize = 32;

/// A mirror costs about as much to make as this many plain stacks. Lists that keep changing a lot
/// would never earn that back, so they get one only after this many small changes in a row.
const LISTS_BEFORE_MIRROR: u8 = 8;

#[derive(Default)]
struct Stacker {
    /// The lineage and revision of the last list. Keeping the list would make each edit copy it.
    last: Option<(u64, u64)>,
    picture: Picture,
    method: Method,
}

enum Method {
    Afresh { small_changes: u8 },
    Following(Mirror),
}

impl Default for Method {
    fn default() -> Self {
        Self::Afresh { small_changes: 0 }
    }
}

impl Stacker {
    fn stack(&mut self, list: &List<Picture>) -> Picture {
        let (lineage, revision) = (list.lineage_id(), list.revision());
        let last = self.last.replace((lineage, revision));
        if last == self.last {
            return self.picture.clone();
        }
        let is_small_change = last == revision.checked_sub(1).map(|before| (lineage, before))
            && !list.is_reordered()
            && list.changes().len() * PICTURES_PER_CHANGE <= list.len();
        self.method = match mem::take(&mut self.method) {
            _ if !is_small_change => Method::default(),
            Method::Afresh { small_changes: LISTS_BEFORE_MIRROR } => {
                Method::Following(Mirror::of(list))
            }
            Method::Afresh { small_changes } => Method::Afresh { small_changes: small_changes + 1 },
            Method::Following(mirror) => {
                mirror.follow(list).map(Method::Following).unwrap_or_default()
            }
        };
        self.picture = match &self.method {
            Method::Afresh { .. } => list.iter().cloned().collect(),
            Method::Following(mirror) => mirror.to_picture(),
        };
        self.picture.clone()
    }
}
