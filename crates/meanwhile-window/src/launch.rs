//! What a host is given to start with.

use meanwhile_core::hosting::Budget;
use meanwhile_core::{Limits, Sig};
use meanwhile_input::{Recording, Router};
use meanwhile_picture::{Color, Picture, Size};
use meanwhile_render::RendererChoice;

use crate::Result;
use crate::dev_tools::RecordingFile;

/// A program, and all that is settled about its window before that exists.
pub(crate) struct Launch {
    pub(crate) title: String,
    pub(crate) size: (u32, u32),
    pub(crate) background: Color,
    pub(crate) renderer: RendererChoice,
    pub(crate) limits: Limits,
    pub(crate) budget: Budget,
    pub(crate) program: Sig<Picture>,
    pub(crate) has_dev_tools: bool,
    pub(crate) replay: Option<Recording>,
    pub(crate) record: Option<RecordingFile>,
}

impl Launch {
    pub(crate) fn into_router(
        self,
        size: Size,
        scale_factor: f64,
    ) -> Result<(Router, Budget, Option<Recording>)> {
        let mut router = match &self.replay {
            Some(recording) => recording.router(self.program),
            None => Router::new(self.program, size, scale_factor),
        };
        if let Some(file) = &self.record {
            router = router.with_recorder(file.create()?);
        }
        let router = router.with_limits(self.limits).with_budget(self.budget.clone());
        Ok((router, self.budget, self.replay))
    }
}

/// The nearest size that a window can have, unless it is too large.
pub(crate) fn whole(size: Size) -> (u32, u32) {
    let side = |length: f64| (length.round() as u32).max(1);
    (side(size.width), side(size.height))
}
