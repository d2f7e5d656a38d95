//! Foreign futures inside a forkable.

use std::any::Any;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::{Item, Realm};
use crate::kernel::ProgramId;
use crate::share::WeakShared;
use crate::{React, SharedReact};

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
pub async fn recorded<T: Clone + 'static>(
    future: impl IntoFuture<Output = T, IntoFuture: 'static>,
) -> T {
    match Realm::current() {
        Some(realm) => outside(&realm, future.into_future()).await,
        None => future.await,
    }
}

/// One run of a recorded future, which the logs of all the copies share.
struct Effect<T: 'static> {
    result: OnceCell<T>,
    /// Weak, so that the future is cancelled when the last copy that awaits it is dropped.
    running: RefCell<Option<WeakShared<T>>>,
}

/// Runs the future as a shared computation outside every realm, whose result is then logged like
/// any other that comes from there.
fn outside<T: Clone + 'static>(
    realm: &Rc<Realm>,
    future: impl Future<Output = T> + 'static,
) -> SharedReact<T> {
    let logged = realm.replaying().and_then(|realm| {
        realm.at_port(realm.open_port(), |port| port.take()?.downcast::<Effect<T>>().ok())?
    });
    let effect =
        logged.unwrap_or_else(|| Rc::new(Effect { result: OnceCell::new(), running: None.into() }));
    for realm in realm.logging() {
        realm.log_item(realm.open_port(), Rc::new(Begun(effect.clone())));
    }
    if let Some(running) = effect.running.borrow().as_ref().and_then(WeakShared::upgrade) {
        return running;
    }
    let finishing = effect.clone();
    let running = React::new(async move {
        if let Some(result) = finishing.result.get() {
            return result.clone();
        }
        let result = future.await;
        finishing.result.get_or_init(|| result).clone()
    });
    let _outside = Realm::enter(None);
    let running = running.share();
    effect.running.replace(Some(running.downgrade()));
    running
}

struct Begun<T: 'static>(Rc<Effect<T>>);

impl<T> Item for Begun<T> {
    fn replay(&self, _: &Realm, port: &mut Option<Rc<dyn Any>>, _: ProgramId) -> Option<()> {
        port.replace(self.0.clone()).is_none().then_some(())
    }
}
