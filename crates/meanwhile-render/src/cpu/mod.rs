//! The CPU renderer.

mod canvas;
mod damage;
mod images;

use std::{fmt, thread};

use meanwhile_picture::Picture;
use meanwhile_picture::canvas::MAX_SIDE;
use vello_cpu::{
    PixmapMut, RasterizerSettings, RenderContext, RenderSettings, ResetOptions, Resources,
    TargetInit,
};

use self::canvas::CpuCanvas;
use self::images::Images;
use crate::{Error, PixelRect, Pixels, Viewport};

/// `vello_cpu` gains nothing from more.
const MAX_THREADS: usize = 8;

/// Below this many pixels, waking other threads takes longer than drawing.
const MIN_THREADED_AREA: u64 = 192 * 192;

/// Draws on the CPU, with SIMD and threads. It keeps its pixels from frame to frame, and redraws
/// only where the picture changed.
///
/// # Examples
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
/// # Ok::<(), meanwhile_render::Error>(())
/// ```
pub struct CpuRenderer {
    painter: Painter,
    pixels: Pixels,
    /// What `pixels` shows.
    shown: Option<(Picture, Viewport)>,
    damage: Vec<PixelRect>,
    patch: Vec<[u8; 4]>,
}

/// What a [`CpuRenderer`] drew.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Frame<'a> {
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
        let painter = Painter {
            workers: if threads > 1 { threads.min(MAX_THREADS) as u16 } else { 0 },
            ..Painter::default()
        };
        Self {
            painter,
            pixels: Pixels::default(),
            shown: None,
            damage: Vec::new(),
            patch: Vec::new(),
        }
    }

    /// Brings the pixels up to date with a picture. They come out as if drawn afresh.
    ///
    /// # Errors
    ///
    /// If the viewport is too large or its scale factor unusable. The pixels are then unchanged.
    pub fn render(&mut self, picture: &Picture, viewport: Viewport) -> Result<Frame<'_>, Error> {
        viewport.check(MAX_SIDE)?;
        let whole = viewport.rect();
        match self.shown.take() {
            Some((shown, unchanged)) if unchanged == viewport => {
                let differences = picture.differences(&shown, viewport.transform());
                damage::gather(differences, whole, &mut self.damage);
            }
            _ => self.damage = Vec::from_iter((whole.area() > 0).then_some(whole)),
        }
        if self.pixels.rect() != whole {
            self.pixels = Pixels::transparent(whole.width, whole.height);
        }
        for &rect in &self.damage {
            if rect == whole {
                self.painter.paint(picture, viewport, whole, &mut self.pixels.data);
            } else {
                self.patch.resize(rect.area() as usize, [0; 4]);
                self.painter.paint(picture, viewport, rect, &mut self.patch);
                for (row, patch) in
                    self.pixels.rows(rect).zip(self.patch.chunks(rect.width as usize))
                {
                    self.pixels.data[row].copy_from_slice(patch);
                }
            }
        }
        self.painter.images.forget_dropped();
        self.shown = Some((picture.clone(), viewport));
        Ok(Frame { pixels: &self.pixels, damage: &self.damage })
    }

    /// Lets go of the last picture, so that the next frame is drawn and reported in full.
    pub fn invalidate(&mut self) {
        self.shown = None;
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

#[derive(Default)]
struct Painter {
    workers: u16,
    /// Each context is made when first needed.
    inline: Option<RenderContext>,
    threaded: Option<RenderContext>,
    resources: Resources,
    images: Images,
}

impl Painter {
    /// Draws one rectangle of the viewport into `out`, which has that rectangle's size.
    fn paint(
        &mut self,
        picture: &Picture,
        viewport: Viewport,
        rect: PixelRect,
        out: &mut [[u8; 4]],
    ) {
        let (slot, num_threads) = match self.workers > 0 && rect.area() >= MIN_THREADED_AREA {
            true => (&mut self.threaded, self.workers),
            false => (&mut self.inline, 0),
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

        let mut canvas =
            CpuCanvas { context, resources: &mut self.resources, images: &mut self.images };
        picture.draw(&mut canvas, viewport.transform(), rect.to_rect());
        context.flush();

        let out = PixmapMut::new(rect.width as u16, rect.height as u16, out.as_flattened_mut());
        let settings = RasterizerSettings {
            target_init: TargetInit::Clear(viewport.background),
            offset: (-(rect.x as i32), -(rect.y as i32)),
            ..Default::default()
        };
        context.render_with(
            out.expect("`out` has the size of `rect`"),
            &mut self.resources,
            settings,
        );
    }
}
