//! Monadic FRP on `Future` and `Stream`.
//!
//! An interactive program is ordinary `async` code that says what happens next, and what happens
//! meanwhile. A [`React`] waits for events and gives a result. A [`Sig`] also emits *forms* on the
//! way. An [`Interpreter`] runs either one instant at a time, and polls only what awaits that
//! instant; a [`Driver`] does so in virtual time, for tests.
//!
//! ```
//! use std::time::Duration;
//! use meanwhile_core::{Driver, Source, before, sleep};
//!
//! async fn double(click: Source<()>) {
//!     loop {
//!         click.next().await;
//!         if before(click.next(), sleep(Duration::from_millis(200))).await {
//!             return;
//!         }
//!     }
//! }
//!
//! let click = Source::new();
//! let mut driver = Driver::react(double(click.clone()));
//! driver.fire(&click, ()).advance(Duration::from_millis(200)).fire(&click, ());
//! assert_eq!(driver.result(), None);
//! driver.advance(Duration::from_millis(199)).fire(&click, ());
//! assert_eq!(driver.result(), Some(&()));
//! ```
//!
//! Applications depend on the crate `meanwhile`, which re-exports all of this, and whose front page
//! has a table for choosing a combinator.

#[macro_use]
mod inline;

mod clock;
mod collections;
mod context;
mod driver;
#[cfg(feature = "tokio")]
pub mod embed;
mod error;
mod first;
#[cfg_attr(not(feature = "tokio"), expect(dead_code, reason = "only embedded programs use it"))]
mod footprint;
mod fork;
#[doc(hidden)]
pub mod hosting;
mod interpreter;
mod kernel;
mod list;
mod loan;
mod name;
mod observer;
mod race;
mod react;
mod retry;
mod sealed;
mod share;
mod sig;
mod source;
mod stack;
mod supervise;
mod time;
mod wake;

pub use context::{provide, provided};
pub use driver::Driver;
pub use error::ProgramError;
pub use first::{all, choice, first, first_of};
pub use fork::{ForkError, Forkable, History, Moment, recorded};
pub use interpreter::{Interpreter, Limits, Occurrences, Requests};
pub use list::{Change, ItemKey, List, ListIntoIter, ListIter, dyn_list, keyed_list};
pub use race::{Winner, before, both, race, timeout};
pub use react::{React, never};
pub use retry::{Backoff, retry};
pub use share::{Inputs, Shared, SharedReact, Var, derive};
pub use sig::{
    Emitter, IntoSig, Sig, Signals, always, combine, emit, merge_all, repeat, spawn, wait_for,
};
pub use source::{Lagged, Next, Source, SourceId, Subscription};
pub use supervise::{Panicked, supervise, supervised_list};
pub use time::{Frame, Sleep, elapsed, frame, now, sleep};
