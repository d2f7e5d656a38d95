//! A type-aligned catenable queue of continuations.
//!
//! A monad whose `bind` wraps one closure in another is quadratic when binds nest to the left, and
//! continuation-passing style only moves that cost to whoever inspects a computation half-way.
//! Keeping the continuations in an explicit [`Queue`] makes every bracketing and every inspection
//! cost the same. The idea is from van der Ploeg and Kiselyov, *Reflection without Remorse* (2014).
//!
//! A [`Queue`] runs once. To resume a computation several times, as backtracking does, use the
//! persistent one in [`shared`].
//!
//! # Examples
//!
//! A computation that asks for numbers:
//!
//! ```
//! use meanwhile_seq::{Bind, Monad, Queue};
//!
//! enum Asking<T> {
//!     Done(T),
//!     Ask(Queue<Asks, u32, T>),
//! }
//!
//! struct Asks;
//!
//! impl Monad for Asks {
//!     type Of<T: 'static> = Asking<T>;
//!
//!     fn unit<T: 'static>(value: T) -> Asking<T> {
//!         Asking::Done(value)
//!     }
//!
//!     fn bind<A: 'static, B: 'static>(first: Asking<A>, rest: Queue<Self, A, B>) -> Bind<Self, A, B> {
//!         match first {
//!             Asking::Done(value) => Bind::Ready(value, rest),
//!             Asking::Ask(queue) => Bind::Suspended(Asking::Ask(queue.append(rest))),
//!         }
//!     }
//! }
//!
//! let sum = Queue::<Asks, u32, u32>::new()
//!     .push(|a| Asking::Ask(Queue::new().push(move |b: u32| Asking::Done(a + b))))
//!     .push(|sum| Asking::Done(format!("sum: {sum}")));
//!
//! let Asking::Ask(rest) = sum.apply(2) else { panic!("one number is not enough") };
//! assert!(matches!(rest.apply(3), Asking::Done(text) if text == "sum: 5"));
//! ```

mod arrows;
mod hidden;
mod monad;
mod queue;
mod release;
pub mod shared;

#[doc(hidden)]
pub use hidden::{Hidden, same_type};
pub use monad::{Bind, Monad, Plain};
pub use queue::{Queue, Split};
