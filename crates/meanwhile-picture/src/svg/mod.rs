//! Writing pictures as SVG.

mod markup;
mod paint;
mod text;

use std::collections::HashMap;

use kurbo::{Affine, BezPath, Cap, Join, Rect, Shape, Stroke, StrokeOpts};
use peniko::{BrushRef, Color};

use self::markup::{Matrix, PathData};
use crate::Picture;
use crate::canvas::{Canvas, GlyphRun, MAX_SIDE, Outline, Paint};
use crate::draw::TOLERANCE;

/// A picture was to be exported at a size that cannot be drawn.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[error(
    "cannot export {frame} at {detail} pixels to a unit: the frame must be finite and come to more \
     than 0 and at most {MAX_SIDE} pixels each way, so change the frame or the detail"
)]
#[non_exhaustive]
pub struct SvgSizeError {
    /// The part of the picture asked for.
    pub frame: Rect,
    /// The pixels to a unit asked for.
    pub detail: f64,
}

impl Picture {
    /// The part of the picture inside `frame`, as an SVG document of that size with no background.
    ///
    /// Shapes, strokes, gradients, images and text stay what they are. What SVG cannot express is
    /// worked out at `detail` pixels to a unit: functions and bent edges become paths, and
    /// function brushes, bent brushes and sweep gradients become embedded PNG images. Bent text
    /// becomes outlines, with the same text unpainted beside them so that it can be searched for.
    /// Fonts are named and not embedded.
    ///
    /// # Errors
    ///
    /// If a side of the frame, times `detail`, is not above 0 and at most 16,384.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Picture, TextStyle};
    ///
    /// let label = Picture::text("1 < 2", TextStyle::new(16.0));
    /// assert!(label.to_svg(label.bounds(), 2.0)?.contains(">1 &lt; 2</text>"));
    /// # Ok::<(), meanwhile_picture::SvgSizeError>(())
    /// ```
    pub fn to_svg(&self, frame: Rect, detail: f64) -> Result<String, SvgSizeError> {
        let (size, stage) = (frame.size(), (frame.size() * detail).to_rect());
        let fits = |side: f64| side > 0.0 && side <= MAX_SIDE.into();
        if !(detail > 0.0 && fits(stage.x1) && fits(stage.y1)) {
            return Err(SvgSizeError { frame, detail });
        }
        let out = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\">\n",
            size.width, size.height, stage.x1, stage.y1
        );
        let mut document = Document { out, stage, ids: 0, images: HashMap::new() };
        let transform = Affine::translate(-frame.origin().to_vec2()).then_scale(detail);
        self.draw(&mut document, transform, stage);
        Ok(document.out + "</svg>\n")
    }
}

struct Document {
    out: String,
    stage: Rect,
    /// How many ids have been given out.
    ids: usize,
    /// The element for each image's pixels and whether they are smoothed, so that they are written
    /// once.
    images: HashMap<(u64, bool), usize>,
}

impl Document {
    fn line(&mut self, markup: impl AsRef<str>) {
        self.out.extend([markup.as_ref(), "\n"]);
    }

    fn new_id(&mut self) -> usize {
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
        if run.text.is_empty() {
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
