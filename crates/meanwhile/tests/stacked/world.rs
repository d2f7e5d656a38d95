//! Random pictures, and lists of them that random edits change.

use fastrand::Rng;
use meanwhile::picture::RegionId;
use meanwhile::prelude::*;

pub(crate) const SIDE: u32 = 64;

/// The items that a world starts with. A much shorter list is always stacked afresh.
const CROWD: usize = 120;

/// Crowded, so that the order shows. Many share a centre, and some are empty, vast or far away.
pub(crate) fn picture(rng: &mut Rng) -> Picture {
    let center = match rng.u8(..12) {
        0 => return Picture::empty(),
        1 | 2 => Point::new(20.0, 20.0),
        3 => Point::new(-1e25, rng.f64() * 1e15),
        _ => Point::new(rng.f64() * 80.0 - 8.0, rng.f64() * 80.0 - 8.0),
    };
    let width = if rng.u8(..40) == 0 { f64::INFINITY } else { f64::from(rng.u8(2..24)) };
    let rect = Rect::from_center_size(center, (width, f64::from(rng.u8(2..24))));
    let color = Color::from_rgba8(rng.u8(..), rng.u8(..), rng.u8(..), rng.u8(128..));
    let fill = Picture::fill(rect, color);
    match rng.u8(..8) {
        0 => fill,
        1 => fill.over(picture(rng)),
        2 => fill.region(RegionId::new(), rect).translate((3.0, -2.0)),
        _ => fill.region(RegionId::new(), rect),
    }
}

/// What an item starts with, and its later forms. It ends at `None`.
#[derive(Clone)]
struct Item {
    id: u64,
    first: Option<Picture>,
    forms: Source<Option<Picture>>,
}

impl Item {
    fn run(&self) -> Sig<Picture> {
        let (first, forms) = (self.first.clone(), self.forms.clone());
        Sig::new(async move |out| {
            if let Some(first) = first {
                out.emit(first).await;
            }
            while let Some(form) = forms.next().await {
                out.emit(form).await;
            }
        })
    }
}

impl PartialEq for Item {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

/// It sends the same edits to all its lists, but only a keyed one hears of their order.
#[derive(Clone)]
pub(crate) struct World {
    rng: Rng,
    items: Vec<Item>,
    newcomers: Source<Item>,
    orders: Source<Vec<Item>>,
}

impl World {
    pub(crate) fn new(seed: u64) -> Self {
        let (newcomers, orders) = (Source::new(), Source::new());
        let mut world = Self { rng: Rng::with_seed(seed), items: Vec::new(), newcomers, orders };
        world.items = (0..CROWD).map(|_| world.item()).collect();
        world
    }

    pub(crate) fn dyn_list(&self) -> Sig<List<Picture>> {
        let newcomers = self.newcomers.occurrences();
        let items = Sig::from_iter(self.items.clone()).and_then(|()| newcomers);
        dyn_list(items.map(|item| item.run()))
    }

    pub(crate) fn keyed_list(&self) -> Sig<List<Picture>> {
        let data = self.orders.occurrences().starting_with(self.items.clone());
        keyed_list(data, |item| item.id, |_, item| item.signal().map(|item| item.run()).switch())
    }

    /// One instant. Most are small changes, so that there are long runs of those.
    pub(crate) fn edit<A, R>(&mut self, driver: &mut Driver<A, R>) {
        let count = if self.rng.u8(..60) == 0 { 40 } else { self.rng.usize(1..=2) };
        let mut forms = Vec::new();
        for index in self.rng.choose_multiple(0..self.items.len(), count) {
            let form = (self.rng.u8(..8) > 0).then(|| picture(&mut self.rng));
            forms.push((self.items[index].forms.clone(), form));
        }
        let newcomer = (self.rng.u8(..4) == 0).then(|| self.item());
        if let Some(item) = &newcomer {
            let end = self.items.len();
            let index = if self.rng.u8(..5) == 0 { self.rng.usize(..end) } else { end };
            self.items.insert(index, item.clone());
        }
        let [a, b] = [(); 2].map(|()| self.rng.usize(..self.items.len()));
        match self.rng.u8(..40) {
            0 => self.items.swap(a, b),
            1 | 2 => drop(self.items.remove(a)),
            _ => {}
        }
        driver.feed(|instant| {
            for (source, form) in forms {
                instant.fire(&source, form);
            }
            if let Some(item) = newcomer {
                instant.fire(&self.newcomers, item);
            }
            instant.fire(&self.orders, self.items.clone());
        });
    }

    fn item(&mut self) -> Item {
        let first = (self.rng.u8(..8) > 0).then(|| picture(&mut self.rng));
        Item { id: self.rng.u64(..), first, forms: Source::new() }
    }
}
