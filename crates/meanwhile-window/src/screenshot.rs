//! A picture of a program, taken with no display.

use std::path::Path;
use std::time::Duration;

use meanwhile_picture::Size;
use meanwhile_render::Renderer;

use crate::Result;
use crate::window::Launch;

pub(crate) fn take(launch: Launch, file: &Path) -> Result<()> {
    let Launch { size: (width, height), background, renderer, .. } = launch;
    let (mut router, budget) = launch.into_router(Size::new(width.into(), height.into()), 1.0);
    for _ in 0..100 {
        budget.spend(|| router.play(Duration::from_millis(10)))?;
    }
    let viewport = router.viewport().background(background);
    Ok(Renderer::new(renderer)?.render(router.picture(), viewport)?.save_png(file)?)
}
