//! `GpuSurface` on a bare X window.

use std::rc::Rc;

use meanwhile_picture::{Picture, Rect, colors};
use meanwhile_render::{GpuSurface, Presented, RenderError, RendererChoice, Viewport};

use crate::x11::Window;

#[test]
fn a_surface_presents_resizes_clears_and_reports_its_loss() {
    let window = Rc::new(Window::open());
    assert!(GpuSurface::new(window.clone(), RendererChoice::Cpu).unwrap().is_none());
    let mut surface = GpuSurface::new(window.clone(), RendererChoice::Gpu).unwrap().unwrap();
    let mut present = |picture: &Picture, side| surface.present(picture, Viewport::new(side, side));
    let square = |color| Picture::fill(Rect::new(10.0, 10.0, 120.0, 120.0), color);

    assert_eq!(present(&square(colors::CORAL), 64).unwrap(), Presented::Shown);
    window.wait_for(20, colors::CORAL);
    window.wait_for(5, colors::WHITE);

    window.resize(128);
    present(&square(colors::CORAL), 64).map(drop).expect("a stale size is no error");
    assert_eq!(present(&square(colors::TEAL), 0).unwrap(), Presented::Hidden);
    assert!(matches!(present(&square(colors::TEAL), 100_000), Err(RenderError::TooLarge { .. })));
    assert_eq!(present(&square(colors::TEAL), 128).unwrap(), Presented::Shown);
    window.wait_for(100, colors::TEAL);

    assert_eq!(present(&Picture::empty(), 128).unwrap(), Presented::Shown);
    window.wait_for(100, colors::WHITE);

    window.destroy();
    for _ in 0..2 {
        let error = present(&square(colors::TEAL), 100).unwrap_err();
        assert!(matches!(error, RenderError::Surface(_)), "{error}");
    }
}
