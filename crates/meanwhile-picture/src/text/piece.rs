//! Short runs of shaped glyphs, which are culled and placed one by one.

use kurbo::{Affine, BezPath, Point, Rect};
use skrifa::instance::{NormalizedCoord, Size};
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::raw::TableProvider;
use skrifa::{FontRef, GlyphId, MetadataProvider};

use crate::canvas::{Glyph, GlyphRun};

/// Glyphs are always drawn at this size, then scaled. Outlines are rounded to a fraction of a unit,
/// which would show when small text is enlarged; and one size means one cached outline.
const EM: f32 = 1024.0;

#[derive(Clone, PartialEq)]
pub(crate) struct Piece {
    pub(crate) run: GlyphRun,
    /// From the coordinates of the run to those of the text.
    pub(crate) placement: Affine,
    /// In the coordinates of the run.
    pub(crate) ink: Rect,
    /// In the coordinates of the text.
    pub(crate) bounds: Rect,
    /// Whether the font has glyphs that are more than an outline.
    pub(crate) has_color: bool,
}

impl Piece {
    /// `None` if the glyphs leave no ink.
    pub(super) fn new(
        source: &parley::Run<'_, ()>,
        glyphs: &[parley::Glyph],
        text: &str,
    ) -> Option<Self> {
        let first = glyphs.first()?;
        let scale = source.font_size() / EM;
        let slant = source.synthesis().skew().map_or(0.0, |degrees| degrees.to_radians().tan());
        let place = |glyph: &parley::Glyph| {
            let (x, y) = ((glyph.x - first.x) / scale, (glyph.y - first.y) / scale);
            Glyph { id: glyph.id, x, y }
        };
        let run = GlyphRun {
            font: source.font().clone(),
            size: EM,
            variations: source.normalized_coords().iter().map(|axis| axis.to_bits()).collect(),
            glyphs: glyphs.iter().map(place).collect(),
            text: text.into(),
            advance: glyphs.iter().map(|glyph| glyph.advance).sum::<f32>() / scale,
        };
        let placement = Affine::skew((-slant).into(), 0.0)
            .then_scale(scale.into())
            .then_translate((first.x.into(), first.y.into()).into());
        let (font, _) = open(&run)?;
        let has_color = font.colr().is_ok() || font.cbdt().is_ok() || font.sbix().is_ok();
        let ink =
            inks(&run, has_color).into_iter().map(|(_, ink)| ink).reduce(|a, b| a.union(b))?;
        let bounds = placement.transform_rect_bbox(ink);
        bounds.is_finite().then_some(Self { run, placement, ink, bounds, has_color })
    }

    /// Each glyph that leaves ink, as a piece of its own in the same coordinates.
    pub(crate) fn glyphs(&self) -> impl Iterator<Item = Self> {
        inks(&self.run, self.has_color).into_iter().map(|(glyph, ink)| {
            let (font, variations) = (self.run.font.clone(), self.run.variations.clone());
            let (glyphs, text) = (vec![glyph], Box::default());
            let run = GlyphRun { font, size: EM, variations, glyphs, text, advance: 0.0 };
            Self { run, ink, bounds: self.placement.transform_rect_bbox(ink), ..*self }
        })
    }
}

impl GlyphRun {
    /// The glyphs as one path.
    pub(crate) fn outlines(&self) -> BezPath {
        let mut tracer =
            Tracer { path: BezPath::with_capacity(32 * self.glyphs.len()), origin: Point::ZERO };
        let Some((font, location)) = open(self) else { return tracer.path };
        let outlines = font.outline_glyphs();
        for glyph in &self.glyphs {
            let Some(outline) = outlines.get(GlyphId::new(glyph.id)) else { continue };
            let before = tracer.path.elements().len();
            tracer.origin = Point::new(glyph.x.into(), glyph.y.into());
            if outline.draw(DrawSettings::unhinted(Size::new(EM), &*location), &mut tracer).is_err()
            {
                tracer.path.truncate(before);
            }
        }
        tracer.path
    }
}

fn open(run: &GlyphRun) -> Option<(FontRef<'_>, Vec<NormalizedCoord>)> {
    let font = FontRef::from_index(run.font.data.data(), run.font.index).ok()?;
    Some((font, run.variations.iter().copied().map(NormalizedCoord::from_bits).collect()))
}

/// The glyphs that leave ink, each with a box around it.
fn inks(run: &GlyphRun, has_color: bool) -> Vec<(Glyph, Rect)> {
    // Colour glyphs have no outline to measure, but keep close to their em square.
    const AROUND_EM: Rect =
        Rect::new(-0.5 * EM as f64, -1.5 * EM as f64, 2.0 * EM as f64, 0.75 * EM as f64);
    let Some((font, location)) = open(run) else { return Vec::new() };
    let metrics = font.glyph_metrics(Size::new(EM), &*location);
    let boxes = run.glyphs.iter().filter_map(|glyph| {
        let measured = metrics.bounds(GlyphId::new(glyph.id)).filter(|_| !has_color);
        let ink = measured.map_or(AROUND_EM, |ink| {
            Rect::new(ink.x_min.into(), (-ink.y_max).into(), ink.x_max.into(), (-ink.y_min).into())
        });
        (!ink.is_zero_area())
            .then(|| (*glyph, ink + kurbo::Vec2::new(glyph.x.into(), glyph.y.into())))
    });
    boxes.collect()
}

struct Tracer {
    path: BezPath,
    origin: Point,
}

impl Tracer {
    /// Fonts have y upwards.
    fn at(&self, x: f32, y: f32) -> Point {
        self.origin + (f64::from(x), f64::from(-y))
    }
}

impl OutlinePen for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.at(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.at(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.at(x1, y1), self.at(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.curve_to(self.at(x1, y1), self.at(x2, y2), self.at(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
