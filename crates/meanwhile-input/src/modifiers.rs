//! Sets of modifier keys.

use std::fmt;
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of modifier keys. `|` joins two sets, `&` intersects them, and `-` takes one from another.
///
/// ```
/// use meanwhile_input::Modifiers;
///
/// let held = Modifiers::CONTROL | Modifiers::SHIFT;
/// assert!(held.contains(Modifiers::SHIFT));
/// assert_eq!(held - Modifiers::SHIFT, Modifiers::CONTROL);
/// assert!((held & Modifiers::ALT).is_empty());
/// assert_eq!(format!("{held:?}"), "Modifiers(SHIFT | CONTROL)");
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Modifiers(u8);

impl Modifiers {
    /// Shift.
    pub const SHIFT: Self = Self(1);
    /// Control.
    pub const CONTROL: Self = Self(1 << 1);
    /// Alt or Option.
    pub const ALT: Self = Self(1 << 2);
    /// Command, or the Windows key.
    pub const META: Self = Self(1 << 3);
    /// The modifier of most shortcuts: Command on macOS, and Control elsewhere.
    pub const COMMAND: Self = if cfg!(target_os = "macos") { Self::META } else { Self::CONTROL };

    /// No modifier.
    pub const fn empty() -> Self {
        Self(0)
    }

    /// Whether it has no modifier.
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// Whether it has all of `other`.
    pub const fn contains(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// `self | other`, for constants.
    #[must_use]
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOr for Modifiers {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.union(other)
    }
}

impl BitOrAssign for Modifiers {
    fn bitor_assign(&mut self, other: Self) {
        *self = self.union(other);
    }
}

impl BitAnd for Modifiers {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl Sub for Modifiers {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl FromIterator<Self> for Modifiers {
    fn from_iter<I: IntoIterator<Item = Self>>(sets: I) -> Self {
        sets.into_iter().fold(Self::empty(), Self::union)
    }
}

impl fmt::Debug for Modifiers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = [
            (Self::SHIFT, "SHIFT"),
            (Self::CONTROL, "CONTROL"),
            (Self::ALT, "ALT"),
            (Self::META, "META"),
        ];
        let held = names.into_iter().filter(|&(it, _)| self.contains(it)).map(|(_, name)| name);
        write!(f, "Modifiers({})", Vec::from_iter(held).join(" | "))
    }
}
