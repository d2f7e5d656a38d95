//! The shortcuts that one press of a key counts as.

use std::fmt;

use crate::{Key, Modifiers};

pub(crate) const MOST_SHORTCUTS: usize = 4;

/// The shortcuts that a press counts as, the most literal first.
///
/// Most presses count as one: their key with their modifiers. But Ctrl+Shift+= is also Ctrl++ on a
/// US keyboard, Ctrl+М is also Ctrl+V on a Russian one, and AltGr+F is only `[` on a Hungarian one.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, Modifiers, key_presses};
/// let undo = key_presses().find(|press| press.shortcuts.contains(Modifiers::COMMAND, 'z'));
/// assert!(Harness::new(wait_for(undo)).shortcut(Modifiers::COMMAND, 'z').is_done());
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Shortcuts([Option<(Modifiers, Key)>; MOST_SHORTCUTS]);

impl Shortcuts {
    /// Whether `key` with exactly these modifiers is one of them.
    pub fn contains(&self, modifiers: Modifiers, key: impl Into<Key>) -> bool {
        self.0.contains(&Some((modifiers, key.into())))
    }

    /// Each of them. To obey only one command for a press, take the first that has one.
    pub fn iter(&self) -> impl Iterator<Item = (Modifiers, Key)> + use<> {
        self.0.into_iter().flatten()
    }

    /// Whether there is none, as for a Backspace that only takes back a dead key.
    pub fn is_empty(&self) -> bool {
        self.0[0].is_none()
    }
}

/// Keeps the first four that differ.
impl FromIterator<(Modifiers, Key)> for Shortcuts {
    fn from_iter<I: IntoIterator<Item = (Modifiers, Key)>>(shortcuts: I) -> Self {
        let mut kept = Self::default();
        for new in shortcuts {
            if let Some(slot) = kept.0.iter_mut().find(|slot| slot.is_none_or(|old| old == new)) {
                *slot = Some(new);
            }
        }
        kept
    }
}

impl fmt::Debug for Shortcuts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
