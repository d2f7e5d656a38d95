//! The widgets, worked through the harness.

mod accessibility;
mod data;
mod focus;
mod layout;
mod popups;
mod text;
mod views;
