//! A shared signal, seen from a forkable that it is outside of.
//!
//! The forkable logs the signal's state whenever it looks and finds it changed. Its replay reads a
//! mirror that goes through those states, and leaves the signal itself alone.

use std::any::Any;
use std::rc::Rc;

use super::feed::{Feed, Log};
use crate::fork::{Item, Realm};
use crate::kernel::{self, Origin, ProgramId};
use crate::sig::machine::Machine;

impl<A: Clone + 'static, R: Clone + 'static> Feed<A, R> {
    /// What code in `realm` reads in place of this feed.
    pub(super) fn as_seen_from(self: &Rc<Self>, realm: &Rc<Realm>) -> Rc<Self> {
        let Some(realm) = realm.replaying().filter(|realm| !realm.owns(self.maker.as_ref())) else {
            return self.clone();
        };
        let port = self.taps.borrow_mut().get_or_open(realm).port;
        realm.at_port(port, mirror_at).flatten().unwrap_or_else(|| {
            realm.spoil_alone();
            Rc::new(Self::inert(None))
        })
    }

    /// Logs the state of `seen`, which is this feed or its mirror.
    pub(super) fn log_state(&self, seen: &Self, realm: &Rc<Realm>) {
        let version = Some(2 * seen.log.borrow().count + u64::from(seen.result.get().is_some()));
        for realm in realm.logging().take_while(|realm| !realm.owns(self.maker.as_ref())) {
            let mut taps = self.taps.borrow_mut();
            let tap = taps.get_or_open(realm);
            if std::mem::replace(&mut tap.logged, version) != version {
                let log = seen.log.borrow().clone();
                let just_started = log.started == Some(kernel::instant());
                let (result, standing) = (seen.result.get().cloned(), seen.hub.standing());
                let state = State { log, just_started, result, standing };
                realm.log_item(tap.port, Rc::new(state));
            }
        }
    }

    #[inline]
    pub(super) fn form(self: &Rc<Self>) -> Option<A> {
        let form = |feed: &Self| {
            feed.with_latest(|form| form.filter(|_| feed.result.get().is_none()).cloned())
        };
        let Some(realm) = Realm::current() else { return form(self) };
        let seen = self.as_seen_from(&realm);
        self.log_state(&seen, &realm);
        form(&seen)
    }
}

fn mirror_at<A: 'static, R: 'static>(port: &mut Option<Rc<dyn Any>>) -> Option<Rc<Feed<A, R>>> {
    port.clone()?.downcast().ok()
}

struct State<A, R> {
    log: Log<A>,
    just_started: bool,
    result: Option<R>,
    /// Its height decides the order in which the forkable's own shared signals run.
    standing: Option<(u32, Origin)>,
}

impl<A: Clone + 'static, R: Clone + 'static> Item for State<A, R> {
    fn replay(&self, realm: &Realm, port: &mut Option<Rc<dyn Any>>, _: ProgramId) -> Option<()> {
        port.get_or_insert_with(|| {
            let mirror = match self.standing {
                Some((_, origin)) => Feed::<A, R>::running(Machine::default(), origin, None, None),
                None => Rc::new(Feed::<A, R>::inert(None)),
            };
            // A reader that is frozen on the mirror will not hear what the signal itself does next,
            // so it must not trust its form when it is resumed.
            let left_behind = Rc::downgrade(&mirror);
            realm.hold_back(move || _ = left_behind.upgrade().inspect(|it| it.hub.publish()));
            mirror
        });
        let mirror = mirror_at::<A, R>(port)?;
        if let Some((height, _)) = self.standing {
            mirror.stand_at(height);
        }
        let mut log = self.log.clone();
        log.started = self.just_started.then(kernel::instant);
        mirror.log.replace(log);
        if let Some(result) = &self.result {
            mirror.result.get_or_init(|| result.clone());
        }
        mirror.hub.publish();
        Some(())
    }
}
