//! The body of a signal that has been shared.

use std::mem;
use std::rc::Rc;
use std::task::Poll;

use super::forms::Forms;
use super::vertex::{Body, Vertex};
use crate::context::Surroundings;
use crate::kernel;
use crate::observer::{self, Event};
use crate::sig::machine::Machine;

pub(super) struct Runner<A, R> {
    pub(super) machine: Machine<A, R>,
    pub(super) forms: Rc<Forms<A, R>>,
    /// Those of its first reader, unless it was given others.
    pub(super) surroundings: Option<Surroundings>,
    /// Whether its observer is its own.
    pub(super) reports: bool,
    /// The instant in which it last emitted.
    pub(super) emitted: u64,
}

impl<A: 'static, R: 'static> Body for Runner<A, R> {
    fn run(&mut self, vertex: &Rc<Vertex>) {
        let _surroundings = self.surroundings.get_or_insert_with(Surroundings::current).enter();
        let Some(tree) = vertex.tree(self.reports) else { return };
        let Self { machine, forms, emitted, .. } = self;
        tree.run(|cx| {
            observer::notice(|| Event::Stirred);
            let end = machine.drain(cx, |form| {
                if mem::replace(emitted, kernel::instant()) == kernel::instant() {
                    forms.push(vertex, form);
                } else {
                    forms.replace(vertex, form);
                }
                observer::notice(|| Event::Emitted);
            });
            if let Poll::Ready(result) = end {
                *machine = Machine::default();
                observer::notice(|| Event::Ended);
                forms.result.get_or_init(|| result);
            }
        });
        if forms.result.get().is_some() {
            vertex.end();
        }
    }
}
