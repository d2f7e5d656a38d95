//! One device for all the windows that it can serve.

use std::cell::RefCell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use wgpu::{Adapter, Instance, Surface, TextureFormat};

use super::engine::Engine;
use super::{FORMATS, adapter, loss};
use crate::{RenderError, RendererChoice};

thread_local! {
    /// Weak, so that a device goes with its last window. Those that are not lost have the same
    /// instance, since a surface can be offered only to the adapters of the instance that made it.
    static IN_USE: RefCell<Vec<Weak<SharedGpu>>> = const { RefCell::new(Vec::new()) };
}

pub(super) struct SharedGpu {
    pub(super) engine: Arc<Engine>,
    pub(super) adapter: Adapter,
    pub(super) instance: Instance,
}

impl SharedGpu {
    /// The instance to make a surface with.
    pub(super) fn instance() -> Instance {
        in_use().first().map_or_else(adapter::instance, |gpu| gpu.instance.clone())
    }

    /// The oldest device in use that can draw to a surface, or else a new one.
    pub(super) fn serving(
        surface: &Surface<'_>,
        instance: Instance,
        choice: RendererChoice,
    ) -> Result<Rc<Self>, RenderError> {
        if let Some(gpu) = in_use().into_iter().find(|gpu| gpu.can_serve(surface, choice)) {
            return Ok(gpu);
        }
        let (adapter, device, queue) = adapter::connect(&instance, choice, Some(surface))?;
        format(surface, &adapter)?;
        let engine = Arc::new(Engine::new(&device, &queue)?);
        let gpu = Rc::new(Self { engine, adapter, instance });
        IN_USE.with_borrow_mut(|gpus| {
            gpus.retain(|gpu| gpu.strong_count() > 0);
            gpus.push(Rc::downgrade(&gpu));
        });
        Ok(gpu)
    }

    fn can_serve(&self, surface: &Surface<'_>, choice: RendererChoice) -> bool {
        adapter::is_allowed(&self.adapter, choice)
            && self.adapter.is_surface_supported(surface)
            && format(surface, &self.adapter).is_ok()
    }
}

/// Without those that are lost. Their instance is left behind too, since the adapters that it knows
/// may have gone with them.
pub(super) fn in_use() -> Vec<Rc<SharedGpu>> {
    let is_alive = |gpu: &Rc<SharedGpu>| !loss::is_lost(&gpu.engine.device);
    IN_USE.with_borrow(|gpus| gpus.iter().filter_map(Weak::upgrade).filter(is_alive).collect())
}

pub(super) fn format(
    surface: &Surface<'_>,
    adapter: &Adapter,
) -> Result<TextureFormat, RenderError> {
    let mut offered = surface.get_capabilities(adapter).formats.into_iter();
    let format = offered.find(|format| FORMATS.contains(format));
    format.ok_or_else(|| RenderError::Surface("it offers no 8-bit pixel format".into()))
}
