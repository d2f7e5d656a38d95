//! The frames of one window or texture, each drawn over the last by vello or else on the CPU.

use meanwhile_picture::Picture;
use meanwhile_picture::internal::unpremultiply;
use vello::Scene;

use super::engine::{Engine, Submitted};
use super::overflow::{CORNER, OverflowCheck};
use super::target::Target;
use super::{Presented, append_to_scene};
use crate::{CpuRenderer, PixelRect, RenderError, Viewport};

/// When to find out whether a frame overflowed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Confirm {
    Now,
    Later,
}

#[derive(Default)]
pub(super) struct Frames {
    scene: Scene,
    /// `None` unless the target holds a whole frame.
    drawn: Option<(Target, OverflowCheck)>,
    /// Present while the CPU has drawn the latest frame.
    fallback: Option<CpuRenderer>,
}

impl Frames {
    /// Returns a target that holds the picture, or the frame before if this one is not confirmed.
    /// The viewport has been checked, and is not empty.
    pub(super) fn draw(
        &mut self,
        engine: &Engine,
        picture: &Picture,
        viewport: Viewport,
        confirm: Confirm,
    ) -> Result<Target, RenderError> {
        let kept = self.drawn.take().filter(|(target, _)| target.rect == viewport.rect());
        // A new target has no frame before, and would be blank. Waiting costs a window nothing then:
        // its surface is about to be configured, for which wgpu waits until the GPU is idle.
        let confirm = if kept.is_some() { confirm } else { Confirm::Now };
        let (target, mut check) = kept.unwrap_or_else(|| self.start(engine, viewport.rect()));

        self.scene.reset();
        append_to_scene(picture, &mut self.scene, viewport.transform(), viewport.rect().to_rect());
        if confirm == Confirm::Later {
            check.poll()?;
        }
        let submitted = engine.submit(&mut self.scene, viewport, &target, &mut check)?;
        if submitted != Submitted::Nothing && confirm == Confirm::Now {
            check.wait()?;
        }
        // After an overflow both draw each frame, until vello is reported to have managed one.
        // Whether it manages this one or not, the CPU's damage completes the picture.
        if submitted != Submitted::All || check.has_overflowed() {
            let fallback = self.fallback.get_or_insert_default();
            if submitted == Submitted::AllButSomeImages {
                // vello has drawn over all that the CPU drew before.
                fallback.invalidate();
            }
            let frame = fallback.render(picture, viewport)?;
            let pixels = |rect| {
                let pixels = frame.pixels.rows(rect).flat_map(|row| &frame.pixels.data[row]);
                Vec::from_iter(pixels.copied().map(unpremultiply))
            };
            for &rect in frame.damage {
                target.write(rect, &pixels(rect));
            }
            check.set_corner(pixels(CORNER)[0]);
        } else {
            self.fallback = None;
        }
        Ok(self.drawn.insert((target, check)).0.clone())
    }

    fn start(&mut self, engine: &Engine, rect: PixelRect) -> (Target, OverflowCheck) {
        if let Some(fallback) = &mut self.fallback {
            fallback.invalidate();
        }
        let target = Target::new(&engine.device, &engine.queue, rect);
        (target.clone(), OverflowCheck::new(target, engine.overflow_check.clone()))
    }

    pub(super) fn poll(&mut self) -> Result<(), RenderError> {
        self.drawn.as_mut().map_or(Ok(()), |(_, check)| check.poll())
    }

    /// What is known of the latest frame.
    pub(super) fn status(&self) -> Presented {
        match &self.drawn {
            None => Presented::Busy,
            Some(_) if self.is_on_cpu() => Presented::Shown,
            Some((_, check)) if !check.is_up_to_date() => Presented::Unconfirmed,
            Some((_, check)) if check.has_overflowed() => Presented::Busy,
            Some(_) => Presented::Shown,
        }
    }

    pub(super) fn is_on_cpu(&self) -> bool {
        self.fallback.is_some()
    }
}
