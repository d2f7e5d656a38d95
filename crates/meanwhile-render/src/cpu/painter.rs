//! Drawing one rectangle of a viewport with `vello_cpu`, exactly as a full redraw would.

use meanwhile_picture::Picture;
use vello_cpu::{RenderContext, RenderSettings, ResetOptions, Resources, TargetInit};

use super::canvas::CpuCanvas;
use super::images::Images;
use crate::{PixelRect, Pixels, Viewport};

/// The most that `vello_cpu` would start by itself.
const MAX_THREADS: usize = 8;

/// Below this many pixels, waking other threads takes longer than drawing.
const MIN_THREADED_AREA: u64 = 192 * 192;

#[derive(Default)]
pub(super) struct Painter {
    workers: u16,
    /// Each context is made when first needed.
    inline: Option<RenderContext>,
    threaded: Option<RenderContext>,
    resources: Resources,
    images: Images,
    patch: Vec<[u8; 4]>,
    /// Some image that needs whole rows has been drawn since all pixels last were.
    pub(super) may_show_image: bool,
}

/// The rectangle meets an image. `vello_cpu` steps through images along a row, adding up rounding
/// error as it goes, so a part of a row would not match the whole. Nor would a
/// row that has only some of its shapes.
pub(super) struct NeedsWholeRows;

impl Painter {
    pub(super) fn new(threads: usize) -> Self {
        let workers = if threads > 1 { threads.min(MAX_THREADS) as u16 } else { 0 };
        Self { workers, ..Self::default() }
    }

    /// Draws a rectangle of `pixels`, which has the size of the viewport, over what is `below`.
    pub(super) fn paint(
        &mut self,
        picture: &Picture,
        below: TargetInit,
        viewport: Viewport,
        rect: PixelRect,
        pixels: &mut Pixels,
    ) -> Result<(), NeedsWholeRows> {
        let (slot, num_threads) = if self.workers > 0 && rect.area() >= MIN_THREADED_AREA {
            (&mut self.threaded, self.workers)
        } else {
            (&mut self.inline, 0)
        };
        // The scene always spans the whole viewport. Moving or clipping it to the rectangle would
        // round differently, and leave seams.
        let (width, height) = (viewport.width as u16, viewport.height as u16);
        let context = slot.get_or_insert_with(|| {
            RenderContext::new_with(
                width,
                height,
                RenderSettings { num_threads, ..Default::default() },
            )
        });
        context.reset_with(ResetOptions { size: Some((width, height)), shrink: false });

        let is_over_pixels = matches!(below, TargetInit::SrcOver);
        let is_whole_rows = rect.width == viewport.width;
        let (columns, area) = (rect.width as usize, rect.area() as usize);
        let out = if is_whole_rows {
            &mut pixels.data[rect.y as usize * columns..][..area]
        } else if is_over_pixels {
            self.patch.clear();
            pixels.rows(rect).for_each(|row| self.patch.extend_from_slice(&pixels.data[row]));
            &mut self.patch
        } else {
            self.patch.resize(area, [0; 4]);
            &mut self.patch
        };
        let (resources, images) = (&mut self.resources, &mut self.images);
        let mut canvas = CpuCanvas::new(context, resources, images, rect, out, below);
        canvas.may_use_threads = self.workers > 0;
        picture.draw(&mut canvas, viewport.transform(), rect.to_rect());
        self.may_show_image =
            canvas.has_drawn_image || self.may_show_image && rect != viewport.rect();
        if canvas.has_drawn_image && (is_over_pixels || !is_whole_rows) {
            context.flush();
            return Err(NeedsWholeRows);
        }
        canvas.rasterize();
        if !is_whole_rows {
            for (row, patch) in pixels.rows(rect).zip(self.patch.chunks(columns)) {
                pixels.data[row].copy_from_slice(patch);
            }
        }
        Ok(())
    }

    pub(super) fn forget_dropped_images(&mut self) {
        self.images.forget_dropped();
    }
}
