//! A whole GUI, laid out: its view, and the popups over that.

use std::collections::VecDeque;
use std::rc::Rc;

use meanwhile_picture::{Affine, BezPath, Picture, Point, Rect, RegionId, Shape, Size};

use crate::control::serial;
use crate::popup::Anchor;
use crate::view::{Anchored, Placed};
use crate::{Control, View};

#[derive(Default)]
pub(super) struct Scene {
    /// The view comes first.
    pub(super) layers: Vec<Layer>,
    pub(super) picture: Picture,
    pub(super) size: Size,
}

pub(super) struct Layer {
    pub(super) placed: Rc<Placed>,
    pub(super) transform: Affine,
    pub(super) backdrop: Option<Control>,
}

/// The way to a view: its layer, and then each child's place in its parent.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Path {
    pub(super) layer: usize,
    pub(super) steps: Vec<usize>,
}

impl Scene {
    pub(super) fn update(&mut self, view: &View, size: Size) {
        let (old, pass, window) = (std::mem::take(&mut self.layers), serial(), size.to_rect());
        let root = Placed::new(view, size, old.first().map(|layer| &layer.placed), pass);
        let mut pictures = vec![root.drawn.picture.clone()];
        let mut waiting = VecDeque::from(root.drawn.popups.clone());
        self.layers.push(Layer { placed: root, transform: Affine::IDENTITY, backdrop: None });
        while let Some(Anchored { popup, owner, transform }) = waiting.pop_front() {
            let backdrop = popup.backdrop.as_ref().map(|backdrop| backdrop.control.clone());
            // A GUI with several views has each popup once for each, over one backdrop.
            let is_repeat =
                backdrop.is_some() && self.layers.iter().any(|layer| layer.backdrop == backdrop);
            if !transform.inverse().is_finite() || is_repeat && popup.anchor == Anchor::Center {
                continue;
            }
            if let Some(backdrop) = popup.backdrop.as_ref().filter(|_| !is_repeat) {
                let mut cover: BezPath = window.to_path(0.0);
                if let Anchor::Along(_) = popup.anchor {
                    cover.extend(transform * owner.to_rect().to_path(0.0).reverse_subpaths());
                }
                let shade = (backdrop.shade.components[3] > 0.0)
                    .then(|| Picture::fill(window, backdrop.shade));
                pictures.push(shade.unwrap_or_default().region(backdrop.control.id(), cover));
            }
            let place = popup.place(owner, transform.inverse().transform_rect_bbox(window));
            let transform = transform.pre_translate(place.origin().to_vec2());
            let former = old.get(self.layers.len()).map(|layer| &layer.placed);
            let placed = Placed::new(&popup.view, place.size(), former, pass);
            let mut picture = placed.drawn.picture.clone();
            if backdrop.is_some() {
                picture = picture.region(RegionId::new(), place.size().to_rect());
            }
            pictures.push(picture.transform(transform));
            let inner = placed.drawn.popups.iter();
            waiting.extend(
                inner.map(|it| Anchored { transform: transform * it.transform, ..it.clone() }),
            );
            self.layers.push(Layer { placed, transform, backdrop });
        }
        (self.picture, self.size) = (Picture::stack(pictures), size);
    }

    /// The backdrop of the layer that has the keyboard, unless that is the view itself.
    pub(super) fn captor(&self) -> Option<&Control> {
        self.layers.iter().rev().find_map(|layer| layer.backdrop.as_ref())
    }

    /// The layers that have the keyboard.
    fn in_scope(&self) -> impl Iterator<Item = (usize, &Layer)> {
        let captor = self.captor();
        let layers = self.layers.iter().enumerate();
        layers.filter(move |(index, layer)| {
            layer.backdrop.as_ref() == captor && (*index == 0 || captor.is_some())
        })
    }

    pub(super) fn is_in_scope(&self, path: &Path) -> bool {
        self.in_scope().any(|(index, _)| index == path.layer)
    }

    /// Visits the views that have the keyboard, in Tab order, until `look` finds something.
    pub(super) fn find<'a, F>(
        &'a self,
        mut look: impl FnMut(&'a Placed, usize, &[usize]) -> Option<F>,
    ) -> Option<(F, Path)> {
        self.in_scope().find_map(|(layer, Layer { placed, .. })| {
            let mut steps = Vec::new();
            let found = placed.find(&mut steps, &mut |placed, steps| look(placed, layer, steps))?;
            Some((found, Path { layer, steps }))
        })
    }

    /// The way to the innermost control under a point.
    pub(super) fn reach(&self, point: Point) -> Option<Path> {
        let regions = Vec::from_iter(self.picture.hit(point).iter().map(|hit| hit.region));
        self.layers.iter().enumerate().rev().find_map(|(layer, Layer { placed, transform, .. })| {
            let mut steps = Vec::new();
            placed
                .reach(&regions, Some(transform.inverse() * point), &mut steps)
                .then_some(Path { layer, steps })
        })
    }

    /// The views along a path, outermost first, with their ways to the GUI's coordinates. It is
    /// empty if the path leads nowhere.
    pub(super) fn trail(&self, path: &Path) -> Vec<(&Placed, Affine)> {
        let follow = || {
            let layer = self.layers.get(path.layer)?;
            let mut trail = vec![(&*layer.placed, layer.transform)];
            for &step in &path.steps {
                let (parent, outer) = *trail.last()?;
                trail.push(parent.child(step).map(|(child, inner)| (child, outer * inner))?);
            }
            Some(trail)
        };
        follow().unwrap_or_default()
    }

    /// Scrolls the areas around a view until it shows.
    pub(super) fn reveal(&self, path: &Path) {
        /// Room for a focus ring.
        const AROUND: f64 = 6.0;
        let trail = self.trail(path);
        let Some((target, place)) = trail.last() else { return };
        let mut part: Rect = place.transform_rect_bbox(target.size.to_rect().inset(AROUND));
        for pair in trail.windows(2).rev() {
            let [(area, outer), (_, inner)] = [pair[0], pair[1]];
            if let Some(scrolling) =
                area.conduct().scrolling.as_ref().filter(|it| it.extent.is_none())
            {
                scrolling.scroller.reveal(inner.inverse().transform_rect_bbox(part));
                part = outer.transform_rect_bbox(area.size.to_rect());
            }
        }
    }
}
