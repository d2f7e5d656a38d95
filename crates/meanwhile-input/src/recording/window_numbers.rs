//! How a recording names windows, whose ids differ from run to run.

use std::cell::{Cell, RefCell};

use crate::WindowId;

/// For each of a router's windows, how many it had before that one.
#[derive(Default)]
pub(super) struct WindowNumbers {
    windows: RefCell<Vec<(WindowId, u32)>>,
    added: Cell<u32>,
}

impl WindowNumbers {
    /// A router's main window comes first, and starts the count.
    pub(super) fn add(&self, window: WindowId) {
        if window == WindowId::MAIN {
            self.windows.take();
            self.added.set(0);
        }
        let number = self.added.replace(self.added.get() + 1);
        self.windows.borrow_mut().push((window, number));
    }

    pub(super) fn remove(&self, window: WindowId) {
        self.windows.borrow_mut().retain(|&(known, _)| known != window);
    }

    pub(super) fn number_of(&self, window: WindowId) -> Option<u32> {
        self.windows.borrow().iter().find(|&&(known, _)| known == window).map(|&(_, number)| number)
    }

    pub(super) fn window(&self, number: u32) -> Option<WindowId> {
        self.windows.borrow().iter().find(|&&(_, known)| known == number).map(|&(window, _)| window)
    }
}
