//! Interactive programs as plain `async` code that says what happens next, and what happens
//! meanwhile.
//!
//! A [`React`] waits for events and gives a result. A [`Sig`] also emits *forms* on the way, and a
//! window shows a signal whose forms are pictures. `use meanwhile::prelude::*` brings in what most
//! programs need.
//!
//! ```no_run
//! # #[cfg(not(feature = "window"))] fn main() {}
//! use meanwhile::prelude::*;
//!
//! # #[cfg(feature = "window")]
//! fn main() -> meanwhile::Result<()> {
//!     let lamp = Sig::new(async |out| {
//!         for color in [colors::GRAY, colors::GOLD].into_iter().cycle() {
//!             out.emit(Picture::fill(Circle::new((400.0, 300.0), 80.0), color)).await;
//!             race(press(Left), key(Key::Space)).await;
//!         }
//!     });
//!     Window::new("Lamp").run(lamp)
//! }
//! ```
//!
//! # Which combinator?
//!
//! | To | Use |
//! |---|---|
//! | wait for one of several, and drop the others | [`race`], [`before`], [`timeout`], [`choice`] |
//! | wait for one of several, and keep the others for later | [`first`], [`first_of`] |
//! | wait for everything | [`both`], [`all`] |
//! | write a signal in phases | [`Sig::new`], [`Sig::and_then`] |
//! | run a signal until something happens | [`Sig::until`], [`Sig::during`] |
//! | do work for as long as a signal lasts | [`Sig::alongside`] |
//! | read a signal when something happens | [`Sig::at`], [`Sig::index_by`] |
//! | combine signals | [`combine`], [`Sig::zip`], [`Sig::merge`], [`merge_all`], [`derive()`] |
//! | follow the latest of a signal's signals | [`Sig::switch`] |
//! | run a changing number of signals | [`dyn_list`], [`keyed_list`] |
//! | show a list of pictures as one | `stacked`, of the trait `Stacked` |
//! | give one signal many readers | [`Sig::share`], [`Var`] |
//! | calm a busy signal | [`Sig::dedup`], [`Sig::debounce`], [`Sig::throttle`] |
//! | keep events while a loop is busy | [`Sig::for_each_queued`], [`Source::subscribe`] |
//! | try again after an error or a panic | [`retry`], [`supervise`], [`supervised_list`] |
//! | slow a computation down, or pause its clock | [`Sig::at_speed`] |
//! | copy, rewind or undo a running computation | [`Forkable`], [`History`] |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | the reactive core and [`motion`], with no window, GPU or font crate |
//! | `graphics` | the modules `picture`, `input` and `render`: all that needs no display |
//! | `window` (default) | `graphics`, and `Window` on winit |
//! | `gpu` (default) | `graphics`, and the GPU renderer |
//! | `widgets` (default) | `graphics`, the module `widgets`, and in a window the clipboard and screen readers |
//! | `dictionaries` (default) | `graphics`, and word breaks in Chinese, Japanese, Thai, Lao, Khmer and Burmese |
//! | `sdl` | `window`, and the SDL2 host |
//! | `svg` | `graphics`, and `Picture::load_svg`, which reads an SVG file as a picture |
//! | `tokio` | the module `embed`, and a runtime for a window's program, lent or its own |
//! | `tracing` | a span for each instant, at the level `TRACE` |

pub mod motion;
pub mod prelude;
#[cfg(feature = "graphics")]
mod stacked;

#[doc(inline)]
pub use meanwhile_core::*;
#[doc(inline)]
pub use meanwhile_tree as tree;
#[cfg(feature = "widgets")]
#[doc(inline)]
pub use meanwhile_widgets as widgets;
#[cfg(feature = "window")]
#[doc(inline)]
pub use meanwhile_window::{self as window, Error, Result, Window};
#[cfg(feature = "graphics")]
pub use stacked::Stacked;
#[cfg(feature = "graphics")]
#[doc(inline)]
pub use {meanwhile_input as input, meanwhile_picture as picture, meanwhile_render as render};
