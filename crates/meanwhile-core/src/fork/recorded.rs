//! Foreign futures inside a forkable.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::VecDeque;
use std::convert::Infallible;
use std::future;
use std::panic::Location;
use std::rc::{Rc, Weak};

use super::attempts::Ticket;
use super::domain::Domain;
use super::log::Item;
use super::port::{self, Key, Site};
use super::silence::Unused;
use crate::context::Surroundings;
use crate::kernel::Origin;
use crate::observer::{self, Value};
use crate::share::WeakShared;
use crate::sig::machine::Machine;
use crate::{Shared, SharedReact};

/// Awaits `future` so that a [`Forkable`](crate::Forkable) can be forked across it.
///
/// The result is logged, and a replay takes it from there without polling its own future. A fork
/// that is taken while the future is under way shares it with the original, and one that is
/// rewound to then gets the result when it runs. The future runs again only if it was dropped
/// before it had a result. So do the effect inside the future, and not in making it.
///
/// Recorded futures never tie: each ends in an instant of its own.
///
/// Outside a forkable this is the same as awaiting `future`.
///
/// ```
/// # use std::time::SystemTime;
/// # use meanwhile_core::{Driver, Forkable, always, recorded, wait_for};
/// let started = Forkable::new(|| wait_for(recorded(async { SystemTime::now() })).and_then(always));
/// Driver::new(&started);
/// assert_eq!(started.fork()?.form(), started.form());
/// # Ok::<(), meanwhile_core::ForkError>(())
/// ```
///
/// # Cancel safety
///
/// Dropping it drops `future` and logs no result, unless a fork still awaits the same future.
/// Freezing it loses no result: `future` is not polled until this is resumed, or until such a fork
/// runs.
#[track_caller]
pub fn recorded<T: Clone + 'static>(
    future: impl IntoFuture<Output = T, IntoFuture: 'static>,
) -> impl Future<Output = T> {
    let origin = Location::caller();
    async move {
        let Some(domain) = Domain::current() else { return future.await };
        // It is borrowed and outlives an await, and so lies in the future's own state.
        let mut running = None;
        let (effect, unfinished) = domain.begin_effect(origin, observer::offset_of(&running));
        drop(domain);
        let Some(effect) = effect else {
            // The original never polled this one, so it is either about to be dropped or an error.
            let _unused = Unused::new(future);
            return future::pending().await;
        };
        let result = (&*running.insert(effect.clone().run(future.into_future(), origin))).await;
        effect.was_ready.update(|was_ready| was_ready | unfinished.finish());
        result
    }
}

/// One run of a recorded future, which the logs of all the copies share.
struct Effect<T: 'static> {
    /// What the logs know it by, also when it has to be started again.
    identity: Key,
    result: OnceCell<T>,
    /// It gave its result in the turn in which it began.
    was_ready: Cell<bool>,
    /// Weak, so that the future is cancelled when the last copy that awaits it is dropped.
    running: RefCell<Option<WeakShared<Infallible, T>>>,
}

/// A recorded future that has no result yet, with its names in the domains around it. It gives them
/// up if it is dropped.
struct Unfinished {
    tickets: Vec<(Weak<Domain>, Ticket)>,
    /// The identity of its effect, if the original never had a result for that.
    fruitless: Option<Key>,
}

impl Unfinished {
    /// Returns whether this is still the turn in which it began.
    fn finish(mut self) -> bool {
        let is_in_turn = |(domain, ticket): (Weak<Domain>, _)| {
            domain.upgrade().is_some_and(|it| it.attempts.borrow().is_in_turn(ticket))
        };
        self.tickets.drain(..).any(is_in_turn)
    }
}

impl Drop for Unfinished {
    fn drop(&mut self) {
        for (domain, ticket) in &self.tickets {
            if let Some(domain) = domain.upgrade() {
                domain.attempts.borrow_mut().give_up(*ticket);
                // It then makes no difference which of several twins had this effect.
                domain.with_twins(|twins| self.fruitless.map(|it| twins.effects.remove(&it)));
            }
        }
    }
}

impl Domain {
    /// Gives the original's effect in a replay, if it had one, and otherwise a new one.
    fn begin_effect<T: 'static>(
        &self,
        origin: Origin,
        offset: usize,
    ) -> (Option<Rc<Effect<T>>>, Unfinished) {
        let name = |domain: &Self| {
            let site = Site::new(origin, offset, domain.maker());
            (site, domain.attempts.borrow().next_key(site))
        };
        let effect = match self.replaying() {
            Some(domain) => domain.recall_effect(name(domain)),
            None => Some(Rc::new(Effect {
                identity: Key::unique(),
                result: OnceCell::new(),
                was_ready: Cell::new(false),
                running: None.into(),
            })),
        };
        let identity = effect.as_ref().map_or_else(Key::unique, |effect| effect.identity);
        let begin = |domain: &Self| {
            let (site, key) = name(domain);
            if let Some(effect) = &effect {
                domain.write(|journal| journal.push(key, Item::Effect(effect.clone())));
            }
            let deeds = domain.journal.borrow().trace.deeds;
            (domain.weak.clone(), domain.attempts.borrow_mut().begin(site, identity, deeds))
        };
        let tickets = self.tracing().map(begin).collect();
        let is_fruitless = effect.as_ref().is_none_or(|effect| effect.result.get().is_none());
        (effect, Unfinished { tickets, fruitless: is_fruitless.then_some(identity) })
    }

    /// The effect that the original began under this name, for a domain that is being replayed.
    fn recall_effect<T: 'static>(&self, (site, key): (Site, Key)) -> Option<Rc<Effect<T>>> {
        let maker = self.maker();
        self.with_script(|script| {
            let effect = script.effects.get_mut(&key).and_then(Effect::next);
            let key = effect.as_ref().map_or_else(Key::unique, |effect| effect.identity);
            script.add_made(key, site, maker);
            if let Some(twins) = &mut script.twins {
                twins.effects.extend(effect.as_ref().map(|_| (key, script.entry as usize)));
            }
            effect
        })?
    }
}

impl<T> Effect<T> {
    /// The one for a replay's next attempt, of those that the original began under one name.
    ///
    /// The original gave up all but the last, and a replay may give up more or fewer. If the last had
    /// to be waited for, it serves for any of them.
    fn next(logged: &mut VecDeque<Value>) -> Option<Rc<Self>> {
        let last = logged.back()?.clone().downcast::<Self>().ok();
        if logged.len() > 1 && last.as_ref().is_none_or(|last| last.was_ready.get()) {
            return logged.pop_front()?.downcast().ok();
        }
        last
    }
}

impl<T: Clone> Effect<T> {
    /// The future as a shared computation outside every domain, whose result is then logged like
    /// any other that comes from there.
    fn run(
        self: Rc<Self>,
        future: impl Future<Output = T> + 'static,
        origin: Origin,
    ) -> SharedReact<T> {
        let future = Unused::new(future);
        let running = self.running.borrow().as_ref().and_then(WeakShared::upgrade);
        if let Some(running) = running {
            return running;
        }
        let effect = self.clone();
        let machine = Machine::from_future(async move {
            if let Some(result) = effect.result.get() {
                return result.clone();
            }
            let result = future.take().await;
            effect.result.get_or_init(|| result).clone()
        });
        let _outside = observer::enter(None);
        let running = Shared::running(machine, origin, None, Some(Surroundings::current()));
        port::identify(running.notes(), self.identity);
        self.running.replace(Some(running.downgrade()));
        running
    }
}
