//! The names of keys.

/// What a key means in the current layout, whichever modifiers are held.
///
/// ```
/// use meanwhile_input::Key;
///
/// assert_eq!(Key::from('A'), Key::Character('a'));
/// assert_eq!(Key::from(' '), Key::Space);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// The key that types this character when no modifier is held. For what is really typed, see
    /// [`typed`](crate::typed).
    Character(char),
    /// The space bar.
    Space,
    /// Enter or Return.
    Enter,
    /// Tab.
    Tab,
    /// Backspace.
    Backspace,
    /// Forward delete.
    Delete,
    /// Insert.
    Insert,
    /// Escape.
    Escape,
    /// The left arrow.
    ArrowLeft,
    /// The right arrow.
    ArrowRight,
    /// The up arrow.
    ArrowUp,
    /// The down arrow.
    ArrowDown,
    /// Home.
    Home,
    /// End.
    End,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// Either Shift key.
    Shift,
    /// Either Control key.
    Control,
    /// Alt or Option.
    Alt,
    /// Command, or the Windows key.
    Meta,
    /// The key that opens a context menu.
    ContextMenu,
    /// F1 is `Function(1)`.
    Function(u8),
    /// A key that has no name here.
    Other,
}

impl From<char> for Key {
    /// The key for a character, in either case.
    fn from(character: char) -> Self {
        match character {
            ' ' => Self::Space,
            '\n' | '\r' => Self::Enter,
            '\t' => Self::Tab,
            _ => Self::Character(character.to_lowercase().next().unwrap_or(character)),
        }
    }
}
