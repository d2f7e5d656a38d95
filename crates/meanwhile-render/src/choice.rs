//! Choosing between the renderers.

use std::env;
use std::str::FromStr;

use crate::RenderError;

/// Which renderer to use.
///
/// ```
/// use meanwhile_render::RendererChoice;
///
/// assert_eq!("cpu".parse().ok(), Some(RendererChoice::Cpu));
/// assert!("metal".parse::<RendererChoice>().is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RendererChoice {
    /// The GPU if there is a hardware adapter that works, and otherwise the CPU.
    #[default]
    Auto,
    /// The GPU, even if it is emulated in software. An error if there is none.
    Gpu,
    /// The CPU.
    Cpu,
}

impl RendererChoice {
    /// The choice named by `MEANWHILE_RENDERER`; [`Auto`](Self::Auto) if that is unset or empty.
    ///
    /// # Errors
    ///
    /// If it is anything but `auto`, `gpu` or `cpu`, in any case.
    pub fn from_env() -> Result<Self, RenderError> {
        let name = env::var_os("MEANWHILE_RENDERER").filter(|name| !name.is_empty());
        name.map_or(Ok(Self::Auto), |name| name.to_string_lossy().parse())
    }
}

impl FromStr for RendererChoice {
    type Err = RenderError;

    fn from_str(name: &str) -> Result<Self, RenderError> {
        match name.to_ascii_lowercase().as_str() {
            "auto" => Ok(Self::Auto),
            "gpu" => Ok(Self::Gpu),
            "cpu" => Ok(Self::Cpu),
            _ => Err(RenderError::UnknownRenderer(name.to_owned())),
        }
    }
}
