//! What is compiled once for a device, however many windows it draws.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use vello::{AaConfig, AaSupport, RenderParams, RendererOptions, Scene};
use wgpu::util::TextureBlitter;
use wgpu::{ComputePipeline, Device, Queue, Texture, TextureFormat};

use super::adapter::guarded;
use super::atlas::AtlasCheck;
use super::capacity;
use super::overflow::{self, OverflowCheck};
use super::target::Target;
use crate::{RenderError, Viewport};

pub(super) struct Engine {
    pub(super) device: Device,
    pub(super) queue: Queue,
    pub(super) overflow_check: ComputePipeline,
    /// Under one lock, because the check counts what vello holds just after a scene.
    vello: Mutex<(vello::Renderer, AtlasCheck)>,
    blitters: Mutex<HashMap<TextureFormat, TextureBlitter>>,
}

/// How much of a scene vello was set to draw. Its buffers may overflow all the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Submitted {
    Nothing,
    AllButSomeImages,
    All,
}

impl Engine {
    pub(super) fn new(device: &Device, queue: &Queue) -> Result<Self, RenderError> {
        let options = RendererOptions {
            antialiasing_support: AaSupport::area_only(),
            // wgpu catches errors for one thread only, and would panic on the others.
            num_init_threads: Some(std::num::NonZeroUsize::MIN),
            ..Default::default()
        };
        guarded(device, || {
            let vello = vello::Renderer::new(device, options).map_err(vello_failed)?;
            Ok(Self {
                device: device.clone(),
                queue: queue.clone(),
                overflow_check: overflow::compile(device),
                vello: Mutex::new((vello, AtlasCheck::default())),
                blitters: Mutex::default(),
            })
        })
    }

    /// Gives a scene to vello, unless it is known to be too much. That uses the scene up.
    pub(super) fn submit(
        &self,
        scene: &mut Scene,
        viewport: Viewport,
        target: &Target,
        check: &mut OverflowCheck,
    ) -> Result<Submitted, RenderError> {
        if !capacity::admits(scene, viewport) {
            return Ok(Submitted::Nothing);
        }
        let (vello, atlas) = &mut *self.vello.lock().unwrap_or_else(PoisonError::into_inner);
        let Viewport { width, height, background: base_color, .. } = viewport;
        let params =
            RenderParams { base_color, width, height, antialiasing_method: AaConfig::Area };
        let had_room = atlas.around(scene, |scene| {
            check.around(|| {
                vello
                    .render_to_texture(&self.device, &self.queue, scene, &target.view, &params)
                    .map_err(vello_failed)
            })
        })?;
        Ok(if had_room { Submitted::All } else { Submitted::AllButSomeImages })
    }

    pub(super) fn blit(&self, from: &Target, to: &Texture) -> Result<(), RenderError> {
        let Self { device, queue, .. } = self;
        let mut blitters = self.blitters.lock().unwrap_or_else(PoisonError::into_inner);
        guarded(device, || {
            let format = to.format();
            let blitter =
                blitters.entry(format).or_insert_with(|| TextureBlitter::new(device, format));
            let mut encoder = device.create_command_encoder(&Default::default());
            blitter.copy(device, &mut encoder, &from.view, &to.create_view(&Default::default()));
            queue.submit([encoder.finish()]);
            Ok(())
        })
    }
}

fn vello_failed(cause: vello::Error) -> RenderError {
    RenderError::Gpu(cause.to_string().into())
}
