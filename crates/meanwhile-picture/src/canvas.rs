//! The interface between pictures and renderers. Programs that only make pictures do not need it.
//!
//! [`Picture::draw`](crate::Picture::draw) plays a picture onto a [`Canvas`], and
//! [`Picture::differences`](crate::Picture::differences) says where two pictures differ.
//!
//! A canvas is spared the hard cases. It sees only what may be in view, and only geometry that is
//! small enough, before and after its transformation, to be drawn accurately in `f32`.

use kurbo::{Affine, BezPath, Rect, Stroke};
use peniko::{BrushRef, Color, FontData};

/// The width and height of the device space that can be drawn on, in pixels from the origin.
pub const MAX_SIDE: u32 = 16_384;

/// Receives the drawing operations of a picture, from the bottom up.
///
/// Each `transform` takes its geometry to device pixels. Pushes and pops nest properly.
///
/// Later releases add only methods that have a default.
///
/// ```
/// use meanwhile_picture::canvas::{Canvas, GlyphRun, Outline, Paint};
/// use meanwhile_picture::{Affine, BezPath, Color, Picture, Rect, Stroke, colors};
///
/// struct Fills(usize);
///
/// impl Canvas for Fills {
///     fn fill(&mut self, _: Outline<'_>, _: &Affine, _: Paint<'_>) {
///         self.0 += 1;
///     }
///     fn stroke(&mut self, _: &BezPath, _: &Stroke, _: &Affine, _: Paint<'_>) {}
///     fn glyphs(&mut self, _: &GlyphRun, _: &Affine, _: Color) {}
///     fn push_clip(&mut self, _: Outline<'_>, _: &Affine) {}
///     fn pop_clip(&mut self) {}
///     fn push_layer(&mut self, _: f32, _: Rect) {}
///     fn pop_layer(&mut self) {}
/// }
///
/// let tile = Picture::fill(Rect::new(0.0, 0.0, 10.0, 10.0), colors::RED);
/// let row = Picture::stack((0..100).map(|at| tile.clone().translate((20.0 * f64::from(at), 0.0))));
/// let mut fills = Fills(0);
/// row.draw(&mut fills, Affine::IDENTITY, Rect::new(0.0, 0.0, 55.0, 10.0));
/// assert_eq!(fills.0, 3);
/// ```
pub trait Canvas {
    /// Fills an outline by the non-zero rule.
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>);

    /// Strokes a path.
    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, paint: Paint<'_>);

    /// Fills glyphs, without hinting.
    fn glyphs(&mut self, run: &GlyphRun, transform: &Affine, color: Color);

    /// Confines drawing to an outline, until [`pop_clip`](Self::pop_clip).
    fn push_clip(&mut self, outline: Outline<'_>, transform: &Affine);

    /// Removes the innermost clip.
    fn pop_clip(&mut self);

    /// Begins a group, to be faded as a whole at [`pop_layer`](Self::pop_layer). Only the device
    /// pixels in `area` matter.
    fn push_layer(&mut self, opacity: f32, area: Rect);

    /// Ends the innermost group.
    fn pop_layer(&mut self);

    /// All of the canvas's pixels, however few are being drawn. Curves are fitted closely only
    /// there.
    fn stage(&self) -> Rect {
        Rect::new(0.0, 0.0, MAX_SIDE.into(), MAX_SIDE.into())
    }

    /// Whether function brushes may be evaluated, and images filtered, on other threads.
    fn may_use_threads(&self) -> bool {
        true
    }

    /// Whether an image should arrive filtered down to about the size that it is shown at, and if
    /// it is large and its edge does not repeat in view, cut to what is in view. Such a copy may be
    /// premultiplied.
    ///
    /// A canvas that draws pixels wants this, unless it makes mipmaps itself. An image with a side
    /// over 8,192 pixels arrives so in any case.
    fn wants_shrunken_images(&self) -> bool {
        false
    }

    /// Says that a run lies about here, and is bent, so that it arrives as fills and single
    /// glyphs. There is nothing to draw: this is for formats in which text can be searched.
    fn outlined_text(&mut self, _run: &GlyphRun, _transform: &Affine) {}
}

/// The edge of a fill or a clip. A canvas must draw every kind, so there will be no others.
#[derive(Clone, Copy, Debug)]
pub enum Outline<'a> {
    /// A rectangle whose transformation only scales and moves it.
    Rect(&'a Rect),
    /// Anything else.
    Path(&'a BezPath),
}

impl Outline<'_> {
    /// May be loose around curves.
    pub(crate) fn extent(self) -> Rect {
        match self {
            Self::Rect(rect) => *rect,
            Self::Path(path) => path.control_box(),
        }
    }
}

/// What an outline is painted with.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Paint<'a> {
    /// The colour, gradient or image.
    pub brush: BrushRef<'a>,
    /// Takes the brush to the outline's coordinates, if it is not in them already.
    pub transform: Option<&'a Affine>,
}

/// Glyphs of one font.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlyphRun {
    /// The font.
    pub font: FontData,
    /// The length of an em.
    pub size: f32,
    /// The position on each axis of a variable font, in 2.14 fixed point.
    pub variations: Vec<i16>,
    /// The glyphs.
    pub glyphs: Vec<Glyph>,
    /// The characters that the glyphs stand for. Empty for a glyph that was taken out of its run,
    /// unless it is an emoji.
    pub text: Box<str>,
    /// The width of `text`, from the origin of the run.
    pub advance: f32,
    /// Whether `text` runs from right to left. The glyphs never do.
    pub(crate) is_rtl: bool,
}

/// A glyph and the place of its origin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Glyph {
    /// Its number in the font.
    pub id: u32,
    /// Rightwards.
    pub x: f32,
    /// Downwards.
    pub y: f32,
}
