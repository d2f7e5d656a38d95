//! A part of a window that is a window to the program in it.

use std::rc::Rc;

use meanwhile_core::{IntoSig, Sig, Var, wait_for};
use meanwhile_picture::Size;

use crate::keyboard::Keyboard;
use crate::surroundings::surrounding;
use crate::window::Window;

/// Runs `program` as if in a window of this `size`, which has the keyboard while `is_focused`.
///
/// It hears keys only then, though it always hears their release. The real window's input method
/// and accessibility tree are out of its reach. For a pointer of its own, see
/// [`in_region`](crate::InRegion::in_region).
///
/// ```
/// use meanwhile_core::{Var, wait_for};
/// use meanwhile_input::{Harness, in_pane, key};
///
/// let is_focused = Var::new(false);
/// let mut harness = Harness::new(in_pane(&Var::default(), &is_focused, wait_for(key('q'))));
/// assert!(!harness.key('q').is_done());
/// is_focused.set(true);
/// assert!(harness.key('q').is_done());
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn in_pane<S: IntoSig>(
    size: &Var<Size>,
    is_focused: &Var<bool>,
    program: S,
) -> Sig<S::Form, S::Output> {
    let (size, focused, program) = (size.clone(), is_focused.clone(), program.into_sig());
    let outside = wait_for(async { (surrounding::<Window>(), surrounding::<Keyboard>()) });
    outside.and_then(move |(window, keyboard)| {
        let gates = keyboard.gates.iter().chain([&focused]).cloned().collect();
        let window = Window { size, outlet: Rc::default(), actions: Default::default(), ..window };
        program.provide(window).provide(Keyboard { gates, ..keyboard })
    })
}
