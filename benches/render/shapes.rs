//! Seeded shapes, and the same drawing of them through each contender's interface.

use meanwhile_picture::peniko::Fill;
use meanwhile_picture::{
    Affine, BezPath, Circle, Color, Line, Picture, Point, Rect, Shape as _, Stroke,
};
use meanwhile_render::vello::Scene;
use vello_cpu::RenderContext;

pub(crate) const WIDTH: u16 = 800;
pub(crate) const HEIGHT: u16 = 600;
pub(crate) const WINDOW: Rect = Rect::new(0.0, 0.0, WIDTH as f64, HEIGHT as f64);

const PEN: Stroke = Stroke::new(2.0);

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Rect(Rect, Color),
    Circle(Circle, Color),
    Line(Line, Color),
}

/// Opaque rectangles of 4 to 20 pixels a side, inside `area`. They are the cheapest thing to draw,
/// so overhead shows most on them.
pub(crate) fn boxes(count: usize, area: Rect) -> Vec<(Rect, Color)> {
    let mut rng = fastrand::Rng::with_seed(7);
    let mut between = move |low: f64, high: f64| low + rng.f64() * (high - low);
    let one = |_| {
        let corner = Point::new(between(area.x0, area.x1 - 20.0), between(area.y0, area.y1 - 20.0));
        let rect = Rect::from_origin_size(corner, (between(4.0, 20.0), between(4.0, 20.0)));
        let [red, green, blue] = [(); 3].map(|()| between(0.0, 256.0) as u8);
        (rect, Color::from_rgb8(red, green, blue))
    };
    (0..count).map(one).collect()
}

pub(crate) fn rectangles(count: usize) -> Vec<Shape> {
    boxes(count, WINDOW).into_iter().map(|(rect, color)| Shape::Rect(rect, color)).collect()
}

/// Rectangles, circles and stroked lines in turn.
pub(crate) fn mixed(count: usize) -> Vec<Shape> {
    let shape = |(i, (rect, color)): (usize, (Rect, Color))| match i % 3 {
        0 => Shape::Rect(rect, color),
        1 => Shape::Circle(Circle::new(rect.center(), rect.width() / 2.0), color),
        _ => Shape::Line(Line::new((rect.x0, rect.y0), (rect.x1, rect.y1)), color),
    };
    boxes(count, WINDOW).into_iter().enumerate().map(shape).collect()
}

pub(crate) fn to_picture(shapes: &[Shape]) -> Picture {
    Picture::stack(shapes.iter().map(|shape| match *shape {
        Shape::Rect(rect, color) => Picture::fill(rect, color),
        Shape::Circle(circle, color) => Picture::fill(circle, color),
        Shape::Line(line, color) => Picture::stroke(line, PEN, color),
    }))
}

pub(crate) fn to_context(shapes: &[Shape], context: &mut RenderContext) {
    let mut path = BezPath::new();
    context.set_stroke(PEN);
    for shape in shapes {
        match *shape {
            Shape::Rect(rect, color) => {
                context.set_paint(color);
                context.fill_rect(&rect);
            }
            Shape::Circle(circle, color) => {
                path.truncate(0);
                path.extend(circle.path_elements(0.1));
                context.set_paint(color);
                context.fill_path(&path);
            }
            Shape::Line(line, color) => {
                path.truncate(0);
                path.extend(line.path_elements(0.1));
                context.set_paint(color);
                context.stroke_path(&path);
            }
        }
    }
}

pub(crate) fn to_scene(shapes: &[Shape], scene: &mut Scene) {
    let (pen, here) = (PEN, Affine::IDENTITY);
    for shape in shapes {
        match shape {
            Shape::Rect(rect, color) => scene.fill(Fill::NonZero, here, *color, None, rect),
            Shape::Circle(circle, color) => scene.fill(Fill::NonZero, here, *color, None, circle),
            Shape::Line(line, color) => scene.stroke(&pen, here, *color, None, line),
        }
    }
}
