//! SDL's windows, which are hidden and kept for reuse where they would be destroyed.
//!
//! On X11, SDL ends its own wait by sending a window a message over a second connection. If the
//! window is destroyed while one is on its way, Xlib ends the process.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::ops::Deref;

use sdl2::VideoSubsystem;
use sdl2::video::{Window, WindowBuildError};

thread_local! {
    static SPARE: ManuallyDrop<RefCell<Vec<Window>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// A window, for as long as it is on the screen.
pub(super) struct Shown(Window);

impl Shown {
    pub(super) fn new(
        video: &VideoSubsystem,
        title: &str,
        (width, height): (u32, u32),
    ) -> Result<Self, WindowBuildError> {
        let Some(mut shown) = SPARE.with(|spare| spare.borrow_mut().pop()).map(Self) else {
            let mut builder = video.window(title, width, height);
            if cfg!(target_os = "macos") {
                builder.metal_view();
            }
            return builder.resizable().allow_highdpi().build().map(Self);
        };
        shown.0.set_title(title).map_err(WindowBuildError::InvalidTitle)?;
        let resized = shown.0.set_size(width, height);
        resized.map_err(|cause| WindowBuildError::SdlError(cause.to_string()))?;
        shown.0.show();
        Ok(shown)
    }
}

impl Deref for Shown {
    type Target = Window;

    fn deref(&self) -> &Window {
        &self.0
    }
}

impl Drop for Shown {
    fn drop(&mut self) {
        self.0.hide();
        SPARE.with(|spare| spare.borrow_mut().push(self.0.clone()));
    }
}
