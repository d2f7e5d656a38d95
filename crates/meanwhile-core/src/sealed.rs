/// A supertrait that no other crate can name, so that only this one implements the traits above it.
pub trait Sealed {}
