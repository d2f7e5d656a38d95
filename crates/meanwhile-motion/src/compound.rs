//! Making and taking apart vectors, points, colours and pairs.

use kurbo::{Point, Vec2};

use crate::behavior::{number, parts};
use crate::engine::{Code, Expr};
use crate::quantity::Color;
use crate::{Behavior, IntoBehavior, Kind, Quantity, With};

/// The vector with these components.
///
/// ```
/// # use meanwhile_motion::{time, vector};
/// assert_eq!(vector(time(), 4.0).length().sample(3.0), 5.0);
/// ```
pub fn vector<X, Y>(x: X, y: Y) -> Behavior<Vec2, With<X::Kind, Y>>
where
    X: IntoBehavior<Value = f64>,
    Y: IntoBehavior<Value = f64>,
{
    Behavior::from_parts([number(x), number(y)])
}

/// The point with these coordinates.
///
/// ```
/// # use meanwhile_motion::{point, time};
/// assert_eq!(point(time(), 4.0).sample(3.0), (3.0, 4.0).into());
/// ```
pub fn point<X, Y>(x: X, y: Y) -> Behavior<Point, With<X::Kind, Y>>
where
    X: IntoBehavior<Value = f64>,
    Y: IntoBehavior<Value = f64>,
{
    vector(x, y).to_point()
}

/// The vector of `length` at `angle`, in radians from the x axis towards the y axis.
///
/// ```
/// # use meanwhile_motion::{polar, time};
/// assert_eq!(polar(2.0, time()).sample(0.0), (2.0, 0.0).into());
/// ```
pub fn polar<L, A>(length: L, angle: A) -> Behavior<Vec2, With<L::Kind, A>>
where
    L: IntoBehavior<Value = f64>,
    A: IntoBehavior<Value = f64>,
{
    let (length, angle) = (number(length), number(angle));
    Behavior::from_parts([Code::Cos, Code::Sin].map(|code| &length * angle.clone().unary(code)))
}

/// The opaque colour with these sRGB channels, each from 0 to 1.
///
/// ```
/// # use meanwhile_motion::{rgb, time};
/// assert_eq!(rgb(time(), 0.0, 1.0).sample(0.5).components, [0.5, 0.0, 1.0, 1.0]);
/// ```
pub fn rgb<R, G, B>(red: R, green: G, blue: B) -> Behavior<Color, With<With<R::Kind, G>, B>>
where
    R: IntoBehavior<Value = f64>,
    G: IntoBehavior<Value = f64>,
    B: IntoBehavior<Value = f64>,
{
    Behavior::from_parts([number(red), number(green), number(blue), Expr::Number(1.0)])
}

/// Two quantities as one, for the rates of equations that are [solved](crate::solve) together.
///
/// ```
/// # use meanwhile_motion::{pair, time};
/// assert_eq!(pair(time(), 2.0).sample(1.0), (1.0, 2.0));
/// ```
#[expect(clippy::type_complexity, reason = "an alias would only hide the pair")]
pub fn pair<A, B>(first: A, second: B) -> Behavior<(A::Value, B::Value), With<A::Kind, B>>
where
    A: IntoBehavior<Value: Quantity>,
    B: IntoBehavior<Value: Quantity>,
{
    Behavior::from_parts(parts(first).into_iter().chain(parts(second)))
}

impl<A: Quantity, B: Quantity, K: Kind> Behavior<(A, B), K> {
    /// Undoes [`pair`].
    ///
    /// ```
    /// # use meanwhile_motion::{pair, time};
    /// assert_eq!(pair(time(), 2.0).unpair().1.sample(1.0), 2.0);
    /// ```
    pub fn unpair(&self) -> (Behavior<A, K>, Behavior<B, K>) {
        let mut first = parts(self);
        let second = first.split_off(A::COMPONENTS);
        (Behavior::from_parts(first), Behavior::from_parts(second))
    }
}

impl<T: Quantity, K: Kind, const N: usize> Behavior<[T; N], K> {
    /// The behaviour of each item. `Behavior::from` puts such an array together again.
    ///
    /// ```
    /// # use meanwhile_motion::{Behavior, time};
    /// let [_, double] = Behavior::from([time(), time() * 2.0]).items();
    /// assert_eq!(double.sample(4.0), 8.0);
    /// ```
    pub fn items(&self) -> [Behavior<T, K>; N] {
        let mut parts = parts(self).into_iter();
        std::array::from_fn(|_| Behavior::from_parts(parts.by_ref().take(T::COMPONENTS)))
    }
}

impl<T: Quantity, K: Kind, const N: usize> From<[Behavior<T, K>; N]> for Behavior<[T; N], K> {
    fn from(items: [Behavior<T, K>; N]) -> Self {
        Self::from_parts(items.into_iter().flat_map(parts))
    }
}

impl<T: Quantity<Delta = Vec2>, K: Kind> Behavior<T, K> {
    /// The x of a vector or point.
    ///
    /// ```
    /// # use meanwhile_motion::{point, time};
    /// assert_eq!(point(time(), 4.0).x().sample(3.0), 3.0);
    /// ```
    pub fn x(&self) -> Behavior<f64, K> {
        Behavior::from_parts([parts(self).swap_remove(0)])
    }

    /// The y of a vector or point.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(time(), 4.0).y().sample(3.0), 4.0);
    /// ```
    pub fn y(&self) -> Behavior<f64, K> {
        Behavior::from_parts([parts(self).swap_remove(1)])
    }

    /// The distance to another vector or point.
    ///
    /// ```
    /// # use meanwhile_motion::{point, time};
    /// assert_eq!(point(time(), 0.0).distance(point(0.0, 4.0)).sample(3.0), 5.0);
    /// ```
    pub fn distance<B: IntoBehavior<Value = T>>(&self, other: B) -> Behavior<f64, With<K, B>> {
        (self - other).length()
    }
}

impl<K: Kind> Behavior<Point, K> {
    /// The vector from the origin.
    ///
    /// ```
    /// # use meanwhile_motion::{point, time};
    /// assert_eq!(point(time(), 4.0).to_vec2().length().sample(3.0), 5.0);
    /// ```
    pub fn to_vec2(&self) -> Behavior<Vec2, K> {
        Behavior::from_parts(parts(self))
    }
}

impl<K: Kind> Behavior<Vec2, K> {
    /// The point that it leads to from the origin.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(time(), 4.0).to_point().sample(3.0), kurbo::Point::new(3.0, 4.0));
    /// ```
    pub fn to_point(&self) -> Behavior<Point, K> {
        Behavior::from_parts(parts(self))
    }

    /// Its length.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(time(), 4.0).length().sample(3.0), 5.0);
    /// ```
    pub fn length(&self) -> Behavior<f64, K> {
        let [x, y] = self.coordinates();
        Behavior::from_parts([x.binary(Code::Hypot, y)])
    }

    /// Its angle from the x axis, from -π to π.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(0.0, time()).angle().sample(3.0), std::f64::consts::FRAC_PI_2);
    /// ```
    pub fn angle(&self) -> Behavior<f64, K> {
        let [x, y] = self.coordinates();
        Behavior::from_parts([y.binary(Code::Atan2, x)])
    }

    /// The vector of length 1 in the same direction, or zero where it is zero.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(0.0, time()).normalize().sample(3.0), (0.0, 1.0).into());
    /// ```
    pub fn normalize(&self) -> Self {
        let length = number(self.length()).binary(Code::Max, f64::MIN_POSITIVE);
        Self::from_parts(self.coordinates().map(|part| part / &length))
    }

    /// The dot product.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(time(), 1.0).dot(vector(2.0, 5.0)).sample(3.0), 11.0);
    /// ```
    pub fn dot<B: IntoBehavior<Value = Vec2>>(&self, other: B) -> Behavior<f64, With<K, B>> {
        let ([a, b], [c, d]) = (self.coordinates(), other.into_behavior().coordinates());
        Behavior::from_parts([a * c + b * d])
    }

    /// The cross product.
    ///
    /// ```
    /// # use meanwhile_motion::{time, vector};
    /// assert_eq!(vector(time(), 1.0).cross(vector(2.0, 5.0)).sample(3.0), 13.0);
    /// ```
    pub fn cross<B: IntoBehavior<Value = Vec2>>(&self, other: B) -> Behavior<f64, With<K, B>> {
        let ([a, b], [c, d]) = (self.coordinates(), other.into_behavior().coordinates());
        Behavior::from_parts([a * d - b * c])
    }

    fn coordinates(&self) -> [Expr; 2] {
        let parts = parts(self);
        [parts[0].clone(), parts[1].clone()]
    }
}

impl<K: Kind> Behavior<Color, K> {
    /// The same colour, with its alpha multiplied by `opacity`.
    ///
    /// ```
    /// # use meanwhile_motion::{rgb, time};
    /// assert_eq!(rgb(1.0, 0.0, 0.0).multiply_alpha(time()).sample(0.5).components, [1.0, 0.0, 0.0, 0.5]);
    /// ```
    pub fn multiply_alpha<B: IntoBehavior<Value = f64>>(
        &self,
        opacity: B,
    ) -> Behavior<Color, With<K, B>> {
        self * opacity
    }
}
