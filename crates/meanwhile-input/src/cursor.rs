//! The shapes of the pointer.

/// How the pointer looks. See [`Region::with_cursor`](crate::Region::with_cursor).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cursor {
    /// The usual arrow.
    #[default]
    Arrow,
    /// A pointing hand, for what can be pressed.
    Hand,
    /// A beam, for text that can be selected.
    Text,
    /// A cross, for picking a place.
    Crosshair,
    /// Arrows to the left and right.
    ResizeHorizontal,
    /// Arrows up and down.
    ResizeVertical,
    /// Arrows in all directions.
    Move,
}
