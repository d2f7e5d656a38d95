//! What became of a frame.

/// What became of a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use = "a frame that was not shown has to be presented again"]
pub enum Presented {
    /// It is on its way to the display.
    Shown,
    /// The window has no area or cannot be seen. Present again when that changes.
    Hidden,
    /// The window was busy or in the middle of a resize, or `confirm` found that the frame was too
    /// much for vello. Present again at the next frame.
    Busy,
    /// It is on its way, but if it is too much for vello the frame before is shown in its place.
    /// Unless there is a new picture to present by the next frame, call `confirm` then.
    ///
    /// Only `confirm` and the methods that end in `without_waiting` return this.
    Unconfirmed,
}
