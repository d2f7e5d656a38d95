//! The keyboard, as a program sees it.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use meanwhile_core::{Sig, Source, Var, combine};

use crate::surroundings::{next_where, signal_of, surrounding};
use crate::{Key, KeyPosition, Modifiers, Preedit, Shortcuts};

/// Provided apart from the region, because where keys go does not depend on the pointer.
#[derive(Clone, Default)]
pub(crate) struct Keyboard {
    pub(crate) presses: Source<KeyPress>,
    pub(crate) releases: Source<HeldKey>,
    pub(crate) text: Source<String>,
    pub(crate) held: Var<Vec<HeldKey>>,
    pub(crate) modifiers: Var<Modifiers>,
    pub(crate) preedits: Source<Preedit>,
    /// Whether each pane around this place has the focus.
    pub(crate) gates: Rc<[Var<bool>]>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct HeldKey {
    pub(crate) scancode: u32,
    pub(crate) key: Key,
    pub(crate) position: KeyPosition,
}

impl Keyboard {
    fn is_heard(&self) -> bool {
        self.gates.iter().all(Var::get)
    }

    /// The forms of `state` while every pane around has the focus, and otherwise the default.
    pub(crate) fn gated<T: Clone + Default + PartialEq>(&self, state: Sig<T>) -> Sig<T> {
        self.gates.iter().fold(state, |state, gate| {
            let heard = |(form, is_open)| if is_open { form } else { T::default() };
            combine((state, gate)).map(heard).dedup()
        })
    }

    pub(crate) fn each_held<T: Clone + PartialEq>(&self, part: fn(&HeldKey) -> T) -> Sig<Vec<T>> {
        self.gated(self.held.map(move |held| held.iter().map(part).collect()))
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
///
/// Presses are equal if their `key`, `modifiers` and `is_repeat` are, so both Enter keys are alike.
#[derive(Clone, Copy, Debug, Eq)]
#[non_exhaustive]
pub struct KeyPress {
    /// The key.
    pub key: Key,
    /// The modifiers in effect.
    pub modifiers: Modifiers,
    /// Whether the key was down already.
    pub is_repeat: bool,
    /// Which physical key it is.
    pub position: KeyPosition,
    /// The shortcuts that it counts as. Commands that go by these work in every layout.
    pub shortcuts: Shortcuts,
}

impl PartialEq for KeyPress {
    fn eq(&self, other: &Self) -> bool {
        (self.key, self.modifiers, self.is_repeat) == (other.key, other.modifiers, other.is_repeat)
    }
}

impl Hash for KeyPress {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.key, self.modifiers, self.is_repeat).hash(state);
    }
}

/// Waits for `key` to go down, whichever modifiers are held. Repeats do not count.
///
/// It ties with every other wait for the same press.
///
/// ```
/// use meanwhile_core::{race, wait_for};
/// use meanwhile_input::{Harness, Key, key};
///
/// let mut harness = Harness::new(wait_for(race(key('q'), key(Key::Escape))));
/// assert!(!harness.key('x').is_done());
/// assert!(harness.key(Key::Escape).is_done());
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A press that comes while it is frozen, or between one wait
/// and the next, is missed. To know whether the key is down now, use [`held_keys`].
pub async fn key(key: impl Into<Key>) {
    let (key, keyboard) = (key.into(), surrounding::<Keyboard>());
    keyboard.next_where(&keyboard.presses, |press| press.key == key && !press.is_repeat).await;
}

/// Waits for `key` to go down with exactly these modifiers. Repeats do not count.
///
/// It works in any layout: `'+'` may need Shift, and `'s'` is the key at the place of S in a
/// Russian one. See [`Shortcuts`].
///
/// It ties with [`key`] and every other wait for the same press.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, Modifiers, shortcut};
/// let mut harness = Harness::new(wait_for(shortcut(Modifiers::COMMAND, 's')));
/// assert!(!harness.key('s').shortcut(Modifiers::COMMAND | Modifiers::SHIFT, 's').is_done());
/// assert!(harness.shortcut(Modifiers::COMMAND, 's').is_done());
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A press that comes while it is frozen, or between one wait
/// and the next, is missed. Modifiers that went down before the wait began still count.
pub async fn shortcut(modifiers: Modifiers, key: impl Into<Key>) {
    let (key, keyboard) = (key.into(), surrounding::<Keyboard>());
    let is_it = |press: &KeyPress| press.shortcuts.contains(modifiers, key) && !press.is_repeat;
    keyboard.next_where(&keyboard.presses, is_it).await;
}

/// Waits for `key` to go up. Losing the focus counts as that.
///
/// It ties with every other wait for the same release.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, key_release};
/// let mut harness = Harness::new(wait_for(key_release('w')));
/// assert!(!harness.key_down('w').is_done());
/// assert!(harness.key_up('w').is_done());
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A release that comes while it is frozen, or between one wait
/// and the next, is missed. To know whether the key is still down, use [`held_keys`].
pub async fn key_release(key: impl Into<Key>) {
    let (key, Keyboard { releases, .. }) = (key.into(), surrounding());
    next_where(&releases, |released| released.key == key).await;
}

/// Waits for any key to go down or repeat.
///
/// It ties with every other wait for the same press.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, Key, key_press};
/// let mut harness = Harness::new(wait_for(async { key_press().await.key }));
/// assert_eq!(harness.key(Key::Tab).result(), Some(&Key::Tab));
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A press that comes while it is frozen, or between one wait
/// and the next, is missed. To keep presses while you await something else, use [`key_presses`]
/// with [`Sig::for_each_queued`].
pub async fn key_press() -> KeyPress {
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.presses, |_| true).await
}

/// Every key that goes down or repeats. It never ends.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, key_presses};
/// let mut harness = Harness::new(wait_for(key_presses().find(|press| press.is_repeat)));
/// assert!(!harness.key('a').key_down('a').is_done());
/// assert!(harness.key_down('a').is_done());
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn key_presses() -> Sig<KeyPress> {
    signal_of(|keyboard: Keyboard| {
        keyboard.presses.occurrences().filter(move |_| keyboard.is_heard())
    })
}

/// Waits for text to be typed, and gives it. It comes in the instant after its key went down.
///
/// Keys such as Enter, Tab and Backspace type nothing, and nor does a key with Control, Alt or
/// Command. AltGr and Option do type.
///
/// It ties with every other wait for the same text.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, typed};
/// let mut harness = Harness::new(wait_for(typed()));
/// assert_eq!(harness.type_text("\tÉ").result().unwrap(), "É");
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. Text that is typed while it is frozen, or between one wait
/// and the next, is missed.
pub async fn typed() -> String {
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.text, |_| true).await
}

/// The keys that are down, oldest first, now and at each change. It never ends.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, Key, held_keys};
/// let mut harness = Harness::new(wait_for(held_keys().find(|keys| keys.len() == 2)));
/// harness.key('q').key_down('w').key_down('d');
/// assert_eq!(harness.result(), Some(&Some(vec![Key::from('w'), Key::from('d')])));
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn held_keys() -> Sig<Vec<Key>> {
    signal_of(|keyboard: Keyboard| keyboard.each_held(|held| held.key))
}

/// The modifiers in effect, now and at each change. It never ends.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Button::Left, Event, Harness, Modifiers, modifiers, press};
/// let mut harness = Harness::new(wait_for(modifiers().at(press(Left))));
/// harness.feed(Event::Modifiers(Modifiers::SHIFT)).press(Left);
/// assert_eq!(harness.result(), Some(&Some(Modifiers::SHIFT)));
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn modifiers() -> Sig<Modifiers> {
    signal_of(|Keyboard { modifiers, .. }| modifiers.signal())
}
