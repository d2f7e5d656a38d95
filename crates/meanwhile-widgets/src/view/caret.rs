//! What a view of editable text tells input methods and screen readers.

use meanwhile_input::accesskit::Node;
use meanwhile_picture::{Rect, RegionId};

pub(crate) struct Caret {
    /// See [`TextInput::field`](meanwhile_input::TextInput::field).
    pub(crate) field: RegionId,
    /// `None` for a field that wants no input method.
    pub(crate) area: Option<Rect>,
    /// The bytes of the view's value at which the selection begins and ends.
    pub(crate) selection: [usize; 2],
    /// Gives all of the value, in order.
    pub(crate) runs: Box<dyn Fn() -> Vec<Run>>,
    /// Moves the selection.
    pub(crate) select: Box<dyn Fn([usize; 2])>,
}

/// Text of one direction on one line.
pub(crate) struct Run {
    pub(crate) key: RunKey,
    /// Its first byte in the view's value.
    pub(crate) start: usize,
    pub(crate) continues_line: bool,
    /// Its bounds are in the view's coordinates.
    pub(crate) node: Node,
}

/// Which run it is. Those after the part that is laid out count from the end, so that an edit
/// leaves them as they are.
#[derive(Clone, Copy, Hash)]
pub(crate) enum RunKey {
    Before(usize),
    OnPage(usize),
    After(usize),
}

impl Run {
    /// The byte before each character, and the one after the last.
    pub(crate) fn stops(&self) -> impl Iterator<Item = usize> {
        let ends = self.node.character_lengths().iter().scan(self.start, |end, &length| {
            *end += usize::from(length);
            Some(*end)
        });
        [self.start].into_iter().chain(ends)
    }
}
