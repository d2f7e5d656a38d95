//! A scope with a clock of its own.

use std::cell::Cell;
use std::rc::Rc;
use std::task::Context;

use super::node::Role;
use super::{Node, Scope, Target, Wait, current};
use crate::clock::{Clock, Drive};
use crate::loan::Link;

pub(crate) struct SpeedScope {
    /// On the inner clock.
    inner: Scope,
    /// Runs the clock while `outer` runs.
    _wait: Wait,
    /// On the clock around it, with `inner` as its only child.
    outer: Scope,
    speed: Rc<Speed>,
}

struct Speed {
    factor: Cell<f64>,
    clock: Rc<Clock>,
    drive: Link<Drive>,
}

impl SpeedScope {
    /// Opens one under the current scope.
    pub(crate) fn new(factor: f64) -> Self {
        let speed =
            Rc::new(Speed { factor: factor.into(), clock: Rc::default(), drive: Link::new() });
        let outer = Scope::open(&current::scope(), Role::Scope);
        let _wait = Wait::in_node(outer.clone(), speed.clone());
        let inner = Scope::open(&outer, Role::Scope);
        inner.set_home(outer.inner_home());
        // What is inside goes on from the time that the scope around it has reached.
        inner.epoch.set(outer.local_time().wrapping_neg());
        Self { inner: Scope(Some(inner)), _wait, outer: Scope(Some(outer)), speed }
    }

    /// Polls inside, if anything there is marked. `poll` returns whether it has more to do.
    pub(crate) fn enter(&mut self, cx: &Context<'_>, poll: impl FnOnce(&mut Context<'_>) -> bool) {
        self.outer.bring_here(Role::Scope, cx).take_mark();
        if self.inner.0.as_ref().and_then(|inner| inner.run(poll)) == Some(true) {
            self.inner.keep_marked();
        }
    }

    pub(crate) fn set_speed(&self, factor: f64) {
        self.speed.factor.set(factor);
        if let Some(outer) = self.outer.0.as_ref() {
            self.speed.clone().add(outer);
        }
    }
}

impl Target for Speed {
    fn add(self: Rc<Self>, wait: &Rc<Node>) {
        if let Some(drive) = self.drive.take() {
            drive.stop();
        }
        let start = |outer: &Rc<Clock>| {
            Drive::start(outer, &self.clock, self.factor.get(), self.clock.now())
        };
        self.drive.set(wait.home.get().map(|home| start(&home.clock)));
    }

    fn remove(self: Rc<Self>, _: &Node) {
        if let Some(drive) = self.drive.take() {
            drive.stop();
        }
        self.clock.release();
    }

    fn follow(self: Rc<Self>, wait: &Rc<Node>) {
        self.add(wait);
    }

    fn describe(&self) -> Option<String> {
        Some(format!("at speed {}", self.factor.get()))
    }

    fn inner_clock(&self) -> Option<&Rc<Clock>> {
        Some(&self.clock)
    }
}
