//! What a recording keeps with the router that plays it.

use std::cell::RefCell;
use std::collections::VecDeque;

use super::window_numbers::WindowNumbers;
use crate::WindowId;
use crate::router::{Observer, Reply};

#[derive(Default)]
pub(super) struct Playback {
    pub(super) windows: WindowNumbers,
    /// What is given in place of the clipboard's next answers.
    pub(super) pastes: RefCell<VecDeque<Reply>>,
}

impl Observer for Playback {
    fn window_added(&self, window: WindowId) {
        self.windows.add(window);
    }

    fn window_removed(&self, window: WindowId) {
        self.windows.remove(window);
    }

    fn answer_paste(&self) -> Option<Reply> {
        self.pastes.borrow_mut().pop_front()
    }
}
