//! Writing animated PNG files, a frame at a time.

mod patch;

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use self::patch::Patch;
use crate::{Pixels, RenderError};

/// Writes an animated PNG that loops for ever.
///
/// Frames go to the file as they come, each as the rectangle that changed. A frame that changes
/// nothing only lengthens the one before it.
///
/// ```
/// use std::time::Duration;
///
/// use meanwhile_picture::{Circle, Picture, colors};
/// use meanwhile_render::{AnimatedPng, CpuRenderer, Viewport};
///
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("ball.png");
/// let mut renderer = CpuRenderer::new();
/// let mut animation = AnimatedPng::create(path)?;
/// for x in 0..20 {
///     let ball = Picture::fill(Circle::new((f64::from(x) * 5.0, 20.0), 10.0), colors::RED);
///     let frame = renderer.render(&ball, Viewport::new(100, 40))?;
///     animation.push(frame.pixels, Duration::from_millis(40))?;
/// }
/// animation.finish()?;
/// # Ok::<(), meanwhile_render::RenderError>(())
/// ```
pub struct AnimatedPng {
    path: PathBuf,
    file: File,
    /// Made with the first frame, which gives the size.
    stream: Option<Stream>,
}

struct Stream {
    writer: png::Writer<BufWriter<File>>,
    /// The latest frame. It is held back until its duration is known.
    latest: Pixels,
    held: Patch,
    frames: u32,
    elapsed: Duration,
    /// Delays are rounded against this total, so that rounding does not add up.
    written_millis: u128,
}

impl AnimatedPng {
    /// Creates or replaces the file.
    ///
    /// # Errors
    ///
    /// If it cannot be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, RenderError> {
        let path = path.as_ref().to_owned();
        match File::create(&path) {
            Ok(file) => Ok(Self { path, file, stream: None }),
            Err(cause) => Err(RenderError::Write { path, cause }),
        }
    }

    /// Adds a frame, shown for `duration`. Times are kept to the millisecond.
    ///
    /// # Errors
    ///
    /// If the frame is empty or not the size of the first, or the file cannot be written.
    pub fn push(&mut self, frame: &Pixels, duration: Duration) -> Result<(), RenderError> {
        let size = |pixels: &Pixels| (pixels.width(), pixels.height());
        let written = match &mut self.stream {
            None if frame.data.is_empty() => return Err(RenderError::EmptyPng),
            None => {
                Stream::new(&self.file, frame, duration).map(|stream| self.stream = Some(stream))
            }
            Some(Stream { latest, .. }) if size(latest) != size(frame) => {
                return Err(RenderError::FrameSize { expected: size(latest), found: size(frame) });
            }
            Some(stream) => stream.push(frame, duration),
        };
        written.map_err(|cause| RenderError::Write { path: self.path.clone(), cause })
    }

    /// Completes the file. Dropping the writer does so too, but cannot report a failure.
    ///
    /// # Errors
    ///
    /// If there were no frames, or the file cannot be written.
    pub fn finish(mut self) -> Result<(), RenderError> {
        self.complete()
    }

    fn complete(&mut self) -> Result<(), RenderError> {
        let stream = self.stream.take().ok_or(RenderError::EmptyPng)?;
        stream
            .finish(&self.file)
            .map_err(|cause| RenderError::Write { path: self.path.clone(), cause })
    }
}

impl Drop for AnimatedPng {
    fn drop(&mut self) {
        let _ = self.complete();
    }
}

impl fmt::Debug for AnimatedPng {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("AnimatedPng").field("path", &self.path).finish_non_exhaustive()
    }
}

impl Stream {
    fn new(file: &File, first: &Pixels, duration: Duration) -> io::Result<Self> {
        let file = BufWriter::new(file.try_clone()?);
        let mut encoder = png::Encoder::new(file, first.width(), first.height());
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::High);
        // Flat colours and transparent gaps compress best as they are.
        encoder.set_filter(png::Filter::NoFilter);
        // The number of frames comes before them in the file; `finish` puts it right.
        encoder.set_animated(u32::MAX, 0)?;
        Ok(Self {
            writer: encoder.write_header()?,
            latest: first.clone(),
            held: Patch::replacing(first, first.rect()),
            frames: 0,
            elapsed: duration,
            written_millis: 0,
        })
    }

    fn push(&mut self, frame: &Pixels, duration: Duration) -> io::Result<()> {
        if let Some(patch) = Patch::between(&self.latest, frame) {
            self.write_held()?;
            self.held = patch;
            self.latest.data.copy_from_slice(&frame.data);
        }
        self.elapsed = self.elapsed.saturating_add(duration);
        Ok(())
    }

    fn write_held(&mut self) -> io::Result<()> {
        let millis = self.elapsed.as_millis() - self.written_millis;
        self.written_millis += millis;
        let (count, per_second) = match u16::try_from(millis) {
            Ok(millis) => (millis, 1000),
            Err(_) => (u16::try_from(millis / 1000).unwrap_or(u16::MAX), 1),
        };
        let Patch { rect, blend, ref rgba } = self.held;
        self.writer.set_frame_delay(count, per_second)?;
        self.writer.set_blend_op(blend)?;
        self.writer.reset_frame_position()?;
        self.writer.set_frame_dimension(rect.width, rect.height)?;
        self.writer.set_frame_position(rect.x, rect.y)?;
        self.writer.write_image_data(rgba)?;
        self.frames += 1;
        Ok(())
    }

    fn finish(mut self, mut file: &File) -> io::Result<()> {
        /// Past the signature, the header chunk and the length of the animation control chunk.
        const CONTROL_CHUNK: u64 = 8 + 25 + 4;
        self.write_held()?;
        self.writer.finish()?;
        let chunk = [*b"acTL", self.frames.to_be_bytes(), 0_u32.to_be_bytes()].concat();
        file.seek(SeekFrom::Start(CONTROL_CHUNK))?;
        file.write_all(&chunk)?;
        file.write_all(&crc32fast::hash(&chunk).to_be_bytes())
    }
}
