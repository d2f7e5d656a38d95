//! Reading a vertex from another program than the one that runs it.

use std::any::Any;
use std::rc::{Rc, Weak};

use super::{Input, Vertex};
use crate::kernel::{self, Program};
use crate::share::joint;
use crate::stack;

/// What lets a program run some signals that others have started.
#[derive(Default)]
pub(super) struct Held(pub(super) Vec<Rc<dyn Any>>);

impl Drop for Held {
    fn drop(&mut self) {
        stack::with_room(|| self.0.clear());
    }
}

impl Vertex {
    /// Pulls it for a reader in the current scope, and gives what that has to hold.
    #[inline]
    pub(super) fn prepare_for_reader(self: &Rc<Self>) -> Option<Option<Rc<dyn Any>>> {
        if self.wiring.is_none() {
            return Some(None);
        }
        let (program, was_live) = (kernel::scope_program()?, self.is_live());
        let held = self.share_with(&program);
        // One that has just been started in a joint program moves to its own.
        let has_to_move = !was_live && joint::is_joint(&program);
        self.pull().then(|| if has_to_move { self.share_with(&program) } else { held })
    }

    /// Lets `program` run the shared signals behind this vertex that other programs have started,
    /// for as long as what this gives is kept.
    pub(super) fn share_with(&self, program: &Rc<Program>) -> Option<Rc<dyn Any>> {
        let own = self.wiring.as_deref().filter(|_| self.is_live() && !self.is_running.get())?;
        if let Some(tree) = own.tree.get() {
            return stack::with_room(|| joint::share(tree, &own.joint, program));
        }
        if own.program.get() == program.id() {
            return None;
        }
        let known = own.shared.borrow().get(&program.id()).and_then(Weak::upgrade);
        Some(known.unwrap_or_else(|| {
            let listed = own.inputs.iter().filter(|input| input.position.get().is_some());
            let share =
                |input: &Input| stack::with_room(|| input.vertex.upgrade()?.share_with(program));
            let held = Rc::new(Held(listed.filter_map(share).collect()));
            let mut shared = own.shared.borrow_mut();
            if shared.len().is_power_of_two() {
                shared.retain(|_, held| held.strong_count() > 0);
            }
            shared.insert(program.id(), Rc::downgrade(&held));
            held
        }))
    }
}
