//! Placing textures so that a canvas can sample them accurately.

use kurbo::Rect;
use peniko::BrushRef;

use super::view::View;
use crate::brush::Texture;
use crate::canvas::{Canvas, Paint};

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
        (Texture::Image(_) | Texture::Function(_), _) => unreachable!("the pen sees to these"),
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
