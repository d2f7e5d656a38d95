//! Which regions the pointer reaches, and where in them.

use meanwhile_core::Occurrences;
use meanwhile_picture::{Mapping, Picture, Point, RegionId, Size};

use super::set_if_changed;
use crate::{Button, Cursor, Region};

/// How far the pointer may stray during a click, in the window's logical pixels.
const CLICK_REACH: f64 = 4.0;

/// A button that is down.
#[derive(Clone, Copy)]
pub(super) struct Held {
    pub(super) button: Button,
    pressed_at: Point,
    pub(super) has_strayed: bool,
}

/// A region, through one of its placements.
#[derive(Clone)]
struct View {
    region: RegionId,
    mapping: Mapping,
}

/// The pointer, as the window sees it.
pub(super) struct Aim {
    window: Region,
    pub(super) position: Point,
    /// False until the pointer is first heard of, and after it has left.
    is_present: bool,
    held: Vec<Held>,
    /// Innermost first. They stay as they are while any button is held.
    views: Vec<View>,
}

/// What the pointer is to each region that it reaches, or has just ceased to.
pub(super) struct Contacts(Vec<Contact>);

struct Contact {
    region: Region,
    position: Option<Point>,
    is_hovered: bool,
}

impl Aim {
    pub(super) fn new(window: Region) -> Self {
        Self { window, position: Point::ZERO, is_present: false, held: vec![], views: vec![] }
    }

    pub(super) fn held(&self) -> &[Held] {
        &self.held
    }

    pub(super) fn cursor(&self) -> Cursor {
        let mut regions = self.views.iter().filter_map(|view| Region::find(view.region));
        regions.find_map(|Region(region)| region.cursor.get()).unwrap_or_default()
    }

    pub(super) fn move_to(&mut self, position: Point) {
        (self.position, self.is_present) = (position, true);
        for held in &mut self.held {
            held.has_strayed |= held.pressed_at.distance(position) > CLICK_REACH;
        }
    }

    pub(super) fn leave(&mut self) {
        self.is_present = false;
    }

    pub(super) fn hold(&mut self, button: Button) {
        self.held.push(Held { button, pressed_at: self.position, has_strayed: false });
    }

    pub(super) fn let_go(&mut self, button: Button) {
        self.held.retain(|held| held.button != button);
    }

    /// Aims at `picture`, shown in a window of this size.
    pub(super) fn contacts(&mut self, picture: &Picture, size: Size) -> Contacts {
        let is_inside = self.is_present && size.to_rect().contains(self.position);
        let mut under = Vec::new();
        for hit in if is_inside { picture.hit(self.position) } else { Vec::new() } {
            if !includes(&under, hit.region) {
                under.push(View { region: hit.region, mapping: hit.mapping });
            }
        }
        if self.is_present {
            under.push(View { region: self.window.id(), mapping: Mapping::default() });
        }
        let former = match self.held.is_empty() {
            true => std::mem::replace(&mut self.views, under.clone()),
            false => Vec::new(),
        };
        let left = former.iter().map(|view| view.region).chain(Region::take_new_with_pointer());
        let left = left.filter(|&id| !includes(&self.views, id)).map(|id| (id, None));
        let reached =
            self.views.iter().map(|view| (view.region, Some(view.mapping.to_local(self.position))));
        let contacts = left.chain(reached).filter_map(|(id, position)| {
            let is_hovered = is_inside && includes(&under, id);
            Some(Contact { region: Region::find(id)?, position, is_hovered })
        });
        Contacts(contacts.collect())
    }
}

fn includes(views: &[View], region: RegionId) -> bool {
    views.iter().any(|view| view.region == region)
}

impl Contacts {
    /// Whether any region has yet to be told.
    pub(super) fn are_news(&self) -> bool {
        self.0.iter().any(|Contact { region: Region(region), position, is_hovered }| {
            (region.position.get(), region.hovered.get()) != (*position, *is_hovered)
        })
    }

    pub(super) fn tell(&self, instant: &mut Occurrences<'_>) {
        for Contact { region: Region(region), position, is_hovered } in &self.0 {
            set_if_changed(instant, &region.position, *position);
            set_if_changed(instant, &region.hovered, *is_hovered);
        }
    }

    pub(super) fn reached(&self) -> impl Iterator<Item = (&Region, Point)> {
        self.0.iter().filter_map(|contact| Some((&contact.region, contact.position?)))
    }
}
