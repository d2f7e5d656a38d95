//! Pictures that are made from a curve's concrete geometry, once the resolution is known.

use std::sync::{Arc, Mutex, PoisonError};

use kurbo::BezPath;
use peniko::Color;

use crate::Picture;
use crate::geometry::Geometry;

/// Each level is a recursive call.
pub(crate) const MAX_ANALYSES: u8 = 16;

pub(crate) struct Analysis {
    pub(crate) geometry: Geometry,
    make: Arc<dyn Fn(&BezPath) -> Picture + Send + Sync>,
    /// The last few pictures, each with its tolerance: for hits, and for views at different zooms.
    recent: Mutex<Vec<(f64, Picture)>>,
}

const KEPT: usize = 4;

impl Analysis {
    pub(crate) fn new(
        geometry: Geometry,
        make: impl Fn(&BezPath) -> Picture + Send + Sync + 'static,
    ) -> Self {
        Self { geometry, make: Arc::new(make), recent: Mutex::default() }
    }

    pub(crate) fn recolored(&self, color: Color) -> Self {
        let make = Arc::clone(&self.make);
        Self::new(self.geometry.clone(), move |path| make(path).recolor(color))
    }

    pub(crate) fn picture(&self, tolerance: f64) -> Picture {
        let tolerance = tolerance.log2().floor().exp2();
        let recent = || self.recent.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, picture)) = recent().iter().find(|(kept, _)| *kept == tolerance) {
            return picture.clone();
        }
        let picture = (self.make)(&self.geometry.to_path(tolerance));
        let mut recent = recent();
        recent.insert(0, (tolerance, picture.clone()));
        recent.truncate(KEPT);
        picture
    }
}
