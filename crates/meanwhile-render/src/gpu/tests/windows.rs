use std::rc::Rc;

use meanwhile_picture::colors::{CORAL, GOLD, TEAL};
use meanwhile_picture::{Color, Image, Picture, Rect};

use super::x11::Window;
use super::{DEVICES, WAITS};
use crate::gpu::shared::in_use;
use crate::{GpuSurface, Presented, RenderError, RendererChoice, Viewport};

fn open() -> (Rc<Window>, GpuSurface) {
    let window = Rc::new(Window::open());
    (window.clone(), GpuSurface::new(window, RendererChoice::Gpu).unwrap().unwrap())
}

fn plain(color: Color) -> Picture {
    Picture::fill(Rect::new(0.0, 0.0, 256.0, 256.0), color)
}

/// More tiles than vello has, in a window of 240×240 or more.
fn heavy(color: Color) -> Picture {
    Picture::stack(vec![plain(color); 10_000])
}

fn present(surface: &mut GpuSurface, picture: &Picture, side: u32) -> Presented {
    surface.present_without_waiting(picture, Viewport::new(side, side), || {}).unwrap()
}

fn confirm_when_idle(surface: &mut GpuSurface) -> Presented {
    in_use()[0].engine.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    surface.confirm().unwrap()
}

#[test]
fn only_the_first_frame_of_each_size_waits() {
    let (window, mut surface) = open();
    for (side, waits) in [(64, 1), (128, 2)] {
        window.resize(side);
        assert_eq!(present(&mut surface, &plain(GOLD), side), Presented::Shown);
        for color in [TEAL, CORAL].repeat(10) {
            assert_eq!(present(&mut surface, &plain(color), side), Presented::Unconfirmed);
        }
        assert_eq!(confirm_when_idle(&mut surface), Presented::Shown);
        window.wait_for(side as i16 - 1, CORAL);
        assert_eq!(WAITS.get(), waits);
    }
}

#[test]
fn an_overflow_costs_no_wait_and_shows_no_blank() {
    let (window, mut surface) = open();
    window.resize(256);
    assert_eq!(present(&mut surface, &plain(GOLD), 256), Presented::Shown);
    assert_eq!(present(&mut surface, &heavy(TEAL), 256), Presented::Unconfirmed);
    assert_eq!(confirm_when_idle(&mut surface), Presented::Busy);
    window.wait_for(0, GOLD);
    for color in [TEAL, CORAL] {
        assert_eq!(present(&mut surface, &heavy(color), 256), Presented::Shown);
        window.wait_for(0, color);
    }
    assert_eq!(WAITS.get(), 1);
}

#[test]
fn an_overflow_in_the_first_frame_of_a_size_is_drawn_at_once() {
    let (window, mut surface) = open();
    for (side, color) in [(240, TEAL), (256, CORAL)] {
        window.resize(side);
        assert_eq!(present(&mut surface, &heavy(color), side), Presented::Shown);
        window.wait_for(side as i16 - 1, color);
        while present(&mut surface, &plain(GOLD), side) == Presented::Shown {}
    }
}

#[test]
fn present_never_leaves_a_frame_to_be_confirmed() {
    let (window, mut surface) = open();
    window.resize(256);
    for (picture, color) in [(plain(GOLD), GOLD), (heavy(TEAL), TEAL), (plain(CORAL), CORAL)] {
        assert_eq!(surface.present(&picture, Viewport::new(256, 256)).unwrap(), Presented::Shown);
        window.wait_for(100, color);
    }
}

#[test]
fn windows_share_a_device_that_goes_with_the_last_of_them() {
    let mut windows = vec![(open(), GOLD), (open(), TEAL), (open(), CORAL)];
    while !windows.is_empty() {
        for ((_, surface), color) in &mut windows {
            *color = color.map_hue(|hue| hue + 90.0).to_rgba8().into();
            assert_ne!(present(surface, &plain(*color), 64), Presented::Busy);
        }
        for ((window, _), color) in &windows {
            window.wait_for(10, *color);
        }
        windows.remove(0);
    }
    assert_eq!((DEVICES.get(), in_use().len()), (1, 0));
}

#[test]
fn images_that_are_no_longer_drawn_keep_no_window_on_the_cpu() {
    let banner = |color: Color| {
        let bytes = color.to_rgba8().to_u8_array().repeat(3000 * 64);
        Picture::image(Image::from_rgba(3000, 64, bytes).unwrap())
    };
    let [(_, mut idle), (window, mut surface)] = [open(), open()];
    assert_eq!(present(&mut surface, &plain(GOLD), 64), Presented::Shown);
    assert_eq!(present(&mut idle, &banner(GOLD), 64), Presented::Shown);
    for color in [TEAL, CORAL] {
        // A frame from the CPU would need no confirming.
        assert_eq!(present(&mut surface, &banner(color), 64), Presented::Unconfirmed);
        window.wait_for(0, color);
    }
}

#[test]
fn a_window_is_not_given_a_device_that_cannot_serve_it() {
    let (first, mut surface) = open();
    let with_palette = GpuSurface::new(Window::with_depth(8), RendererChoice::Gpu);
    assert!(matches!(with_palette, Err(RenderError::NoAdapter(_))), "{with_palette:?}");

    let gpu = in_use().remove(0);
    let is_hardware = gpu.adapter.get_info().device_type != wgpu::DeviceType::Cpu;
    let automatic = GpuSurface::new(Window::open(), RendererChoice::Auto).unwrap();
    assert_eq!(automatic.is_some(), is_hardware);
    assert_eq!(present(&mut surface, &plain(GOLD), 64), Presented::Shown);
    first.wait_for(10, GOLD);

    gpu.engine.device.destroy();
    gpu.engine.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    let [(second, mut surface), _third] = [open(), open()];
    assert_eq!(present(&mut surface, &plain(TEAL), 64), Presented::Shown);
    second.wait_for(10, TEAL);
    assert_eq!(DEVICES.get(), 2);
}
