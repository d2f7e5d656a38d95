//! Gradients and images in SVG.

use base64::Engine;
use kurbo::{Affine, BezPath, Shape};
use peniko::color::ColorSpaceTag;
use peniko::{
    BrushRef, Extend, Gradient, GradientKind, ImageAlphaType, ImageBrushRef, ImageData,
    ImageQuality,
};

use super::Document;
use super::markup::{Matrix, color};
use crate::canvas::{Canvas, Outline, Paint};
use crate::draw::{one_by_one, raster};
use crate::shader::{Shader, color_at, unpremultiply};

/// SVG blends stops only in sRGB and not premultiplied. Any other blend gets this many steps.
const STEPS: u8 = 64;

impl Document {
    /// The attributes that set `fill` or `stroke`, if SVG has such a paint.
    pub(super) fn paint(&mut self, name: &str, paint: Paint<'_>) -> Option<String> {
        let placement = Matrix(paint.transform.copied().unwrap_or_default()).value();
        let id = match paint.brush {
            BrushRef::Solid(solid) => return Some(color(name, &format!("{name}-opacity"), solid)),
            BrushRef::Gradient(gradient) => self.gradient(gradient, &placement)?,
            BrushRef::Image(brush) if brush.sampler.x_extend == Extend::Repeat => {
                let (image, id) = (self.image(brush), self.new_id());
                let ImageData { width, height, .. } = brush.image;
                self.line(format!(
                    "<pattern id=\"m{id}\" patternUnits=\"userSpaceOnUse\" width=\"{width}\" \
                     height=\"{height}\" patternTransform=\"{placement}\">\
                     <use xlink:href=\"#m{image}\"/></pattern>"
                ));
                id
            }
            BrushRef::Image(_) => return None,
        };
        Some(format!(" {name}=\"url(#m{id})\""))
    }

    /// Fills a path in device space by showing one image through it. `transform` took it there.
    pub(super) fn fill_with_image(&mut self, path: &BezPath, transform: Affine, paint: Paint<'_>) {
        let placement = transform * paint.transform.copied().unwrap_or_default();
        let tile = path.bounding_box().intersect(self.stage).expand();
        let (image, placement) = match paint.brush {
            _ if tile.is_zero_area() => return,
            BrushRef::Solid(_) => return,
            BrushRef::Image(brush) => (self.image(brush), placement),
            BrushRef::Gradient(gradient) => {
                let (shader, back) = (Shader::gradient(gradient), placement.inverse());
                let pixels =
                    raster(Outline::Path(path), tile, true, &one_by_one(|at| shader.at(back * at)));
                (self.image((&pixels).into()), Affine::translate(tile.origin().to_vec2()))
            }
        };
        self.push_clip(Outline::Path(path), &Affine::IDENTITY);
        self.line(format!("<use xlink:href=\"#m{image}\"{}/>", Matrix(placement)));
        self.pop_clip();
    }

    fn gradient(&mut self, gradient: &Gradient, placement: &str) -> Option<usize> {
        let (tag, geometry) = match gradient.kind {
            GradientKind::Linear(line) => {
                let ((x1, y1), (x2, y2)): ((f64, f64), (f64, f64)) =
                    (line.start.into(), line.end.into());
                ("linearGradient", format!("x1=\"{x1}\" y1=\"{y1}\" x2=\"{x2}\" y2=\"{y2}\""))
            }
            // Viewers disagree about a gradient between two different circles.
            GradientKind::Radial(cone)
                if cone.start_center == cone.end_center && cone.start_radius == 0.0 =>
            {
                let (center, radius) = (cone.end_center, cone.end_radius);
                (
                    "radialGradient",
                    format!("cx=\"{}\" cy=\"{}\" r=\"{radius}\"", center.x, center.y),
                )
            }
            GradientKind::Radial(_) | GradientKind::Sweep(_) => return None,
        };
        let spread = match gradient.extend {
            Extend::Pad => "pad",
            Extend::Repeat => "repeat",
            Extend::Reflect => "reflect",
        };
        let id = self.new_id();
        self.line(format!(
            "<{tag} id=\"m{id}\" gradientUnits=\"userSpaceOnUse\" {geometry} \
             spreadMethod=\"{spread}\" gradientTransform=\"{placement}\">"
        ));
        for pair in gradient.stops.windows(2) {
            let is_plain = gradient.interpolation_cs == ColorSpaceTag::Srgb
                && pair[0].color.components[3] == pair[1].color.components[3];
            let [from, to] =
                [pair[0], pair[1]].map(|stop| (stop.offset, stop.color.to_alpha_color()));
            let between = (1..if is_plain { 1 } else { STEPS }).map(|step| {
                let offset = from.0 + (to.0 - from.0) * f32::from(step) / f32::from(STEPS);
                (offset, color_at(gradient, offset))
            });
            for (offset, stop) in [from].into_iter().chain(between).chain([to]) {
                let stop = color("stop-color", "stop-opacity", stop);
                self.line(format!("<stop offset=\"{offset}\"{stop}/>"));
            }
        }
        self.line(format!("</{tag}>"));
        Some(id)
    }

    fn image(&mut self, ImageBrushRef { image, sampler }: ImageBrushRef<'_>) -> usize {
        // Shaded pixels are samples of something smooth, whatever their sampler says.
        let is_smooth =
            sampler.quality != ImageQuality::Low || image.alpha_type != ImageAlphaType::Alpha;
        if let Some(&id) = self.images.get(&(image.data.id(), is_smooth)) {
            return id;
        }
        let id = self.new_id();
        self.images.insert((image.data.id(), is_smooth), id);
        let style = if is_smooth { "" } else { " style=\"image-rendering:pixelated\"" };
        let data = base64::engine::general_purpose::STANDARD.encode(to_png(image));
        let ImageData { width, height, .. } = image;
        self.line(format!(
            "<defs><image id=\"m{id}\" width=\"{width}\" height=\"{height}\"{style} \
             xlink:href=\"data:image/png;base64,{data}\"/></defs>"
        ));
        id
    }
}

fn to_png(image: &ImageData) -> Vec<u8> {
    let mut rgba = image.data.data().to_vec();
    if image.alpha_type == ImageAlphaType::AlphaPremultiplied {
        rgba.as_chunks_mut().0.iter_mut().for_each(|pixel| *pixel = unpremultiply(*pixel));
    }
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width, image.height);
    encoder.set_color(png::ColorType::Rgba);
    let written = encoder.write_header().and_then(|mut writer| writer.write_image_data(&rgba));
    written.expect("an image has four bytes for each of one or more pixels");
    bytes
}
