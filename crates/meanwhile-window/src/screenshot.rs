//! A picture of a program, taken with no display.

use std::path::Path;
use std::time::Duration;

use meanwhile_picture::Size;
use meanwhile_render::Renderer;

use crate::Result;
use crate::dev_tools::warn_if_cut_off;
use crate::launch::Launch;

const SECOND: Duration = Duration::from_secs(1);

pub(crate) fn take(launch: Launch, file: &Path) -> Result<()> {
    let Launch { size: (width, height), background, renderer, .. } = launch;
    let size = Size::new(width.into(), height.into());
    let (mut router, _, replay) = launch.into_router(size, 1.0)?;
    if let Some(mut recording) = replay {
        while let Some(time) = recording.next_time() {
            recording.step(&mut router, time)?;
        }
        warn_if_cut_off(&recording);
    } else {
        router.wait_for_io(SECOND)?;
        router.play(SECOND)?;
    }
    let viewport = router.main_window().viewport().background(background);
    Ok(Renderer::new(renderer)?.render(router.main_window().picture(), viewport)?.save_png(file)?)
}
