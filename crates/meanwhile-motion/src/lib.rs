//! Behaviours over continuous time, after Elliott and Hudak's *Functional Reactive Animation*.
//!
//! A [`Behavior`] says what a value is at every time, as a formula. It [plays](Behavior::play) as a
//! signal on frames, a condition on it is awaited with [`when`], and a signal becomes one with
//! [`hold`]. None of them depends on the frame rate.
//!
//! ```
//! use std::time::Duration;
//! use meanwhile_core::Driver;
//! use meanwhile_motion::{integral, when};
//!
//! let speed = integral(-9.8);
//! let height = 10.0 + integral(&speed);
//! let impact = speed.at(when(height.le(0.0)));
//!
//! let mut driver = Driver::react(impact);
//! assert!((driver.advance(Duration::from_secs(2)).result().unwrap() + 14.0).abs() < 1e-6);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | write a formula | [`time`], operators, the methods of [`Behavior`], [`vector`], [`polar`], [`rgb`] |
//! | apply any function | [`Behavior::map`], [`Behavior::zip`] |
//! | go from one value to another | [`tween`], [`keyframes`], [`Spring`] |
//! | give a rate or a force | [`integral`], [`solve`], [`accelerate`] |
//! | read input | [`hold`] |
//! | change course on events | [`phases`], [`Behavior::until`], [`Behavior::switch`] |
//! | wait for a condition | [`when`], [`whenever`], [`when_sampled`], [`Behavior::rest`] |
//! | get values out | [`Behavior::play`], [`Behavior::at`], [`Behavior::index_by`] |
//! | bend time | [`Behavior::at_speed`], [`Behavior::delay`], [`Behavior::transform_time`] |

mod accumulation;
mod behavior;
mod compound;
mod easing;
mod engine;
mod hold;
mod integral;
mod lift;
mod logic;
mod math;
mod operators;
mod play;
mod quantity;
mod retime;
mod spring;
mod switch;
mod tween;
mod when;

pub use behavior::{Behavior, Exact, IntoBehavior, Kind, Lifted, Sampled, With, time};
pub use compound::{pair, point, polar, rgb, vector};
pub use easing::{Ease, Easing};
pub use hold::hold;
pub use integral::{Breakdown, BreakdownCause, accelerate, integral, solve};
pub use lift::constant;
pub use quantity::Quantity;
pub use spring::Spring;
pub use switch::phases;
pub use tween::{keyframes, tween};
pub use when::{Searchable, when, when_sampled, whenever};
