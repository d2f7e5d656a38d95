//! Behaviours over continuous time: formulas, tweens, springs, integrals and exact events.
//!
//! A [`Behavior`] says what a value is at every time. It [plays](Behavior::play) as a signal on
//! frames, a condition on it is awaited with [`when`], and a signal becomes one with [`hold`]. With
//! the feature `graphics`, the trait `Animate` moves, scales and recolours pictures by behaviours.
//!
//! ```
//! use meanwhile::prelude::*;
//!
//! let speed = integral(-9.8);
//! let height = 10.0 + integral(&speed);
//! let mut driver = Driver::react(speed.at(when(height.le(0.0))));
//! assert!((driver.advance(Duration::from_secs(2)).result().unwrap() + 14.0).abs() < 1e-6);
//! ```

#[cfg(feature = "graphics")]
mod animate;

#[cfg(feature = "graphics")]
pub use animate::{Animate, Animation, stack};
pub use meanwhile_motion::*;
