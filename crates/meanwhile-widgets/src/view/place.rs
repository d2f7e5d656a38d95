//! Views with sizes and pictures. Each version shares what it can with the one before.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::rc::Rc;

use meanwhile_picture::internal::Snapped;
use meanwhile_picture::{Affine, Picture, Point, Rect, RegionId, Size};

use super::rope::{Rope, Summed};
use super::{Conduct, Hook, View};
use crate::popup::Popup;

pub(crate) struct Placed {
    view: View,
    pub(crate) size: Size,
    pub(crate) drawn: Drawn,
    slots: Rope<Slot>,
    /// Stands for this placement of a control, from one version to the next.
    lease: Option<Rc<()>>,
}

#[derive(Clone, Default)]
pub(crate) struct Drawn {
    pub(crate) picture: Picture,
    /// They are drawn last, over everything and outside all clips.
    pub(crate) popups: Vec<Anchored>,
}

/// A popup, with the size and the coordinates of the view that it belongs to.
#[derive(Clone)]
pub(crate) struct Anchored {
    pub(crate) popup: Popup,
    pub(crate) owner: Size,
    pub(crate) transform: Affine,
}

#[derive(Clone)]
struct Slot {
    transform: Affine,
    placed: Rc<Placed>,
    drawn: Drawn,
}

impl Drawn {
    fn transformed(&self, by: Affine) -> Self {
        if by == Affine::IDENTITY {
            return self.clone();
        }
        let popups =
            self.popups.iter().map(|it| Anchored { transform: by * it.transform, ..it.clone() });
        Self { picture: self.picture.clone().transform(by), popups: popups.collect() }
    }
}

impl Slot {
    fn new(transform: Affine, placed: Rc<Placed>) -> Self {
        Self { transform, drawn: placed.drawn.transformed(transform), placed }
    }
}

impl Summed for Slot {
    type Summary = Drawn;

    fn summary(&self) -> &Drawn {
        &self.drawn
    }

    fn sum<'a>(parts: impl Iterator<Item = &'a Drawn>) -> Drawn {
        let mut popups = Vec::new();
        let picture = Picture::stack(parts.map(|part| {
            popups.extend_from_slice(&part.popups);
            part.picture.clone()
        }));
        Drawn { picture, popups }
    }
}

impl Placed {
    /// `pass` must differ from that of any earlier update, of any GUI on this thread.
    pub(crate) fn new(view: &View, size: Size, old: Option<&Rc<Self>>, pass: u64) -> Rc<Self> {
        let slots = match old {
            Some(old) if old.view == *view && old.size == size => return old.clone(),
            _ if view.0.claim.is_absent => {
                return Rc::new(Self {
                    view: View::empty(),
                    size,
                    drawn: Drawn::default(),
                    slots: Rope::EMPTY,
                    lease: None,
                });
            }
            Some(old)
                if old.view != *view && view.inherits(&old.view, pass) && old.size == size =>
            {
                old.patched(view, pass)
            }
            _ => Self::arranged(view, size, old, pass),
        };
        let conduct = view.conduct();
        let lease = conduct.hook.as_ref().map(|Hook { control, .. }| {
            let has_it = |old: &&Rc<Self>| {
                old.conduct().hook.as_ref().is_some_and(|it| it.control == *control)
            };
            let kept = old.filter(has_it).and_then(|old| old.lease.clone());
            let (is_new, lease) = (kept.is_none(), kept.unwrap_or_default());
            if control.report(size, &lease, is_new)
                && let Some(scrolling) = &conduct.scrolling
            {
                let extent = scrolling.extent.or(slots.get(0).map(|slot| slot.placed.size));
                scrolling.scroller.report(size, extent.unwrap_or_default());
            }
            lease
        });
        Rc::new(Self { view: view.clone(), size, drawn: draw(view, size, &slots), slots, lease })
    }

    fn patched(&self, view: &View, pass: u64) -> Rope<Slot> {
        let mut slots = self.slots.clone();
        view.0.children.differences(&self.view.0.children, |index, new, old| {
            if let Some(Slot { transform, placed, .. }) =
                self.slots.get(index).filter(|_| new != old)
            {
                slots.set(
                    index,
                    Slot::new(*transform, Self::new(new, placed.size, Some(placed), pass)),
                );
            }
        });
        slots
    }

    fn arranged(view: &View, size: Size, old: Option<&Rc<Self>>, pass: u64) -> Rope<Slot> {
        let moved = OnceCell::new();
        let former = |index, child: &View| {
            let slots = &old?.slots;
            let here = slots.get(index);
            here.filter(|slot| slot.placed.view == *child).or_else(|| {
                let by_view = || {
                    HashMap::<_, _>::from_iter(
                        slots.iter().map(|it| (it.placed.view.address(), it)),
                    )
                };
                moved.get_or_init(by_view).get(&child.address()).copied().or(here)
            })
        };
        let children = view.0.children.iter().zip(view.arrange(size)).enumerate();
        let slots = children.map(|(index, (child, (transform, size)))| {
            let former = former(index, child);
            let placed = Self::new(child, size, former.map(|slot| &slot.placed), pass);
            let kept = former
                .filter(|slot| slot.transform == transform && Rc::ptr_eq(&slot.placed, &placed));
            kept.cloned().unwrap_or_else(|| Slot::new(transform, placed))
        });
        slots.collect()
    }

    pub(crate) fn conduct(&self) -> &Conduct {
        self.view.conduct()
    }

    /// A child that input can reach, with the way from its coordinates to those of this view.
    pub(crate) fn child(&self, index: usize) -> Option<(&Self, Affine)> {
        let slot = self.slots.get(index).filter(|_| !self.conduct().is_passive)?;
        Some((&slot.placed, slot.transform.then_translate(self.view.0.shift)))
    }

    pub(crate) fn children(&self) -> impl Iterator<Item = (&Self, Affine)> {
        (0..).map_while(|index| self.child(index))
    }

    /// Visits it and all that input can reach in it, parents first, until `look` finds something.
    /// `path` is then the way there.
    pub(crate) fn find<'a, F>(
        &'a self,
        path: &mut Vec<usize>,
        look: &mut impl FnMut(&'a Self, &[usize]) -> Option<F>,
    ) -> Option<F> {
        look(self, path).or_else(|| {
            self.children().enumerate().find_map(|(index, (child, _))| {
                path.push(index);
                child.find(path, look).or_else(|| path.pop().and(None))
            })
        })
    }

    /// Extends `path` to the innermost control that has one of the regions under a point, and says
    /// whether there is one. If the point is known, only what is drawn there is visited.
    pub(crate) fn reach(
        &self,
        regions: &[RegionId],
        point: Option<Point>,
        path: &mut Vec<usize>,
    ) -> bool {
        let node = &*self.view.0;
        let point = point.filter(|_| node.filter.is_none()).map(|point| point - node.shift);
        let is_near =
            |drawn: &Drawn| point.is_none_or(|point| drawn.picture.bounds().contains(point));
        let inside = !node.conduct.is_passive
            && self
                .slots
                .find(&is_near, &mut |index, slot| {
                    path.push(index);
                    let point = point.map(|point| slot.transform.inverse() * point);
                    slot.placed
                        .reach(regions, point, path)
                        .then_some(())
                        .or_else(|| path.pop().and(None))
                })
                .is_some();
        inside
            || node.conduct.enabled_control().is_some_and(|control| regions.contains(&control.id()))
    }
}

fn draw(view: &View, size: Size, slots: &Rope<Slot>) -> Drawn {
    let (node, rect) = (&*view.0, size.to_rect());
    let inner = slots.summary().map(|inner| inner.transformed(Affine::translate(node.shift)));
    let Drawn { mut picture, mut popups } = inner.unwrap_or_default();
    if node.is_clipped {
        picture = picture.clip(Snapped::area(rect));
    }
    if node.behind.is_some() || node.in_front.is_some() {
        let [behind, in_front] =
            [&node.behind, &node.in_front].map(|it| it.as_ref().map(|paint| paint(size)));
        picture = Picture::stack([behind, Some(picture), in_front].into_iter().flatten());
    }
    if node.claim.grow > 0.0 {
        picture = cut_to_fit(view, size.width, picture);
    }
    if let Some(filter) = &node.filter {
        picture = filter(picture);
    }
    if let Some(control) = node.conduct.enabled_control() {
        picture = picture.region(control.id(), rect);
    }
    if node.conduct.is_passive {
        let cover = Picture::empty().region(RegionId::new(), picture.bounds());
        return Drawn { picture: cover.over(picture), popups: Vec::new() };
    }
    let own = node.conduct.popups.iter().flat_map(|popups| popups.iter().cloned());
    popups.extend(own.map(|popup| Anchored { popup, owner: size, transform: Affine::IDENTITY }));
    Drawn { picture, popups }
}

/// Cuts off the sides of a view that has less width than its contents need.
fn cut_to_fit(view: &View, width: f64, picture: Picture) -> Picture {
    /// How far the bounds of a focus ring reach beyond its control.
    const RING: f64 = 4.0;
    let bounds = picture.bounds();
    // The bounds come first, since they cost nothing. Rounding takes up to a pixel of any width.
    if bounds.x1 <= width + RING || f64::from(view.content_width()) < width + 1.0 {
        return picture;
    }
    let x0 = if bounds.x0 < -RING { 0.0 } else { bounds.x0 };
    picture.clip(Snapped::area(Rect { x0, x1: width, ..bounds }))
}
