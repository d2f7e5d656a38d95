//! Short runs of shaped glyphs, which are culled and placed one by one.

use kurbo::{Affine, BezPath, Point, Rect, Vec2};
use parley_engine::FontInstance;
use skrifa::instance::{LocationRef, NormalizedCoord, Size};
use skrifa::metrics::BoundingBox;
use skrifa::outline::{DrawSettings, OutlinePen};
use skrifa::{FontRef, GlyphId, MetadataProvider};

use super::face::has_color;
use super::paragraph::Paragraph;
use super::shape::{Cluster, Kind};
use crate::canvas::{Glyph, GlyphRun};

/// Glyphs are always drawn at this size, then scaled. Outlines are rounded to a fraction of a unit,
/// which would show when small text is enlarged; and one size means one cached outline.
const EM: f32 = 1024.0;

/// Keeps the coordinates within a piece small, however long the line.
const MOST_CLUSTERS: usize = 64;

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
    /// The clusters are neighbours from one run of `paragraph`, whose baseline begins at `origin`.
    /// `None` if they leave no ink.
    pub(super) fn new(paragraph: &Paragraph, clusters: &[Cluster], origin: Point) -> Option<Self> {
        let (first, last, shaped) = (clusters.first()?, clusters.last()?, &paragraph.shaped);
        let source = &shaped.runs()[first.run as usize];
        let FontInstance { font, synthesis } = &shaped.fonts()[source.font_index];
        let scale = source.font_size / EM;
        let mut glyphs = Vec::with_capacity(clusters.len());
        for cluster in clusters {
            let mut pen = (cluster.x - first.x) as f32;
            cluster.each_glyph(shaped, |glyph| {
                glyphs.push(Glyph { id: glyph.id, x: (pen + glyph.x) / scale, y: glyph.y / scale });
                pen += glyph.advance;
            });
        }
        let axes = &shaped.normalized_coords()[source.normalized_coords_range.clone()];
        let bytes = first.bytes.start.min(last.bytes.start)..first.bytes.end.max(last.bytes.end);
        let run = GlyphRun {
            font: font.clone(),
            size: EM,
            variations: axes.iter().map(|axis| axis.to_bits()).collect(),
            glyphs,
            text: paragraph.text[bytes].into(),
            advance: (last.x + last.width - first.x) as f32 / scale,
            is_rtl: first.level.is_rtl(),
        };
        let slant = synthesis.skew().map_or(0.0, |degrees| degrees.to_radians().tan());
        let placement = Affine::skew((-slant).into(), 0.0)
            .then_scale(scale.into())
            .then_translate(origin.to_vec2() + Vec2::new(first.x, 0.0));
        let has_color = has_color(&open(&run)?.0);
        let ink =
            inks(&run, has_color).into_iter().map(|(_, ink)| ink).reduce(|a, b| a.union(b))?;
        let bounds = placement.transform_rect_bbox(ink);
        bounds.is_finite().then_some(Self { run, placement, ink, bounds, has_color })
    }

    /// Each glyph that leaves ink, as a piece of its own in the same coordinates.
    pub(crate) fn glyphs(&self) -> impl Iterator<Item = Self> {
        inks(&self.run, self.has_color).into_iter().map(|(glyph, ink)| {
            // An emoji has no outline, so SVG can show it only as text.
            let is_emoji = self.has_color && self.run.glyphs.len() == 1;
            let (text, advance) =
                if is_emoji { (self.run.text.clone(), self.run.advance) } else { <_>::default() };
            let (font, variations) = (self.run.font.clone(), self.run.variations.clone());
            let run = GlyphRun { font, variations, glyphs: vec![glyph], text, advance, ..self.run };
            Self { run, ink, bounds: self.placement.transform_rect_bbox(ink), ..*self }
        })
    }
}

/// How many of a line's clusters, from the left, make one piece.
pub(super) fn length_of_first(clusters: &[Cluster]) -> usize {
    let parts = |count: usize| {
        let (left, right) = (&clusters[count - 1], &clusters[count]);
        let later = if left.level.is_rtl() { left } else { right };
        (left.run, left.level) != (right.run, right.level)
            || [left, right].iter().any(|it| matches!(it.kind, Kind::Tab | Kind::Emoji))
            || count >= MOST_CLUSTERS
            // SVG shapes each piece by itself, which would unjoin the letters of a cut word.
            || count >= MOST_CLUSTERS * 2 / 3 && later.may_start_line
    };
    (1..clusters.len()).find(|&count| parts(count)).unwrap_or(clusters.len())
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
    let Some((font, location)) = open(run) else { return Vec::new() };
    let (size, location) = (Size::new(EM), LocationRef::new(&location));
    let metrics = font.glyph_metrics(size, location);
    let rect = |BoundingBox { x_min, y_min, x_max, y_max }: BoundingBox| {
        Rect::new(x_min.into(), (-y_max).into(), x_max.into(), (-y_min).into())
    };
    // Bitmaps have no outline to measure, but keep close to the room that they take.
    let cell = |id| {
        let (line, x_max) = (font.metrics(size, location), metrics.advance_width(id).unwrap_or(EM));
        let cell = rect(BoundingBox { x_min: 0.0, y_min: line.descent, x_max, y_max: line.ascent });
        cell.inflate(f64::from(EM) / 16.0, f64::from(EM) / 16.0)
    };
    let boxes = run.glyphs.iter().filter_map(|glyph| {
        let id = GlyphId::new(glyph.id);
        let outline = metrics.bounds(id).map(rect);
        let ink = if has_color {
            let painted =
                font.color_glyphs().get(id).and_then(|it| it.bounding_box(location, size));
            painted.map_or_else(|| cell(id).union(outline.unwrap_or_default()), rect)
        } else {
            outline.unwrap_or_else(|| cell(id))
        };
        (!ink.is_zero_area()).then(|| (*glyph, ink + Vec2::new(glyph.x.into(), glyph.y.into())))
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
