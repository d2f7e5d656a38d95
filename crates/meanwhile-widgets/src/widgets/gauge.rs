//! Progress gauges.

use meanwhile_core::Sig;
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::kurbo::Axis;
use meanwhile_picture::{Picture, Rect};

use crate::handle::handle;
use crate::look::look;
use crate::{IntoProperty, Property, Role, View};

/// A bar that shows how far something has come.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{Gauge, GuiHarness, Role, Widget};
///
/// let gui = Harness::gui(Gauge::new(0.25).named("Upload"));
/// assert_eq!(gui.find(Role::ProgressIndicator, "Upload").number(), Some(0.25));
/// ```
#[derive(Clone)]
#[must_use]
pub struct Gauge(Property<f64>);

handle!(Gauge);

impl Gauge {
    /// A gauge that is empty at 0 or less and at NaN, and full at 1 or more.
    pub fn new(fraction: impl IntoProperty<f64>) -> Self {
        Self(fraction.into_property())
    }

    fn views(self) -> Sig<View, impl Sized> {
        let fractions = self
            .0
            .signal_or(0.0)
            .map(|fraction| if fraction.is_nan() { 0.0 } else { fraction.clamp(0.0, 1.0) });
        fractions.dedup().zip(look()).map(|(fraction, look)| {
            let view = View::flexible((160.0, 8.0), (16.0, 8.0)).behind(move |size| {
                let top = (size.height / 2.0).round() - 4.0;
                let bar = |width, color| {
                    let bar = Snapped::bar(Axis::Horizontal, Rect::new(0.0, top, width, top + 8.0));
                    Picture::fill(bar.rounded(4.0), look.ink(color))
                };
                bar(size.width * fraction, look.theme().accent)
                    .over(bar(size.width, look.theme().border.multiply_alpha(0.6)))
            });
            view.described(Role::ProgressIndicator, move |node| {
                node.set_numeric_value(fraction);
                node.set_min_numeric_value(0.0);
                node.set_max_numeric_value(1.0);
            })
        })
    }
}
