//! Runs the Rust code of `README.md` and of every page under `docs/` as doctests.
//!
//! It is a package of its own because a published crate cannot reach those files, and so that
//! editing a page rebuilds nothing else.

#[cfg(doctest)]
include!(concat!(env!("OUT_DIR"), "/pages.rs"));
