//! The renderers through their public interface. The GPU tests need an adapter, which may be a
//! software one such as lavapipe, and the window tests need `Xvfb`.

mod animation;
mod choice;
mod damage;
mod drawing;
mod extremes;
#[cfg(feature = "gpu")]
mod gpu;
mod images;
mod renderers;
mod svg_files;
#[cfg(target_os = "linux")]
mod text;
mod tools;
mod warps;
#[cfg(all(feature = "gpu", target_os = "linux"))]
mod window;
#[cfg(all(feature = "gpu", target_os = "linux"))]
mod x11;
