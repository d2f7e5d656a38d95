use std::rc::Rc;

use meanwhile_picture::colors::{CORAL, GOLD, TEAL};
use meanwhile_picture::{Color, Picture, Rect};

use super::DEVICES;
use super::x11::Window;
use crate::gpu::destroy_devices;
use crate::{GpuSurface, Presented, RenderError, RendererChoice, Viewport};

const VIEWPORT: Viewport = Viewport::new(64, 64);

fn plain(color: Color) -> Picture {
    Picture::fill(Rect::new(0.0, 0.0, 64.0, 64.0), color)
}

#[test]
fn surfaces_share_a_new_device_whenever_theirs_is_lost_until_that_is_too_often() {
    let [(first, mut a), (second, mut b)] = [(); 2].map(|()| {
        let window = Rc::new(Window::open());
        let mut surface = GpuSurface::new(window.clone(), RendererChoice::Gpu).unwrap().unwrap();
        assert_eq!(surface.present(&plain(GOLD), VIEWPORT).unwrap(), Presented::Shown);
        (window, surface)
    });

    // One holds its window's image, and the other has a frame on its way.
    let on_its_way = b.present_without_waiting(&plain(CORAL), VIEWPORT, || {}).unwrap();
    assert_eq!(on_its_way, Presented::Unconfirmed);
    assert_eq!(a.present_with(&plain(TEAL), VIEWPORT, destroy_devices).unwrap(), Presented::Shown);
    assert_eq!(b.confirm().unwrap(), Presented::Busy);
    assert_eq!(b.present(&plain(TEAL), VIEWPORT).unwrap(), Presented::Shown);
    first.wait_for(10, TEAL);
    second.wait_for(10, TEAL);
    assert_eq!(DEVICES.get(), 2);

    while a.losses.admit_one().is_ok() {}
    destroy_devices();
    let error = a.present(&plain(GOLD), VIEWPORT).unwrap_err();
    assert!(matches!(error, RenderError::Gpu(_)) && error.to_string().contains("keeps being lost"));
    assert_eq!(DEVICES.get(), 2);
}
