//! Behaviours of pictures.

use meanwhile_motion::{Behavior, IntoBehavior, Kind, Sampled, constant};
use meanwhile_picture::{Color, Picture, Point, Vec2};

/// A picture that varies over continuous time. A window can run one.
pub type Animation = Sampled<Picture>;

mod sealed {
    pub trait Sealed {
        fn animation(&self) -> super::Animation;
    }
}

impl sealed::Sealed for Picture {
    fn animation(&self) -> Animation {
        constant(self.clone()).sampled()
    }
}

impl<K: Kind> sealed::Sealed for Behavior<Picture, K> {
    fn animation(&self) -> Animation {
        self.sampled()
    }
}

impl<A: Animate> sealed::Sealed for &A {
    fn animation(&self) -> Animation {
        A::animation(self)
    }
}

impl Animate for Picture {}
impl<K: Kind> Animate for Behavior<Picture, K> {}
impl<A: Animate> Animate for &A {}

/// The operations of [`Picture`] with behaviours as arguments, on pictures and on animations. It is
/// sealed.
pub trait Animate: sealed::Sealed {
    /// Moved by `offset`.
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let dot = Picture::fill(Circle::new(Point::ZERO, 5.0), colors::RED);
    /// assert_eq!(dot.moved(polar(50.0, time())).sample(0.0).bounds().center().x, 50.0);
    /// ```
    fn moved(&self, offset: impl IntoBehavior<Value = Vec2>) -> Animation {
        self.animation().zip(offset).map(|(picture, offset)| picture.translate(offset))
    }

    /// Moved so that its origin is at `place`.
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let dot = Picture::fill(Circle::new(Point::ZERO, 5.0), colors::RED);
    /// let mut harness = Harness::new(dot.moved_to(hold(Point::ZERO, pointer)));
    /// assert_eq!(harness.move_to((30.0, 40.0)).picture().bounds().center(), Point::new(30.0, 40.0));
    /// ```
    fn moved_to(&self, place: impl IntoBehavior<Value = Point>) -> Animation {
        self.moved(place.into_behavior().to_vec2())
    }

    /// Scaled about the origin.
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let dot = Picture::fill(Circle::new(Point::ZERO, 5.0), colors::RED);
    /// assert_eq!(dot.scaled(time()).sample(3.0).bounds().width(), 30.0);
    /// ```
    fn scaled(&self, factor: impl IntoBehavior<Value = f64>) -> Animation {
        self.animation().zip(factor).map(|(picture, factor)| picture.scale(factor))
    }

    /// Turned clockwise about the origin.
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let hand = Picture::fill(Rect::new(0.0, -1.0, 50.0, 1.0), colors::BLACK);
    /// assert!(hand.rotated(time()).sample(1.5).bounds().height() > 49.0);
    /// ```
    fn rotated(&self, radians: impl IntoBehavior<Value = f64>) -> Animation {
        self.animation().zip(radians).map(|(picture, radians)| picture.rotate(radians))
    }

    /// All in `color`, as by [`Picture::recolor`].
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let dot = Picture::fill(Circle::new((9.0, 9.0), 5.0), colors::BLACK);
    /// let blush = tween(colors::WHITE, colors::RED, Duration::from_secs(1), Easing::Linear);
    /// let mut harness = Harness::new(dot.recolored(blush));
    /// assert_eq!(harness.advance(Duration::from_secs(2)).color_at((9.0, 9.0)), colors::RED);
    /// ```
    fn recolored(&self, color: impl IntoBehavior<Value = Color>) -> Animation {
        self.animation().zip(color).map(|(picture, color)| picture.recolor(color))
    }

    /// With `opacity`, from 0 to 1.
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let dot = Picture::fill(Circle::new((9.0, 9.0), 5.0), colors::BLACK);
    /// let mut harness = Harness::new(dot.faded(1.0 - time()));
    /// assert_eq!(harness.advance(Duration::from_secs(2)).color_at((9.0, 9.0)), colors::WHITE);
    /// ```
    fn faded(&self, opacity: impl IntoBehavior<Value = f64>) -> Animation {
        self.animation().zip(opacity).map(|(picture, opacity)| picture.opacity(opacity))
    }

    /// On top of `below`.
    ///
    /// ```
    /// # use meanwhile::prelude::*;
    /// let dot = Picture::fill(Circle::new(Point::ZERO, 5.0), colors::RED);
    /// assert_eq!(dot.moved(vector(time(), 0.0)).above(&dot).sample(20.0).bounds().width(), 30.0);
    /// ```
    fn above(&self, below: impl Animate) -> Animation {
        self.animation().zip(below.animation()).map(|(above, below)| above.over(below))
    }
}

/// Any number of animations, the first at the bottom.
///
/// ```
/// # use meanwhile::prelude::*;
/// let dot = Picture::fill(Circle::new(Point::ZERO, 5.0), colors::RED);
/// let fan = meanwhile::motion::stack([1.0, 2.0, 3.0].map(|speed| dot.moved(vector(time() * speed, 0.0))));
/// assert_eq!(fan.sample(10.0).bounds().width(), 30.0);
/// ```
pub fn stack(layers: impl IntoIterator<Item: Animate>) -> Animation {
    let layers = layers.into_iter().map(|layer| sealed::Sealed::animation(&layer));
    layers.collect::<Sampled<Vec<_>>>().map(Picture::stack)
}
