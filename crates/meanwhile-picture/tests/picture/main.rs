//! Pictures through their public interface. Pixels are tested with the renderers.

mod culling;
mod differences;
mod nesting;
mod numbers;
mod recorder;
mod regions;
mod text;
mod values;
