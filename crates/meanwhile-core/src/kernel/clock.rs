//! Clocks that run faster or slower than their program's.
//!
//! A clock never changes its rate. To change speed its subtree is frozen, which makes every time in
//! it relative, and thawed on a clock that starts afresh.

use std::num::NonZeroU32;
use std::task::Context;

use super::arena::Owned;
use super::freeze::bring_here;
use super::node::{Flags, Home, Kind, NodeId};
use super::scope::Open;
use super::{Arena, Nanos, ProgramId, place};

/// The deadline of a timer that will not ring.
pub(super) const NEVER: Nanos = Nanos::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ClockId(NonZeroU32);

impl ClockId {
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

pub(super) struct Clock {
    /// Against the clock around it, which is `outer`.
    speed: f64,
    outer: Option<ClockId>,
    /// Against the program's clock.
    rate: f64,
    /// The program's time at which it read zero.
    start: Nanos,
    /// A program's time and the reading at it, which override the rounding when a timer rings.
    pinned: Option<(Nanos, Nanos)>,
    /// Holds the roots of the shared signals that run on it, once there has been one.
    shelf: Option<NodeId>,
}

impl Arena {
    /// The reading of the clock that `home` runs on.
    #[inline]
    pub(super) fn time(&self, home: Home) -> Nanos {
        let now = self.program(home.program).now;
        let Some(clock) = home.clock.map(|id| &self.clocks[id.index()]) else { return now };
        match clock.pinned {
            Some((at, reading)) if at == now => reading,
            _ => ((now - clock.start) as f64 * clock.rate) as Nanos,
        }
    }

    /// The program's time at which the clock of `home` reaches `deadline`.
    #[inline]
    pub(super) fn program_time(&self, home: Home, deadline: Nanos) -> Nanos {
        let Some(clock) = home.clock.map(|id| &self.clocks[id.index()]) else { return deadline };
        let now = self.program(home.program).now;
        if deadline <= self.time(home) {
            return now;
        }
        if deadline == NEVER {
            return NEVER;
        }
        clock.start.saturating_add((deadline as f64 / clock.rate).ceil() as Nanos).max(now)
    }

    #[inline]
    pub(super) fn is_stopped(&self, home: Home) -> bool {
        home.clock.is_some_and(|id| self.clocks[id.index()].rate == 0.0)
    }

    /// Makes the clock of a timer that is ringing read its deadline.
    #[inline]
    pub(super) fn pin_clock(&mut self, timer: NodeId) {
        let (home, deadline) = (self[timer].home, self[timer].stamp);
        let Some(id) = home.clock else { return };
        let now = self.program(home.program).now;
        let pinned = &mut self.clocks[id.index()].pinned;
        *pinned = Some((now, deadline)).max(*pinned);
    }

    /// The home of the parent that `id` had when it was last thawed.
    #[inline]
    pub(super) fn outer_home(&self, id: NodeId) -> Home {
        let home = self[id].home;
        match (self[id].kind, home.clock) {
            (Kind::Warp, Some(clock)) => Home { clock: self.clocks[clock.index()].outer, ..home },
            _ => home,
        }
    }

    /// Starts the clock of `warp` afresh inside `outer`, and returns the home of what it holds.
    pub(super) fn restart_clock(&mut self, warp: NodeId, outer: Home) -> Home {
        let home = Home { clock: self[warp].home.clock, ..outer };
        let outer_rate = outer.clock.map_or(1.0, |id| self.clocks[id.index()].rate);
        let start = self.program(outer.program).now;
        if let Some(clock) = home.clock.map(|id| &mut self.clocks[id.index()]) {
            let rate = (outer_rate * clock.speed).min(f64::MAX);
            *clock = Clock { outer: outer.clock, rate, start, pinned: None, ..*clock };
        }
        home
    }

    /// Freezes what runs on the clock of `home` outside the subtree that the clock belongs to.
    pub(super) fn release_clock(&mut self, home: Home) {
        let limbo = self.program(home.program).limbo;
        for id in self.children_on_clock(limbo, home.clock) {
            self.unlink(id);
            self.freeze(id);
        }
        if let Some(shelf) = home.clock.and_then(|id| self.clocks[id.index()].shelf.take()) {
            while let Some(root) = self[shelf].first_child {
                self.abandon_share(root);
            }
            self.remove(shelf);
        }
    }

    /// Lists the root of a shared signal with its program, and with its clock if it has one.
    pub(super) fn shelve(&mut self, root: NodeId) {
        let mut shelf = self.program_of(root).shared;
        if let Some(clock) = self[root].home.clock.map(ClockId::index) {
            shelf =
                self.clocks[clock].shelf.unwrap_or_else(|| self.insert_under(shelf, Kind::Shelf));
            self.clocks[clock].shelf = Some(shelf);
        }
        self.link(root, shelf);
    }

    fn children_on_clock(&self, shelf: NodeId, clock: Option<ClockId>) -> Vec<NodeId> {
        self.children(shelf).filter(|&id| self.outer_home(id).clock == clock).collect()
    }

    pub(super) fn remove_clock(&mut self, warp: NodeId) {
        self.freeze(warp);
        if let Some(clock) = self[warp].home.clock {
            self.clocks.remove(clock.index());
        }
    }

    pub(super) fn speed_of(&self, warp: NodeId) -> f64 {
        self[warp].home.clock.map_or(1.0, |id| self.clocks[id.index()].speed)
    }
}

/// A scope with a clock of its own.
pub(crate) struct Warp {
    scope: Open,
    node: Owned,
}

impl Warp {
    /// Opens one under the current scope.
    pub(crate) fn new(speed: f64) -> Self {
        let parent = place::scope();
        Arena::with(|arena| {
            let clock =
                Clock { speed, outer: None, rate: 0.0, start: 0, pinned: None, shelf: None };
            let clock = ClockId(NonZeroU32::MIN.saturating_add(arena.clocks.insert(clock) as u32));
            let id = arena.insert_under(parent, Kind::Warp);
            arena[id].home.clock = Some(clock);
            arena[id].home = arena.restart_clock(id, arena[parent].home);
            // What is inside goes on from the time that the scope around it has reached.
            arena[id].stamp = arena[parent].stamp.wrapping_sub(arena.time(arena[parent].home));
            Self { scope: Open::under(arena, id), node: Owned::new(id) }
        })
    }

    /// Polls inside, if anything there is marked. `poll` returns whether it has more to do.
    pub(crate) fn enter(&mut self, cx: &Context<'_>, poll: impl FnOnce(&mut Context<'_>) -> bool) {
        let id = self.node.id();
        if !Arena::with(|arena| arena.is_in_place(id, cx.waker())) {
            bring_here(id, cx.waker());
        }
        Arena::with(|arena| arena[id].clear(Flags::MARKED));
        if self.scope.run(poll) == Some(true) {
            Arena::with(|arena| arena[self.scope.id()].set(Flags::MARKED));
        }
    }

    /// Changes the speed from the next [`enter`](Self::enter), which must follow in this instant.
    pub(crate) fn set_speed(&mut self, speed: f64) {
        let id = self.node.id();
        Arena::marking(|arena| {
            arena[id].set(Flags::MARKED);
            arena.freeze(id);
            if let Some(clock) = arena[id].home.clock {
                arena.clocks[clock.index()].speed = speed;
            }
        });
    }
}

impl ProgramId {
    pub(super) fn home(self) -> Home {
        Home { program: self, share: None, clock: None }
    }
}
