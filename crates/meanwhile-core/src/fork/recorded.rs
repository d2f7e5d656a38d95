//! Foreign futures inside a forkable.

use std::cell::{OnceCell, RefCell};
use std::convert::Infallible;
use std::panic::Location;
use std::rc::Rc;

use super::domain::Domain;
use super::log::Item;
use super::port::{self, Key};
use super::silence::Unused;
use crate::context::Surroundings;
use crate::kernel::Origin;
use crate::observer;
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
/// Recorded futures never tie: each ends in an instant of its own. While it is frozen the
/// future is not polled, and dropping it drops the future unless a fork still awaits it.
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
#[track_caller]
pub fn recorded<T: Clone + 'static>(
    future: impl IntoFuture<Output = T, IntoFuture: 'static>,
) -> impl Future<Output = T> {
    let origin = Location::caller();
    async move {
        let Some(domain) = Domain::current() else { return future.await };
        // It is borrowed and outlives an await, and so lies in the future's own state.
        let mut running = None;
        let effect = domain.begin_effect(origin, observer::offset_of(&running));
        drop(domain);
        (&*running.insert(effect.run(future.into_future(), origin))).await
    }
}

/// One run of a recorded future, which the logs of all the copies share.
struct Effect<T: 'static> {
    /// What the logs know it by, also when it has to be started again.
    identity: Key,
    result: OnceCell<T>,
    /// Weak, so that the future is cancelled when the last copy that awaits it is dropped.
    running: RefCell<Option<WeakShared<Infallible, T>>>,
}

impl Domain {
    /// The original's effect in a replay, and otherwise a new one.
    fn begin_effect<T: 'static>(&self, origin: Origin, offset: usize) -> Rc<Effect<T>> {
        let keys: Vec<_> =
            self.chain().map(|domain| (domain, domain.next_key(origin, offset))).collect();
        let logged =
            keys.iter().find_map(|(domain, key)| domain.with_script(|it| it.effects.remove(key)));
        let effect =
            logged.flatten().and_then(|effect| effect.downcast().ok()).unwrap_or_else(|| {
                Rc::new(Effect {
                    identity: Key::unique(),
                    result: OnceCell::new(),
                    running: None.into(),
                })
            });
        for (domain, (_, key)) in self.logging().zip(keys) {
            domain.write(|journal| journal.push(key, Item::Effect(effect.clone())));
        }
        effect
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
