//! Clocks, each with its own deadlines.
//!
//! A host sets a program's clock. Any other is *driven* by one or more outer clocks, and reads as
//! far as the furthest has taken it. Each of those holds one timer for all of its deadlines, so a
//! change of speed touches no wait.

mod heap;

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::time::{Duration, Instant};

use slab::Slab;

use crate::collections::UNLISTED;
use crate::footprint::Parts;
use crate::stack;
use heap::Heap;

/// Whole nanoseconds, which cover 584 years. Longer times saturate.
pub(crate) type Nanos = u64;

#[inline]
pub(crate) fn nanos(time: Duration) -> Nanos {
    time.as_secs().saturating_mul(1_000_000_000).saturating_add(time.subsec_nanos().into())
}

/// The deadline of a timer that will not ring.
const NEVER: Nanos = Nanos::MAX;

pub(crate) trait Timer {
    /// Where it stands in its clock's heap.
    fn position(&self) -> &Cell<u32>;

    fn ring(self: Rc<Self>);
}

/// Something that runs on a clock, and can outlive what that belongs to.
pub(crate) trait Tenant: Any {
    /// The clock is going or being frozen.
    fn evict(self: Rc<Self>);
}

#[derive(Default)]
pub(crate) struct Clock {
    /// What it reads when nothing drives it further.
    reading: Cell<Nanos>,
    drives: RefCell<Vec<Rc<Drive>>>,
    timers: RefCell<Heap>,
    /// The first of their deadlines, which every instant asks for.
    earliest: Cell<Option<Nanos>>,
    /// For the timers that are ringing, so that that need not allocate.
    spare: Cell<Vec<Rc<dyn Timer>>>,
    /// When it read zero, if it follows real time.
    pub(crate) zero: Cell<Option<Instant>>,
    pub(crate) tenants: RefCell<Slab<Rc<dyn Tenant>>>,
}

/// Makes one clock follow another at a fixed speed, until it is [stopped](Self::stop).
pub(crate) struct Drive {
    outer: Rc<Clock>,
    inner: Rc<Clock>,
    speed: f64,
    /// The outer and the inner reading at its start.
    start: Cell<(Nanos, Nanos)>,
    /// Those at which a timer last rang. They override the rounding, so that timers do not drift.
    pinned: Cell<(Nanos, Nanos)>,
    /// Of its timer in the outer clock's heap.
    position: Cell<u32>,
}

impl Clock {
    #[inline]
    pub(crate) fn now(&self) -> Nanos {
        self.drives.borrow().iter().map(|drive| drive.reading()).fold(self.reading.get(), Ord::max)
    }

    #[inline]
    pub(crate) fn set(&self, now: Nanos) {
        self.reading.set(now);
    }

    /// The moment that its reading stands for, if it follows real time.
    pub(crate) fn real_time(&self) -> Option<Instant> {
        self.zero.get()?.checked_add(Duration::from_nanos(self.now()))
    }

    pub(crate) fn is_stopped(&self) -> bool {
        let stands = |it: &Rc<Drive>| it.speed == 0.0 || stack::with_room(|| it.outer.is_stopped());
        let drives = self.drives.borrow();
        !drives.is_empty() && drives.iter().all(stands)
    }

    #[inline]
    pub(crate) fn deadline(&self) -> Option<Nanos> {
        self.earliest.get()
    }

    #[inline]
    pub(crate) fn is_due(&self, time: Nanos) -> bool {
        self.deadline().is_some_and(|deadline| deadline <= time)
    }

    pub(crate) fn add(&self, deadline: Nanos, timer: Rc<dyn Timer>) {
        self.change_timers(|timers| timers.push(deadline, timer));
    }

    /// Removes the timer that has this position, if it is in the heap.
    pub(crate) fn remove(&self, position: &Cell<u32>) {
        if position.get() != UNLISTED {
            self.change_timers(|timers| drop(timers.remove(position.get() as usize)));
        }
    }

    pub(crate) fn add_parts(&self, parts: &mut Parts) {
        parts.add(self);
        parts.add_buffer(&self.timers.borrow().0);
    }

    /// Whether it has `timer` as it should, with this deadline.
    pub(crate) fn has(&self, timer: &dyn Timer, deadline: Nanos) -> bool {
        self.timers.borrow().has(timer, deadline)
    }

    fn change_timers(&self, change: impl FnOnce(&mut Heap)) {
        let before = self.deadline();
        self.edit_timers(change);
        if self.deadline() != before {
            self.reschedule();
        }
    }

    fn edit_timers(&self, edit: impl FnOnce(&mut Heap)) {
        let mut timers = self.timers.borrow_mut();
        edit(&mut timers);
        self.earliest.set(timers.earliest().filter(|&deadline| deadline != NEVER));
    }

    fn reschedule(&self) {
        let drives = self.drives.borrow();
        if !drives.is_empty() {
            let now = self.now();
            drives.iter().for_each(|drive| stack::with_room(|| drive.schedule(now)));
        }
    }

    /// Rings every timer whose deadline is `until` or earlier. One that is set meanwhile waits.
    pub(crate) fn ring(&self, until: Nanos) {
        let mut due = self.spare.take();
        while self.is_due(until) {
            self.edit_timers(|timers| due.push(timers.remove(0)));
        }
        due.drain(..).for_each(|timer| stack::with_room(|| timer.ring()));
        self.spare.set(due);
        self.reschedule();
    }

    /// The clock is going or being frozen, so its tenants must find another.
    pub(crate) fn release(&self) {
        let tenants: Vec<_> = self.tenants.borrow().iter().map(|(_, it)| it.clone()).collect();
        tenants.into_iter().for_each(Tenant::evict);
    }
}

impl Drive {
    /// `inner` is to read `reading` now. If it is behind, it catches up deadline by deadline.
    pub(crate) fn start(
        outer: &Rc<Clock>,
        inner: &Rc<Clock>,
        speed: f64,
        reading: Nanos,
    ) -> Rc<Self> {
        let now = outer.now();
        Self::run(outer, inner, speed, (now, reading), (now, inner.now()))
    }

    /// One that makes `inner` read what this one's clock does.
    pub(crate) fn copy_for(&self, inner: &Rc<Clock>) -> Rc<Self> {
        Self::run(&self.outer, inner, self.speed, self.start.get(), self.pinned.get())
    }

    fn run(
        outer: &Rc<Clock>,
        inner: &Rc<Clock>,
        speed: f64,
        start: (Nanos, Nanos),
        pinned: (Nanos, Nanos),
    ) -> Rc<Self> {
        let (outer, pinned, position) = (outer.clone(), pinned.into(), UNLISTED.into());
        let drive = Rc::new(Self {
            outer,
            inner: inner.clone(),
            speed,
            start: start.into(),
            pinned,
            position,
        });
        inner.drives.borrow_mut().push(drive.clone());
        drive.schedule(inner.now());
        drive
    }

    /// Goes on from `now`, which another drive has taken the inner clock to.
    pub(crate) fn catch_up_with(self: &Rc<Self>, now: Nanos) {
        if self.reading() < now {
            self.start.set((self.outer.now(), now));
            self.pinned.set(self.start.get());
            self.schedule(now);
        }
    }

    pub(crate) fn stop(self: &Rc<Self>) {
        self.inner.set(self.inner.reading.get().max(self.reading()));
        self.inner.drives.borrow_mut().retain(|drive| !Rc::ptr_eq(drive, self));
        self.outer.remove(&self.position);
    }

    fn reading(&self) -> Nanos {
        let outer = stack::with_room(|| self.outer.now());
        let passed = outer.saturating_sub(self.start.get().0);
        match self.pinned.get() {
            (at, reading) if at == outer => reading,
            _ if self.speed == 1.0 => self.start.get().1.saturating_add(passed),
            _ => self.start.get().1.saturating_add((passed as f64 * self.speed) as Nanos),
        }
    }

    /// The outer clock's reading at which the inner one gets from `now` to `deadline`, rounded up.
    fn outer_time(&self, deadline: Nanos, now: Nanos) -> Nanos {
        if deadline <= now {
            return self.outer.now();
        }
        let left = deadline.saturating_sub(self.start.get().1);
        let left =
            if self.speed == 1.0 { left } else { (left as f64 / self.speed).ceil() as Nanos };
        self.start.get().0.saturating_add(left).max(self.outer.now())
    }

    fn schedule(self: &Rc<Self>, now: Nanos) {
        self.outer.remove(&self.position);
        if let Some(deadline) = self.inner.deadline() {
            self.outer.add(self.outer_time(deadline, now), self.clone());
        }
    }
}

/// In the outer clock it stands for the inner one's earliest deadline.
impl Timer for Drive {
    fn position(&self) -> &Cell<u32> {
        &self.position
    }

    fn ring(self: Rc<Self>) {
        let (now, reading) = (self.outer.now(), self.inner.now());
        let is_due = |deadline| deadline != NEVER && self.outer_time(deadline, reading) <= now;
        let missed = self.inner.deadline().filter(|&deadline| deadline < self.start.get().1);
        let latest = missed.or_else(|| self.inner.timers.borrow().latest(0, &is_due));
        if let Some(latest) = latest {
            self.pinned.update(|pinned| pinned.max((now, latest)));
        }
        self.inner.ring(latest.unwrap_or(0));
    }
}
