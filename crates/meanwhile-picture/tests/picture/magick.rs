//! Making image files with ImageMagick and libjpeg's tools, and reading them with ImageMagick.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use meanwhile_picture::{Image, Picture, Size};
use tempfile::TempDir;

use crate::profiles;
use crate::recorder::record;

pub(crate) fn pixels(image: Image) -> Vec<u8> {
    record(&Picture::image(image)).images.pop().unwrap()
}

/// A folder with `photo.ppm`, and `cutout.png`, which is the same with alpha. They are 70×46
/// pixels, which is no multiple of a block. It also has the colour profiles.
pub(crate) struct Studio(TempDir);

impl Studio {
    pub(crate) fn new() -> Self {
        let studio = Self(tempfile::tempdir().unwrap());
        studio.run("convert rose: photo.ppm");
        studio.run(
            "convert rose: ( -size 70x46 gradient: ) -compose CopyOpacity -composite cutout.png",
        );
        for (name, profile) in profiles::all() {
            studio.write(name, profile);
        }
        studio
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    /// Gives what it prints. A warning is no failure, as long as there is a result.
    pub(crate) fn run(&self, line: &str) -> Vec<u8> {
        let mut words = line.split_whitespace();
        let output = Command::new(words.next().unwrap()).args(words).current_dir(&self.0).output();
        let output = output.unwrap_or_else(|error| panic!("{line}: {error}"));
        let complaint = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() || !output.stdout.is_empty(), "{line}: {complaint}");
        output.stdout
    }

    /// The mean difference, out of 255, between our reading of a file and that of ImageMagick.
    pub(crate) fn error(&self, name: &str) -> f64 {
        let image = Image::load(self.path(name)).unwrap_or_else(|error| panic!("{error}"));
        let has_profile =
            !self.run(&format!("identify -format %[profile:icc] {name}[0]")).is_empty();
        let colors = if has_profile { "-profile srgb.icc" } else { "" };
        let upright = format!(
            "convert {name}[0] -background none -coalesce -auto-orient {colors} -colorspace sRGB"
        );
        let Size { width, height } = image.size();
        let size = String::from_utf8(self.run(&format!("{upright} -format %wx%h info:"))).unwrap();
        assert_eq!(format!("{width}x{height}"), size, "{name}");
        mean_error(&pixels(image), &self.run(&format!("{upright} -depth 8 rgba:-")))
    }
}

/// In the worst channel, premultiplied.
pub(crate) fn mean_error(a: &[u8], b: &[u8]) -> f64 {
    assert_eq!(a.len(), b.len());
    let (a, b) = (a.as_chunks::<4>().0, b.as_chunks::<4>().0);
    let in_channel = |channel: usize| {
        let value = |pixel: &[u8; 4]| {
            f64::from(pixel[channel]) * if channel < 3 { f64::from(pixel[3]) / 255.0 } else { 1.0 }
        };
        a.iter().zip(b).map(|(a, b)| (value(a) - value(b)).abs()).sum::<f64>() / a.len() as f64
    };
    (0..4).map(in_channel).fold(0.0, f64::max)
}
