//! Runs a signal of pictures in a window, on winit or SDL2.
//!
//! ```no_run
//! use meanwhile_input::pointer;
//! use meanwhile_picture::{Circle, Picture, colors};
//! use meanwhile_window::{Result, Window};
//!
//! fn main() -> Result<()> {
//!     let dot = pointer().map(|at| Picture::fill(Circle::new(at, 20.0), colors::TOMATO));
//!     Window::new("Dot").run(dot)
//! }
//! ```
//!
//! The loop blocks until input comes, a deadline or a frame is due, or a foreign future wakes the
//! program. An application that has a winit loop of its own uses [`WinitInput`] instead.
//!
//! | Feature | Adds |
//! |---|---|
//! | `accessibility` | an `AccessKit` adapter on the winit host, for screen readers |
//! | `clipboard` | the system's clipboard, in place of one that only the program sees |
//! | `gpu` (default) | the GPU renderer |
//! | `sdl` | the SDL2 host, which links to the system's SDL2 |
//! | `tokio` | `Window::runtime`, and a runtime of the window's own when it is given none |

mod dev_tools;
mod error;
mod host;
mod launch;
mod runtime;
mod screenshot;
mod stage;
mod window;

pub use winit;

pub use crate::error::{Error, Result};
pub use crate::host::{Host, WinitInput};
pub use crate::window::Window;
