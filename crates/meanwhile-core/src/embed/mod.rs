//! Reactive programs inside a tokio application. Needs the feature `tokio`.
//!
//! | To | Use |
//! |---|---|
//! | await a computation in the current task | [`run`] |
//! | read a signal in the current task | [`stream`] |
//! | start a program from any task or handler, and talk to it | [`Pool::spawn`] |
//! | turn a channel into an event or a signal | [`source`], [`signal`] |
//!
//! Inside a program, any tokio future can be awaited directly.
//!
//! ```
//! use std::time::Duration;
//! use meanwhile_core::embed::{run, signal};
//!
//! # #[tokio::main(flavor = "current_thread", start_paused = true)]
//! # async fn main() -> Result<(), meanwhile_core::ProgramError> {
//! let (typed, queries) = tokio::sync::mpsc::channel(8);
//! tokio::spawn(async move {
//!     for query in ["r", "ru", "rust"] {
//!         typed.send(query).await.unwrap();
//!         tokio::time::sleep(Duration::from_millis(100)).await;
//!     }
//! });
//! let settled = signal(queries).debounce(Duration::from_millis(300));
//! assert_eq!(run(settled.first_form()).await?, Some("rust"));
//! # Ok(()) }
//! ```

mod channel;
mod embedded;
mod handle;
mod host_waker;
mod pool;

pub use channel::{Receiver, signal, source};
pub use embedded::{Embedded, run, stream};
pub use handle::{Closed, Handle, Stopped};
pub use pool::Pool;
