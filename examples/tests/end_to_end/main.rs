//! The examples and the hosts, as real processes in real windows. Each test has a display server of
//! its own.

#![cfg(target_os = "linux")]

/// Makes a test of each function for each host, on the CPU renderer.
macro_rules! on_each_host {
    ($($test:ident),* $(,)?) => {
        mod winit {
            $(#[test] fn $test() { super::$test("winit") })*
        }
        #[cfg(feature = "sdl")]
        mod sdl {
            $(#[test] fn $test() { super::$test("sdl") })*
        }
    };
}

mod boxes;
mod chat;
mod clipboard;
mod compositor;
mod covered;
mod deform;
mod display;
mod failures;
mod headless;
mod input_methods;
mod layouts;
mod lost_device;
mod monitor;
mod motion;
mod process;
mod recordings;
mod session;
mod tabs;
mod tokio;
mod wayland;
mod widgets;
mod window;
mod zoo;
