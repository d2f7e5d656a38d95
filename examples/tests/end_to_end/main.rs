//! The examples and the hosts, as real processes in real windows. Each test has a display server of
//! its own.

#![cfg(target_os = "linux")]

/// Makes a test of each function for each host, on the CPU renderer. Those after `slow:` take long
/// or need sway, and are ignored.
macro_rules! on_each_host {
    (slow: $($slow:ident),* $(,)?) => {
        on_each_host!(; slow: $($slow),*);
    };
    ($($test:ident),* $(,)? $(; slow: $($slow:ident),* $(,)?)?) => {
        mod winit {
            on_each_host!(@ "winit", [$($test)*], [$($($slow)*)?]);
        }
        #[cfg(feature = "sdl")]
        mod sdl {
            on_each_host!(@ "sdl", [$($test)*], [$($($slow)*)?]);
        }
    };
    (@ $host:literal, [$($test:ident)*], [$($slow:ident)*]) => {
        $(#[test] fn $test() { super::$test($host) })*
        $(#[test]
        #[ignore = "it is slow or needs sway: run `cargo xtask desktop`"]
        fn $slow() { super::$slow($host) })*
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
mod orca;
mod process;
mod recordings;
mod session;
mod tabs;
mod tokio;
mod wayland;
mod widgets;
mod window;
mod zoo;
