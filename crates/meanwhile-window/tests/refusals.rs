//! What a window refuses before it looks for a display.

use meanwhile_core::always;
use meanwhile_picture::Picture;
use meanwhile_render::RendererChoice;
use meanwhile_window::{Host, Window};

/// What `main` would print.
fn refusal(window: Window) -> String {
    let outcome = window.renderer(RendererChoice::Cpu).run(always(Picture::empty()));
    format!("{:?}", outcome.unwrap_err())
}

#[test]
fn a_window_too_large_to_draw_gives_its_size_and_the_limit() {
    let message = refusal(Window::new("Vast").host(Host::Winit).size((100_000.0, 50.0)));
    assert!(message.contains("100000×50") && message.contains("at most 16384"), "{message}");
}

#[test]
fn a_current_thread_runtime_is_refused_with_the_way_out() {
    let runtime = tokio::runtime::Builder::new_current_thread().build().unwrap();
    let message = runtime.block_on(async { refusal(Window::new("Blocked").host(Host::Winit)) });
    assert!(message.contains("use the multi-thread flavour"), "{message}");
}

#[test]
#[cfg(not(feature = "sdl"))]
fn a_host_that_is_not_compiled_in_names_its_feature() {
    let message = refusal(Window::new("Absent").host(Host::Sdl));
    assert!(message.contains("enable the cargo feature `sdl`"), "{message}");
}
