//! Values that are made of numbers.

use color::{AlphaColor, Srgb};
use kurbo::{Point, Rect, Size, Vec2};

pub(crate) type Color = AlphaColor<Srgb>;

/// A value made of a fixed number of real components, which can be added, scaled, integrated and
/// interpolated one by one.
///
/// Numbers, kurbo's `Vec2`, `Point`, `Size` and `Rect`, colours, and pairs and arrays of
/// quantities are quantities. A colour's components are sRGB with premultiplied alpha, so a fade to
/// transparent does not darken.
///
/// # Examples
///
/// ```
/// use meanwhile_motion::{Quantity, integral};
///
/// #[derive(Clone, Copy)]
/// struct Litres(f64);
///
/// impl Quantity for Litres {
///     type Delta = Self;
///     const COMPONENTS: usize = 1;
///
///     fn split(&self, components: &mut [f64]) {
///         components[0] = self.0;
///     }
///
///     fn join(components: &[f64]) -> Self {
///         Self(components[0])
///     }
/// }
///
/// assert!((integral(Litres(2.0)).sample(3.0).0 - 6.0).abs() < 1e-9);
/// ```
pub trait Quantity: Clone + 'static {
    /// The type of a difference or a rate, with the same components: `Vec2` for `Point`, and `Self`
    /// for a vector space.
    type Delta: Quantity<Delta = Self::Delta>;

    /// How many components it has.
    const COMPONENTS: usize;

    /// Writes its components.
    fn split(&self, components: &mut [f64]);

    /// Makes one from its components.
    fn join(components: &[f64]) -> Self;
}

pub(crate) fn components<T: Quantity>(value: &T) -> Vec<f64> {
    const {
        assert!(
            T::COMPONENTS == T::Delta::COMPONENTS,
            "a `Quantity` and its `Delta` need the same components"
        )
    };
    let mut components = vec![0.0; T::COMPONENTS];
    value.split(&mut components);
    components
}

impl Quantity for f64 {
    type Delta = Self;
    const COMPONENTS: usize = 1;

    fn split(&self, components: &mut [f64]) {
        components[0] = *self;
    }

    fn join(components: &[f64]) -> Self {
        components[0]
    }
}

macro_rules! fields {
    ($($type:ty, $delta:ty: $($index:literal $field:ident)*;)*) => {$(
        impl Quantity for $type {
            type Delta = $delta;
            const COMPONENTS: usize = [$($index),*].len();

            fn split(&self, components: &mut [f64]) {
                $(components[$index] = self.$field;)*
            }

            fn join(components: &[f64]) -> Self {
                Self { $($field: components[$index]),* }
            }
        }
    )*};
}

fields! {
    Vec2, Self: 0 x 1 y;
    Point, Vec2: 0 x 1 y;
    Size, Self: 0 width 1 height;
    Rect, Self: 0 x0 1 y0 2 x1 3 y1;
}

impl Quantity for Color {
    type Delta = Self;
    const COMPONENTS: usize = 4;

    fn split(&self, components: &mut [f64]) {
        let [red, green, blue, alpha] = self.components.map(f64::from);
        components.copy_from_slice(&[red * alpha, green * alpha, blue * alpha, alpha]);
    }

    /// Each channel is limited to the range from 0 to 1, after any alpha above 1 has been cut off.
    fn join(components: &[f64]) -> Self {
        let alpha = components[3].clamp(0.0, 1.0);
        let channel = |index: usize| {
            if alpha > 0.0 { (components[index] / alpha).clamp(0.0, 1.0) } else { 0.0 }
        };
        Self::new([channel(0), channel(1), channel(2), alpha].map(|value| value as f32))
    }
}

impl<A: Quantity, B: Quantity> Quantity for (A, B) {
    type Delta = (A::Delta, B::Delta);
    const COMPONENTS: usize = A::COMPONENTS + B::COMPONENTS;

    fn split(&self, components: &mut [f64]) {
        let (first, second) = components.split_at_mut(A::COMPONENTS);
        self.0.split(first);
        self.1.split(second);
    }

    fn join(components: &[f64]) -> Self {
        let (first, second) = components.split_at(A::COMPONENTS);
        (A::join(first), B::join(second))
    }
}

impl<T: Quantity, const N: usize> Quantity for [T; N] {
    type Delta = [T::Delta; N];
    const COMPONENTS: usize = N * T::COMPONENTS;

    fn split(&self, components: &mut [f64]) {
        for (index, item) in self.iter().enumerate() {
            item.split(&mut components[index * T::COMPONENTS..][..T::COMPONENTS]);
        }
    }

    fn join(components: &[f64]) -> Self {
        std::array::from_fn(|index| T::join(&components[index * T::COMPONENTS..][..T::COMPONENTS]))
    }
}
