//! The CPU renderer.

mod backdrop;
mod canvas;
mod damage;
mod images;
mod painter;

use std::{fmt, thread};

use meanwhile_picture::Picture;
use meanwhile_picture::internal::{Replacement, is_same};
use vello_cpu::TargetInit;

use self::backdrop::Backdrop;
use self::painter::{NeedsWholeRows, Painter};
use crate::{PixelRect, Pixels, RenderError, Viewport};

/// Draws on the CPU, with SIMD and threads. It keeps its pixels from frame to frame, and redraws
/// only where the picture changed.
///
/// ```
/// use meanwhile_picture::{Picture, Rect, colors};
/// use meanwhile_render::{CpuRenderer, Viewport};
///
/// let viewport = Viewport::new(800, 600);
/// let mut window = vec![0; 800 * 600];
/// let mut renderer = CpuRenderer::new();
/// let square = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
/// for x in [100.0, 105.0] {
///     let frame = renderer.render(&square.clone().translate((x, 0.0)), viewport)?;
///     for &rect in frame.damage {
///         frame.pixels.copy_to_0rgb(rect, &mut window);
///     }
/// }
/// assert_eq!((window[100], window[110]), (0xffffff, 0xff0000));
/// # Ok::<(), meanwhile_render::RenderError>(())
/// ```
pub struct CpuRenderer {
    painter: Painter,
    pixels: Pixels,
    /// What `pixels` shows.
    shown: Option<(Picture, Viewport)>,
    damage: Vec<PixelRect>,
    backdrop: Backdrop,
}

/// What a [`CpuRenderer`] drew.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Redraw<'a> {
    /// The whole picture.
    pub pixels: &'a Pixels,
    /// Disjoint, non-empty rectangles outside which the pixels are those of the frame before.
    /// They cover everything on the first frame, and when the viewport changes.
    pub damage: &'a [PixelRect],
}

impl CpuRenderer {
    /// A renderer that uses all cores, up to eight.
    pub fn new() -> Self {
        Self::with_threads(thread::available_parallelism().map_or(1, usize::from))
    }

    /// A renderer that spreads large redraws over up to this many threads, and at most eight.
    /// With one, it draws on the calling thread and starts no other.
    pub fn with_threads(threads: usize) -> Self {
        Self {
            painter: Painter::new(threads),
            pixels: Pixels::default(),
            shown: None,
            damage: Vec::new(),
            backdrop: Backdrop::default(),
        }
    }

    /// Brings the pixels up to date with a picture. They come out as if drawn afresh.
    ///
    /// # Errors
    ///
    /// If the viewport is too large or its scale factor unusable. The pixels are then unchanged.
    pub fn render(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
    ) -> Result<Redraw<'_>, RenderError> {
        viewport.check()?;
        let whole = viewport.rect();
        let shown = self.shown.take().filter(|(_, old)| *old == viewport).map(|(shown, _)| shown);
        if let Some(shown) = &shown {
            let differences = picture.differences(shown, viewport.transform());
            damage::gather(differences, whole, &mut self.damage);
        } else {
            self.damage = Vec::from_iter((whole.area() > 0).then_some(whole));
        }
        if self.pixels.rect() != whole {
            self.pixels = Pixels::transparent(whole.width, whole.height);
        }
        if !shown.as_ref().is_some_and(|shown| is_same(shown, picture)) {
            // How an image rounds depends on what hides it, so it cannot be kept from under that.
            let shown = shown.filter(|_| !self.painter.may_show_image);
            let change = shown.and_then(|shown| Replacement::between(&shown, picture));
            self.redraw(picture, change, viewport);
        }
        self.painter.forget_dropped_images();
        self.shown = Some((picture.clone(), viewport));
        Ok(Redraw { pixels: &self.pixels, damage: &self.damage })
    }

    /// Lets go of the last picture, so that the next frame is drawn and reported in full.
    pub fn invalidate(&mut self) {
        self.shown = None;
        self.backdrop.forget();
    }

    /// Draws the damage: only the child that has changed if it can, and otherwise all.
    fn redraw(&mut self, picture: &Picture, change: Option<Replacement<'_>>, viewport: Viewport) {
        if let Some(child) = self.backdrop.uncover(change, viewport, &self.damage, &mut self.pixels)
            && self.paint(&child, TargetInit::SrcOver, viewport).is_ok()
        {
            return;
        }
        self.backdrop.forget();
        let below = TargetInit::Clear(viewport.background);
        while let Err(NeedsWholeRows) = self.paint(picture, below, viewport) {
            damage::widen(viewport.rect(), &mut self.damage);
        }
    }

    fn paint(
        &mut self,
        picture: &Picture,
        below: TargetInit,
        viewport: Viewport,
    ) -> Result<(), NeedsWholeRows> {
        let paint = |&rect| self.painter.paint(picture, below, viewport, rect, &mut self.pixels);
        self.damage.iter().try_for_each(paint)
    }
}

impl Default for CpuRenderer {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for CpuRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CpuRenderer").field("pixels", &self.pixels).finish_non_exhaustive()
    }
}
