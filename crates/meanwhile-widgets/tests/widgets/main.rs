//! The widgets, worked through the harness.

mod accessibility;
mod bindings;
mod data;
mod editing_model;
mod focus;
mod forking;
mod keyboard;
mod layout;
mod overflow;
mod popups;
mod reading;
mod scripts;
mod slow_paste;
mod text;
mod views;
