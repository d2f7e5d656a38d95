use std::fmt;
use std::rc::Rc;

use crate::kernel::Program;
use crate::{Source, Var};

/// What occurs in one instant. See [`Interpreter::feed`](crate::Interpreter::feed).
pub struct Occurrences<'a>(pub(super) &'a Rc<Program>);

impl Occurrences<'_> {
    /// Makes `source` occur. If it has already occurred in this instant, it occurs again in the next.
    #[inline]
    pub fn fire<T: Clone + 'static>(&mut self, source: &Source<T>, value: T) {
        source.fire(self.0, value);
    }

    /// Makes `value` the value of `var` in this very instant, for state that a host keeps, such as
    /// the pointer's position.
    #[inline]
    pub fn set<T: Clone>(&mut self, var: &Var<T>, value: T) {
        var.set_now(value);
    }

    /// Makes this instant a frame.
    pub fn frame(&mut self) {
        self.0.fire_frame();
    }
}

impl fmt::Debug for Occurrences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Occurrences").finish_non_exhaustive()
    }
}
