//! `stacked` shows what plain stacking does, for less work.

mod names;
mod same;
mod viewer;
mod work;
mod world;
