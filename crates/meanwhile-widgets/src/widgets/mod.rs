//! The built-in widgets.

pub(crate) mod button;
pub(crate) mod canvas;
pub(crate) mod checkbox;
pub(crate) mod dialog;
pub(crate) mod drop_down;
mod floating;
pub(crate) mod gauge;
mod items;
pub(crate) mod label;
pub(crate) mod list;
pub(crate) mod menu;
pub(crate) mod radio;
mod rows;
pub(crate) mod scroll;
pub(crate) mod slider;
pub(crate) mod split;
pub(crate) mod table;
pub(crate) mod tabs;
pub(crate) mod text;
pub(crate) mod tooltip;
pub(crate) mod tree;
