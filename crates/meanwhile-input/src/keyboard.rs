//! The keyboard, as a program sees it.

use std::rc::Rc;

use meanwhile_core::{Sig, Source, Var};

use crate::surroundings::{next_where, signal_of, surrounding};
use crate::{Key, Modifiers, Preedit};

/// Provided apart from the region, because where keys go does not depend on the pointer.
#[derive(Clone, Default)]
pub(crate) struct Keyboard {
    pub(crate) presses: Source<KeyPress>,
    pub(crate) releases: Source<Key>,
    pub(crate) text: Source<String>,
    pub(crate) held: Var<Vec<Key>>,
    pub(crate) modifiers: Var<Modifiers>,
    pub(crate) preedits: Source<Preedit>,
    /// Whether each pane around this place has the focus.
    pub(crate) gates: Rc<[Var<bool>]>,
}

impl Keyboard {
    fn is_heard(&self) -> bool {
        self.gates.iter().all(Var::get)
    }

    pub(crate) async fn next_where<T: Clone + 'static>(
        &self,
        source: &Source<T>,
        wanted: impl Fn(&T) -> bool,
    ) -> T {
        next_where(source, |occurrence| self.is_heard() && wanted(occurrence)).await
    }
}

/// A key going down, or repeating.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct KeyPress {
    /// The key.
    pub key: Key,
    /// The modifiers in effect.
    pub modifiers: Modifiers,
    /// Whether the key was down already.
    pub is_repeat: bool,
}

/// Waits for `key` to go down, whichever modifiers are held. Repeats do not count.
///
/// # Examples
///
/// ```
/// use meanwhile_core::{race, wait_for};
/// use meanwhile_input::{Harness, Key, key};
///
/// let mut harness = Harness::new(wait_for(race(key('q'), key(Key::Escape))));
/// assert!(!harness.key('x').is_done());
/// assert!(harness.key(Key::Escape).is_done());
/// ```
pub async fn key(key: impl Into<Key>) {
    let (key, keyboard) = (key.into(), surrounding::<Keyboard>());
    keyboard.next_where(&keyboard.presses, |press| press.key == key && !press.is_repeat).await;
}

/// Waits for `key` to go down with exactly these modifiers. Repeats do not count.
pub async fn shortcut(modifiers: Modifiers, key: impl Into<Key>) {
    let wanted = KeyPress { key: key.into(), modifiers, is_repeat: false };
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.presses, |&press| press == wanted).await;
}

/// Waits for `key` to go up. Losing the focus counts as that.
pub async fn key_release(key: impl Into<Key>) {
    let (key, Keyboard { releases, .. }) = (key.into(), surrounding());
    next_where(&releases, |&released| released == key).await;
}

/// Waits for any key to go down or repeat.
pub async fn key_press() -> KeyPress {
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.presses, |_| true).await
}

/// Every key that goes down or repeats. It never ends.
pub fn key_presses() -> Sig<KeyPress> {
    signal_of(|keyboard: Keyboard| {
        keyboard.presses.occurrences().filter(move |_| keyboard.is_heard())
    })
}

/// Waits for text to be typed, and gives it. It comes in the instant after its key went down.
///
/// Keys such as Enter, Tab and Backspace type nothing.
pub async fn typed() -> String {
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.text, |_| true).await
}

/// The keys that are down, oldest first, now and at each change. It never ends.
pub fn held_keys() -> Sig<Vec<Key>> {
    signal_of(|Keyboard { held, gates, .. }| {
        gates.iter().fold(held.signal(), |held, gate| {
            let heard =
                held.zip(gate).map(|(keys, is_open)| if is_open { keys } else { Vec::new() });
            heard.dedup().map_result(drop)
        })
    })
}

/// The modifiers in effect, now and at each change. It never ends.
pub fn modifiers() -> Sig<Modifiers> {
    signal_of(|Keyboard { modifiers, .. }| modifiers.signal())
}
