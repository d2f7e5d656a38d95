//! The libraries that can open a window, and choosing between them.

mod input_method;
mod keys;
#[cfg(feature = "sdl")]
mod sdl;
mod winit;

use std::env;
use std::str::FromStr;

pub use self::winit::WinitInput;
use crate::launch::Launch;
use crate::{Error, Result};

/// Which library opens the window and reports its input. Programs run the same on each.
///
/// ```
/// use meanwhile_window::Host;
///
/// assert_eq!("sdl".parse().ok(), Some(Host::Sdl));
/// assert!("glut".parse::<Host>().is_err());
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Host {
    /// winit.
    #[default]
    Winit,
    /// SDL2. Running it is an error without the feature `sdl`.
    Sdl,
}

impl Host {
    pub(crate) fn from_env() -> Result<Self> {
        let name = env::var_os("MEANWHILE_HOST").filter(|name| !name.is_empty());
        name.map_or(Ok(Self::default()), |name| name.to_string_lossy().parse())
    }

    pub(crate) fn run(self, launch: Launch) -> Result<()> {
        match self {
            Self::Winit => winit::run(launch),
            #[cfg(feature = "sdl")]
            Self::Sdl => sdl::run(launch),
            #[cfg(not(feature = "sdl"))]
            Self::Sdl => Err(Error::SdlNotCompiled),
        }
    }
}

impl FromStr for Host {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        match name.to_ascii_lowercase().as_str() {
            "winit" => Ok(Self::Winit),
            "sdl" => Ok(Self::Sdl),
            _ => Err(Error::UnknownHost(name.to_owned())),
        }
    }
}
