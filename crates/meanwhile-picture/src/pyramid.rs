//! An image's pixels, with the smaller copies that have been made of them.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use peniko::ImageData;

use crate::shrink::{Filter, Window, shrink};

/// How many times an image has been halved, across and down.
pub(crate) type Halvings = [u8; 2];

/// After this many, any side is one pixel.
pub(crate) const MAX_HALVINGS: u8 = 16;

/// The recent windows may take three times the original's bytes, within these bounds. That holds
/// all the sizes of a zoom, or a few screens of a large image.
const MIN_BUDGET: usize = 4 << 20;
const MAX_BUDGET: usize = 128 << 20;

/// A copy is given out again for as long as it is kept, so renderers upload it only once.
pub(crate) struct Pyramid {
    pub(crate) original: ImageData,
    copies: Mutex<Copies>,
}

#[derive(Default)]
struct Copies {
    /// Everything else is made from these, so they are kept for good.
    halves: HashMap<Halvings, Arc<OnceLock<ImageData>>>,
    /// Each with the time of its last use.
    windows: HashMap<Window, (ImageData, u64)>,
    bytes_in_windows: usize,
    time: u64,
}

impl Pyramid {
    pub(crate) fn new(original: ImageData) -> Self {
        Self { original, copies: Mutex::default() }
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.original.width, self.original.height]
    }

    fn size_after(&self, halvings: Halvings) -> [u32; 2] {
        [0, 1].map(|axis| self.size()[axis].div_ceil(1 << halvings[axis]))
    }

    /// The halvings that come nearest to a size without going below it.
    fn halvings_for(&self, size: [u32; 2]) -> Halvings {
        [0, 1].map(|axis| {
            let side = |times| self.size_after([times; 2])[axis];
            let is_last = |&times: &u8| side(times) == 1 || side(times + 1) < size[axis];
            (0..MAX_HALVINGS).find(is_last).unwrap_or(MAX_HALVINGS)
        })
    }

    pub(crate) fn halved(&self, halvings: Halvings, may_use_threads: bool) -> ImageData {
        let [across, down] = self.halvings_for(self.size_after(halvings));
        if [across, down] == [0, 0] {
            return self.original.clone();
        }
        let make = || {
            let larger = [across - u8::from(across >= down), down - u8::from(down >= across)];
            let window = Window::whole(self.size_after(halvings));
            shrink(&self.halved(larger, may_use_threads), &window, Filter::Soft, may_use_threads)
        };
        let slot = Arc::clone(self.copies().halves.entry([across, down]).or_default());
        // The threads that would help may be waiting for this very slot, so it is not held then.
        let made = (may_use_threads && slot.get().is_none()).then(make);
        slot.get_or_init(|| made.unwrap_or_else(make)).clone()
    }

    pub(crate) fn window(&self, window: &Window, may_use_threads: bool) -> ImageData {
        if *window == Window::whole(self.size()) {
            return self.original.clone();
        }
        if let Some(kept) = self.copies().recall(window) {
            return kept;
        }
        // The halves are soft, which does not show from one that is half as large again.
        let halvings = self.halvings_for(window.size.map(|side| side + side.div_ceil(2)));
        let source = self.halved(halvings, may_use_threads);
        let made = shrink(&source, window, Filter::Sharp, may_use_threads);
        let budget = self.original.data.len().saturating_mul(3).clamp(MIN_BUDGET, MAX_BUDGET);
        self.copies().keep(window, &made, budget);
        made
    }

    fn copies(&self) -> MutexGuard<'_, Copies> {
        self.copies.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Copies {
    fn recall(&mut self, window: &Window) -> Option<ImageData> {
        let (image, last_use) = self.windows.get_mut(window)?;
        self.time += 1;
        *last_use = self.time;
        Some(image.clone())
    }

    fn keep(&mut self, window: &Window, image: &ImageData, budget: usize) {
        // Tiny copies count for more than their pixels, which keeps the search below short.
        let cost = |image: &ImageData| image.data.len().max(budget / 4096);
        while self.bytes_in_windows + cost(image) > budget
            && let Some((oldest, _)) = self.windows.iter().min_by_key(|(_, (_, used))| *used)
            && let Some((dropped, _)) = self.windows.remove(&oldest.clone())
        {
            self.bytes_in_windows -= cost(&dropped);
        }
        self.time += 1;
        if self.windows.insert(window.clone(), (image.clone(), self.time)).is_none() {
            self.bytes_in_windows += cost(image);
        }
    }
}
