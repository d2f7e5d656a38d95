//! Polling and dropping recurse as deep as a program nests, so the stack grows when it runs low.

use std::cell::Cell;

/// What is left for the user's own frames between two checks.
const RESERVE: usize = 256 << 10;
const SEGMENT: usize = 4 << 20;
const UNKNOWN: usize = usize::MAX;

thread_local! {
    /// Above this address there is room. It spares the common case a call into `stacker`.
    static FLOOR: Cell<usize> = const { Cell::new(UNKNOWN) };
}

#[inline(always)]
fn depth() -> usize {
    let probe = 0_u8;
    (&raw const probe).addr()
}

#[inline(always)]
pub(crate) fn has_room() -> bool {
    depth() > with!(FLOOR, |floor| floor.get())
}

/// Calls `action` with at least [`RESERVE`] bytes of stack.
#[inline(always)]
pub(crate) fn with_room<T>(action: impl FnOnce() -> T) -> T {
    if has_room() { action() } else { make_room(action) }
}

#[cold]
#[inline(never)]
fn make_room<T>(action: impl FnOnce() -> T) -> T {
    if FLOOR.get() == UNKNOWN {
        FLOOR.set(floor());
    }
    stacker::maybe_grow(RESERVE, SEGMENT, || {
        let _restore = Restore(FLOOR.replace(floor()));
        action()
    })
}

fn floor() -> usize {
    stacker::remaining_stack().map_or(UNKNOWN, |left| depth().saturating_sub(left) + RESERVE)
}

struct Restore(usize);

impl Drop for Restore {
    fn drop(&mut self) {
        FLOOR.set(self.0);
    }
}
