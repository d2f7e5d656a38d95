//! Pictures through their public interface. Pixels are tested with the renderers.

mod areas;
mod culling;
mod curves;
mod decoding;
mod differences;
mod files;
mod magick;
mod nesting;
mod numbers;
mod profiles;
mod recorder;
mod regions;
mod scripts;
mod svg;
mod text;
mod values;
mod warps;
