//! Awaiting keys by their position.

use meanwhile_core::Sig;

use crate::KeyPosition;
use crate::keyboard::Keyboard;
use crate::surroundings::{next_where, signal_of, surrounding};

/// Like [`key`](crate::key()), for the physical key at a position, in any layout.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, KeyPosition, key_at};
/// let mut harness = Harness::new(wait_for(key_at(KeyPosition::KeyW)));
/// assert!(!harness.key('z').is_done());
/// assert!(harness.key('w').is_done()); // the harness has a US keyboard
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A press that comes while it is frozen, or between one wait
/// and the next, is missed. To know whether the key is down now, use [`held_key_positions`].
#[doc(alias("physical_key", "scancode"))]
pub async fn key_at(position: KeyPosition) {
    let keyboard: Keyboard = surrounding();
    keyboard.next_where(&keyboard.presses, |it| it.position == position && !it.is_repeat).await;
}

/// Like [`key_release`](crate::key_release), for the physical key at a position.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, KeyPosition, key_release_at};
/// let mut harness = Harness::new(wait_for(key_release_at(KeyPosition::Space)));
/// assert!(!harness.key_down(' ').is_done());
/// assert!(harness.key_up(' ').is_done());
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A release that comes while it is frozen, or between one wait
/// and the next, is missed. To know whether the key is still down, use [`held_key_positions`].
pub async fn key_release_at(position: KeyPosition) {
    let Keyboard { releases, .. } = surrounding();
    next_where(&releases, |released| released.position == position).await;
}

/// The physical keys that are down, oldest first, now and at each change. It never ends.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Harness, KeyPosition::*, held_key_positions};
/// let is_diagonal = held_key_positions().map(|keys| keys.contains(&KeyW) && keys.contains(&KeyD));
/// let mut harness = Harness::new(wait_for(is_diagonal.find(|&it| it)));
/// assert!(!harness.key_down('w').is_done());
/// assert!(harness.key_down('d').is_done());
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn held_key_positions() -> Sig<Vec<KeyPosition>> {
    signal_of(|keyboard: Keyboard| keyboard.each_held(|held| held.position))
}
