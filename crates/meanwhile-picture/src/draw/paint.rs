//! Placing textures so that a canvas can sample them accurately.

use kurbo::{Affine, Rect, Vec2};
use peniko::{BrushRef, Extend, ImageBrushRef};

use super::view::{STAGE, View};
use crate::brush::Texture;
use crate::canvas::{Canvas, Paint};
use crate::plane::rect_in_range;

/// Up to this coordinate in an image, `f32` can tell which of its pixels repeats there.
const MAX_REPEATED: f64 = (1 << 22) as f64;

/// The coordinates that an outline is handed to the canvas in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Space {
    Local,
    Device,
}

impl Space {
    /// An image is placed relative to the device, so the outline that it paints must be too.
    #[inline]
    pub(super) fn of(bounds: &Rect, texture: &Texture, view: &View) -> Self {
        let is_local = view.is_accurate_for(bounds)
            && !matches!(texture, Texture::Image(_) | Texture::Function(_));
        if is_local { Self::Local } else { Self::Device }
    }
}

/// Draws one shape with a texture, and with the opacity that the view leaves to it.
#[inline]
pub(super) fn with_paint<C: Canvas>(
    canvas: &mut C,
    texture: &Texture,
    space: Space,
    view: &View,
    draw: impl FnOnce(&mut C, Paint<'_>),
) {
    let (brush, placement) = match (texture, space) {
        (Texture::Color(color), _) => {
            let brush = BrushRef::Solid(color.multiply_alpha(view.fade));
            return draw(canvas, Paint { brush, transform: None });
        }
        (Texture::Gradient(placed), Space::Local) => ((&placed.gradient).into(), placed.placement),
        (Texture::Gradient(placed), Space::Device) => {
            ((&placed.gradient).into(), view.transform * placed.placement)
        }
        (Texture::Function(_), _) => unreachable!("the pen shades functions itself"),
        (Texture::Image(image), _) => {
            let Some((image, placement)) = place_image((&**image).into(), view.transform) else {
                return;
            };
            (BrushRef::Image(image), placement)
        }
    };
    with_fade(canvas, view, |canvas| draw(canvas, Paint { brush, transform: Some(&placement) }));
}

/// Draws one shape whose paint cannot take the opacity that the view leaves to it.
pub(super) fn with_fade<C: Canvas>(canvas: &mut C, view: &View, draw: impl FnOnce(&mut C)) {
    let needs_layer = view.fade < 1.0;
    if needs_layer {
        canvas.push_layer(view.fade, view.pixels_under(view.local_area));
    }
    draw(canvas);
    if needs_layer {
        canvas.pop_layer();
    }
}

/// `None` if the image is too small to have any position.
fn place_image(image: ImageBrushRef<'_>, transform: Affine) -> Option<(ImageBrushRef<'_>, Affine)> {
    let sampled = |placement: Affine| placement.inverse().transform_rect_bbox(STAGE);
    if image.sampler.x_extend == Extend::Repeat {
        // Any tile can stand for the first. The one at the device's origin keeps the numbers small.
        let inverse = transform.inverse();
        let Vec2 { x, y } = inverse.translation();
        let within_tile =
            Vec2::new(x % f64::from(image.image.width), y % f64::from(image.image.height));
        let placement = transform.with_translation(Vec2::ZERO).pre_translate(-within_tile);
        let Rect { x0, y0, x1, y1 } = sampled(placement);
        if [x0, y0, x1, y1].iter().all(|edge| edge.abs() <= MAX_REPEATED) {
            return Some((image, placement));
        }
    }
    rect_in_range(sampled(transform)).then(|| (image.with_extend(Extend::Pad), transform))
}
