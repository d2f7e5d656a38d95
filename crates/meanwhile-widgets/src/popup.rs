//! Views that float over the rest: menus, tooltips and dialogs.

use std::rc::Rc;

use meanwhile_core::{Sig, Var};
use meanwhile_picture::{Color, Point, Rect, Size, Vec2};

use crate::control::serial;
use crate::signals::beside;
use crate::{Control, View};

#[derive(Clone)]
pub(crate) struct Popup {
    pub(crate) view: View,
    pub(crate) anchor: Anchor,
    /// With one, the popup has the keyboard, and the pointer reaches nothing behind it.
    pub(crate) backdrop: Option<Backdrop>,
}

/// Where a popup goes, in the coordinates of the view that it belongs to.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Anchor {
    /// Under the view, and at least as wide.
    Below,
    /// Under the view from this far along it. The view stays within the pointer's reach.
    Along(f64),
    /// With a corner at a point, or as near as this distance below it.
    At(Point, f64),
    /// In the middle of the window.
    Center,
}

#[derive(Clone)]
pub(crate) struct Backdrop {
    pub(crate) control: Control,
    pub(crate) shade: Color,
}

/// Between a popup and the edge of the window.
const MARGIN: f64 = 4.0;

impl Popup {
    /// Its place, where `window` is in the same coordinates. It goes above if it must.
    pub(crate) fn place(&self, owner: Size, window: Rect) -> Rect {
        let room = window.inset(-MARGIN).abs();
        let mut size = self.view.size_within(room.width());
        size.height = size.height.min(room.height());
        let (x, above, below) = match self.anchor {
            Anchor::Below => {
                size.width = size.width.max(owner.width);
                (0.0, -MARGIN, owner.height + MARGIN)
            }
            Anchor::Along(x) => (x, 0.0, owner.height),
            Anchor::At(point, clearance) => (point.x, point.y, point.y + clearance),
            Anchor::Center => {
                let corner = room.center() - size.to_vec2() / 2.0;
                (corner.x, corner.y + size.height, corner.y)
            }
        };
        let goes_above = below + size.height > room.y1 && above - size.height >= room.y0;
        let wanted = Vec2::new(x, if goes_above { above - size.height } else { below });
        let x = wanted.x.min(room.x1 - size.width).max(room.x0);
        let y = wanted.y.min(room.y1 - size.height).max(room.y0);
        Rect::from_origin_size(Point::new(x, y).round(), size)
    }
}

/// Popups that run in one place and show over a widget in another.
#[derive(Clone, Default)]
pub(crate) struct Popups(Var<Vec<(u64, Popup)>>);

impl Popups {
    pub(crate) fn over<R>(&self, views: Sig<View, R>) -> Sig<View, R> {
        beside(views, self.0.signal()).map(|(view, popups)| {
            if popups.is_empty() {
                return view;
            }
            view.conducted(|conduct| {
                let earlier = conduct.popups.iter().flat_map(|popups| popups.iter().cloned());
                let all: Rc<[_]> =
                    earlier.chain(popups.into_iter().map(|(_, popup)| popup)).collect();
                conduct.popups = Some(all);
            })
        })
    }

    /// Shows a popup until it ends, or this is dropped.
    pub(crate) async fn show<R>(&self, popup: Sig<Popup, R>) -> R {
        let entry = Entry(self.0.clone(), serial());
        let forms = popup.for_each(move |popup| entry.show(popup));
        forms.await
    }
}

struct Entry(Var<Vec<(u64, Popup)>>, u64);

impl Entry {
    fn show(&self, popup: Popup) {
        self.0.update(|popups| match popups.iter_mut().find(|(number, _)| *number == self.1) {
            Some((_, shown)) => *shown = popup,
            None => popups.push((self.1, popup)),
        });
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        self.0.update(|popups| popups.retain(|(number, _)| *number != self.1));
    }
}
