//! Pictures among widgets, and widgets as pictures.

use meanwhile::prelude::*;

use crate::controls::section;

pub(crate) fn page() -> Sig<View> {
    let angle = Var::new(-0.15);
    let form = column((
        TextField::new().starting_with("Still editable").named("Turned"),
        Checkbox::new("Still clickable"),
    ));
    let turned = form.card().transformed(angle.map(Affine::rotate)).grow();
    let turning = row((label("Angle"), Slider::new(-3.2..=3.2).bind(&angle).grow()));
    let sketch = canvas(dyn_list(spawn(stroke)).stacked()).named("Sketch");
    let lens = Lens::new((150.0, 44.0), 34.0, 70.0).magnification(1.6);
    let sliders = column(["Bass", "Middle", "Treble"].map(|name| {
        row((label(name).width(50.0), Slider::new(0.0..=1.0).starting_with(0.35).grow()))
    }));
    let magnified =
        sliders.map_picture(move |picture| picture.warp(lens.clone())).padding((0.0, 12.0));
    let left = column((
        section("A canvas: drag to draw", sketch).grow(),
        section("An image", image(sunset()).named("Sunset")),
    ));
    let right = column((
        section("Widgets, turned", column((turned, turning))).grow(),
        section("Widgets under a lens", magnified),
    ));
    row((left.gap(12.0).grow(), right.gap(12.0).width(360.0)))
        .gap(12.0)
        .align_items(Align::Stretch)
        .padding(16.0)
}

fn stroke() -> Sig<Picture> {
    combine((path(), theme())).map(|(path, theme)| Picture::stroke(path, 3.0, theme.accent))
}

/// It grows with a drag, and then stays.
fn path() -> Sig<BezPath> {
    let mut path = BezPath::new();
    let growing = drag(Left).map(move |drag| {
        if path.elements().is_empty() {
            path.move_to(drag.start);
        }
        path.line_to(drag.position);
        path.clone()
    });
    growing.during(never())
}

fn sunset() -> Image {
    let (width, height) = (300, 130);
    let pixel = |x: f64, y: f64| {
        let sky = colors::MIDNIGHT_BLUE.lerp_rect(colors::CORAL, y as f32 / 110.0);
        let sun = (30.5 - (x - 200.0).hypot(y - 80.0)).clamp(0.0, 1.0);
        let hill = (y - 100.0 - 9.0 * (x / 34.0).sin()).clamp(0.0, 1.0);
        sky.lerp_rect(colors::GOLD, sun as f32).lerp_rect(colors::DARK_SLATE_GRAY, hill as f32)
    };
    let pixels = (0..height).flat_map(|y| (0..width).map(move |x| pixel(x.into(), y.into())));
    let bytes = pixels.flat_map(|color| color.to_rgba8().to_u8_array()).collect();
    Image::from_rgba(width, height, bytes).expect("there are four bytes for each pixel")
}
