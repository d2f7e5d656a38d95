//! An SVG document as a canvas.

use std::collections::HashMap;

use kurbo::{Affine, BezPath, Cap, Join, Rect, Shape, Stroke, StrokeOpts};
use peniko::{BrushRef, Color};

use super::emoji::GlyphKey;
use super::markup::{Matrix, PathData};
use super::text;
use crate::canvas::{Canvas, GlyphRun, Outline, Paint};
use crate::draw::TOLERANCE;

pub(super) struct Document {
    pub(super) out: String,
    pub(super) stage: Rect,
    /// How many ids have been given out.
    pub(super) ids: usize,
    /// The element for each image's pixels and whether they are smoothed, so that they are written
    /// once.
    pub(super) images: HashMap<(u64, bool), usize>,
    /// The same for each emoji.
    pub(super) emoji: HashMap<GlyphKey, usize>,
}

impl Document {
    pub(super) fn line(&mut self, markup: impl AsRef<str>) {
        self.out.extend([markup.as_ref(), "\n"]);
    }

    pub(super) fn new_id(&mut self) -> usize {
        self.ids += 1;
        self.ids
    }
}

fn path_of(outline: Outline<'_>) -> BezPath {
    match outline {
        Outline::Rect(rect) => rect.to_path(0.0),
        Outline::Path(path) => path.clone(),
    }
}

impl Canvas for Document {
    fn fill(&mut self, outline: Outline<'_>, transform: &Affine, paint: Paint<'_>) {
        let path = path_of(outline);
        match self.paint("fill", paint) {
            Some(paint) => {
                self.line(format!(
                    "<path d=\"{}\"{}{paint}/>",
                    PathData(&path),
                    Matrix(*transform)
                ));
            }
            None => self.fill_with_image(&(*transform * path), *transform, paint),
        }
    }

    fn stroke(&mut self, path: &BezPath, style: &Stroke, transform: &Affine, paint: Paint<'_>) {
        // SVG has one cap for both ends.
        let ink = (style.start_cap == style.end_cap).then(|| self.paint("stroke", paint)).flatten();
        let Some(ink) = ink else {
            let tolerance = TOLERANCE / transform.spectral_norm();
            let edge = kurbo::stroke(path, style, &StrokeOpts::default(), tolerance);
            return self.fill(Outline::Path(&edge), transform, paint);
        };
        let cap = match style.start_cap {
            Cap::Butt => "butt",
            Cap::Square => "square",
            Cap::Round => "round",
        };
        let join = match style.join {
            Join::Bevel => "bevel",
            Join::Miter => "miter",
            Join::Round => "round",
        };
        let dashes: Vec<_> = style.dash_pattern.iter().map(f64::to_string).collect();
        let dashes = match dashes.join(" ") {
            none if none.is_empty() => none,
            list => {
                format!(" stroke-dasharray=\"{list}\" stroke-dashoffset=\"{}\"", style.dash_offset)
            }
        };
        let Stroke { width, miter_limit, .. } = style;
        self.line(format!(
            "<path d=\"{}\"{} fill=\"none\"{ink} stroke-width=\"{width}\" stroke-linecap=\"{cap}\" \
             stroke-linejoin=\"{join}\" stroke-miterlimit=\"{miter_limit}\"{dashes}/>",
            PathData(path),
            Matrix(*transform),
        ));
    }

    fn glyphs(&mut self, run: &GlyphRun, transform: &Affine, color: Color) {
        if self.emoji(run, *transform) {
            self.outlined_text(run, transform);
        } else if run.text.is_empty() {
            let paint = Paint { brush: BrushRef::Solid(color), transform: None };
            self.fill(Outline::Path(&run.outlines()), transform, paint);
        } else {
            self.line(text::element(run, *transform, color));
        }
    }

    fn outlined_text(&mut self, run: &GlyphRun, transform: &Affine) {
        if !run.text.is_empty() && transform.is_finite() {
            self.line(text::element(run, *transform, Color::TRANSPARENT));
        }
    }

    fn push_clip(&mut self, outline: Outline<'_>, transform: &Affine) {
        let (id, path) = (self.new_id(), *transform * path_of(outline));
        self.line(format!("<clipPath id=\"m{id}\"><path d=\"{}\"/></clipPath>", PathData(&path)));
        self.line(format!("<g clip-path=\"url(#m{id})\">"));
    }

    fn pop_clip(&mut self) {
        self.line("</g>");
    }

    fn push_layer(&mut self, opacity: f32, _area: Rect) {
        self.line(format!("<g opacity=\"{opacity}\">"));
    }

    fn pop_layer(&mut self) {
        self.line("</g>");
    }

    fn stage(&self) -> Rect {
        self.stage
    }
}
