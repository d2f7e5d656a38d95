//! What `cargo xtask install-check` builds outside the checkout, beside a copy of the boxes program.

mod program;

use meanwhile::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args_os().nth(1).ok_or("name the PNG file to write")?;
    let mut harness = Harness::new(program::boxes());
    let doomed = (650.0, 150.0);
    harness.drag(Left, (100.0, 100.0), (300.0, 300.0)).key(Key::Space).click(Right, doomed);
    harness.drag(Left, (400.0, 400.0), (200.0, 200.0)).click(Right, doomed);
    harness.drag(Left, (600.0, 100.0), (700.0, 200.0)).click(Right, doomed);
    harness.advance(Duration::from_secs(1)).click(Right, doomed).click(Right, doomed);
    Ok(harness.screenshot().save_png(path)?)
}
