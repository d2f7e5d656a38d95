//! Reactive programs inside a tokio application. Needs the feature `tokio`.
//!
//! | To | Use |
//! |---|---|
//! | start a program from any task or handler | [`start`] |
//! | start one that talks over a socket, or any stream and sink | [`connect`], [`connect_halves`] |
//! | await a computation in the current task | [`run`] |
//! | read a signal in the current task | [`stream`] |
//! | run programs on threads and a clock of their own, behind queues | [`Pool::spawn`] |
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
mod connect;
mod connection;
mod embedded;
mod handle;
mod host_waker;
mod options;
mod pinned;
mod pool;
mod start;
mod started;
mod stopped;
mod threads;
mod transport;
mod wake_queue;

pub use channel::{Receiver, signal, source};
pub use connect::{ConnectionError, connect, connect_halves};
pub use embedded::{Embedded, run, stream};
pub use handle::{Closed, Handle};
pub use options::StartOptions;
pub use pool::Pool;
pub use start::start;
pub use started::Started;
pub use stopped::Stopped;
