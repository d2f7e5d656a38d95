//! Pictures among widgets.

use meanwhile_core::{IntoSig, Sig};
use meanwhile_input::{Key, in_pane};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::{Image, Picture, RegionId};

use crate::keys::{bare, slides};
use crate::paint::{edge, focus_ring, well};
use crate::{Align, Control, ControlState, IntoProperty, Role, View};

/// Runs any program of pictures as a widget, and ends when that does.
///
/// To the program it is a window: the pointer comes in its own coordinates, `window_size` is the
/// canvas's size, and it hears keys while the canvas has the focus.
///
/// # Examples
///
/// ```
/// use meanwhile_core::wait_for;
/// use meanwhile_input::{Button::Left, Harness, press};
/// use meanwhile_widgets::{GuiHarness, Widget, canvas};
///
/// let mut gui = Harness::gui(canvas(wait_for(press(Left))).padding(50.0));
/// assert_eq!(gui.click(Left, (60.0, 70.0)).result(), Some(&(10.0, 20.0).into()));
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn canvas<S: IntoSig<Form = Picture>>(program: S) -> Sig<View, S::Output> {
    let control = Control::new();
    let pictures =
        in_pane(control.size_var(), control.focus_var(), program).provide(control.region());
    let draw = |picture: Picture, state: &ControlState| {
        let state = state.clone();
        let view = View::flexible((240.0, 160.0), (0.0, 0.0)).behind(move |size| {
            let (rect, theme) = (size.to_rect(), state.theme());
            let mut inside = picture.clone().clip(Snapped::area(rect).rounded(theme.radius));
            if !state.is_enabled {
                inside = Picture::empty().region(RegionId::new(), rect).over(inside.opacity(0.5));
            }
            let edge = Picture::stroke(edge(rect, theme.radius), 1.0, theme.border);
            Picture::stack([
                focus_ring(&state, rect, theme.radius),
                well(&state, rect),
                inside,
                edge,
            ])
        });
        // The program hears keys by itself. Taking them keeps them from scrolling what is around.
        let view = view.takes_keys(|press| slides(press) || bare(press) == Some(Key::Space));
        view.align(Align::Stretch).described(Role::Canvas, |_| {})
    };
    control.run(pictures.starting_with(Picture::empty()), draw, async |_| {})
}

/// An image, as large as fits with its proportions kept. It would like one unit to a pixel, and
/// never ends. Give it a [name](crate::Widget::named) for those who cannot see it.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_picture::{Image, colors};
/// use meanwhile_widgets::{GuiHarness, image};
///
/// let mut gui = Harness::gui(image(Image::from_rgba(1, 1, vec![255, 0, 0, 255])?));
/// assert_eq!(gui.color_at((400.0, 300.0)), colors::RED);
/// # Ok::<(), meanwhile_picture::ImageError>(())
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn image(image: impl IntoProperty<Image>) -> Sig<View> {
    image.into_property().signal().map(|image| {
        let (natural, picture) = (image.size(), Picture::image(image));
        let view = View::flexible(natural, (0.0, 0.0)).behind(move |size| {
            let factor = (size.width / natural.width).min(size.height / natural.height);
            picture.clone().scale(factor).center_at(size.to_rect().center())
        });
        view.described(Role::Image, |_| {})
    })
}
