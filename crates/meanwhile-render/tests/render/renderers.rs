//! Running a test on each renderer, and comparing pixels.

use std::sync::{LazyLock, Mutex, PoisonError};

use meanwhile_picture::Picture;
use meanwhile_render::{CpuRenderer, Pixels, Renderer, RendererChoice, Viewport};

pub(crate) const WHITE: [u8; 4] = [255; 4];
pub(crate) const RED: [u8; 4] = [255, 0, 0, 255];
pub(crate) const BLUE: [u8; 4] = [0, 0, 255, 255];

pub(crate) const SMALL: Viewport = Viewport::new(64, 64);

/// Shared, as a software adapter takes seconds to compile the shaders.
static RENDERERS: LazyLock<Mutex<Vec<Renderer>>> = LazyLock::new(|| {
    let choices = [RendererChoice::Cpu]
        .into_iter()
        .chain(cfg!(feature = "gpu").then_some(RendererChoice::Gpu));
    Mutex::new(
        choices
            .map(|choice| Renderer::new(choice).unwrap_or_else(|error| panic!("{error}")))
            .collect(),
    )
});

pub(crate) fn on_each(mut test: impl FnMut(&mut Renderer)) {
    for renderer in RENDERERS.lock().unwrap_or_else(PoisonError::into_inner).iter_mut() {
        println!("on the {}", if renderer.is_gpu() { "GPU" } else { "CPU" });
        test(renderer);
    }
}

pub(crate) fn afresh(picture: &Picture, viewport: Viewport) -> Pixels {
    CpuRenderer::with_threads(1).render(picture, viewport).unwrap().pixels.clone()
}

/// For each pixel, the largest difference in a channel.
pub(crate) fn distances(a: &Pixels, b: &Pixels) -> Vec<u8> {
    assert_eq!(a.rect(), b.rect());
    let pairs = a.premultiplied().iter().zip(b.premultiplied());
    pairs
        .map(|(a, b)| (0..4).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap())
        .collect()
}

#[track_caller]
pub(crate) fn assert_near(found: Option<[u8; 4]>, expected: [u8; 4], tolerance: u8) {
    let found = found.unwrap();
    assert!(
        (0..4).all(|i| found[i].abs_diff(expected[i]) <= tolerance),
        "{found:?} is not {expected:?}"
    );
}

/// Both renderers draw `picture` as the CPU draws `expected`, with edges within about a quarter of
/// a pixel, which is how closely vello follows curves.
#[track_caller]
pub(crate) fn assert_looks_like(picture: &Picture, expected: &Picture) {
    let reference = afresh(expected, SMALL);
    assert_ne!(reference, afresh(&Picture::empty(), SMALL), "the reference is blank");
    on_each(|renderer| {
        let worst =
            distances(&renderer.render(picture, SMALL).unwrap(), &reference).into_iter().max();
        assert!(worst <= Some(96), "a pixel is off by {worst:?}");
    });
}
