//! What a shared signal has emitted, and the running of it.

use std::any::type_name;
use std::cell::{OnceCell, RefCell};
use std::mem;
use std::rc::{Rc, Weak};
use std::task::{Context, Poll};

use crate::context::Surroundings;
use crate::fork::{Deed, Realm, Taps};
use crate::kernel::{self, Engine, Hub, Origin, Share};
use crate::sig::machine::Machine;

pub(super) struct Feed<A, R> {
    pub(super) log: RefCell<Log<A>>,
    pub(super) result: OnceCell<R>,
    pub(super) runner: Option<Box<RefCell<Runner<A, R>>>>,
    /// The realm that it was made in.
    pub(super) maker: Option<Rc<Realm>>,
    /// Its ports in the realms that it is outside of.
    pub(super) taps: RefCell<Taps>,
    // Dropped after the runner, whose `Share` points at it.
    pub(super) hub: Hub,
}

pub(super) struct Runner<A, R> {
    // Dropped before the tree that it runs in.
    machine: Machine<A, R>,
    share: Share,
    pub(super) surroundings: Option<Surroundings>,
    /// The realm that it runs in: its maker's, or for a forkable its own.
    realm: Option<Rc<Realm>>,
}

/// The emissions of the last instant that had any.
#[derive(Clone)]
pub(super) struct Log<A> {
    pub(super) earlier: Vec<A>,
    pub(super) latest: Option<A>,
    /// How many emissions there have ever been.
    pub(super) count: u64,
    instant: u64,
    /// The instant in which the signal started. Readers that start in it see all its emissions.
    pub(super) started: Option<u64>,
}

impl<A> Log<A> {
    fn new(latest: Option<A>) -> Self {
        Self {
            earlier: Vec::new(),
            count: latest.is_some().into(),
            latest,
            instant: 0,
            started: None,
        }
    }

    /// Returns a form that is no longer needed, for the caller to drop once the log is free.
    #[inline]
    fn push(&mut self, form: A, same_instant: bool) -> Option<A> {
        self.count += 1;
        let previous = self.latest.replace(form);
        if same_instant {
            self.earlier.extend(previous);
            return None;
        }
        self.earlier.clear();
        previous
    }
}

impl<A: 'static, R: 'static> Feed<A, R> {
    /// `own_realm` is for a forkable.
    pub(super) fn running(
        machine: Machine<A, R>,
        origin: Origin,
        own_realm: Option<&Rc<Realm>>,
        surroundings: Option<Surroundings>,
    ) -> Rc<Self> {
        Rc::new_cyclic(|weak: &Weak<Self>| {
            let mut feed = Self::inert(None);
            let realm = own_realm.or(feed.maker.as_ref()).cloned();
            let share = Share::new(&feed.hub, weak.clone(), origin, realm.as_ref());
            if let Some(realm) = own_realm {
                realm.root.set(Some(share.id()));
            }
            feed.runner =
                Some(Box::new(RefCell::new(Runner { machine, share, surroundings, realm })));
            feed
        })
    }

    /// A feed with no computation behind it.
    pub(super) fn inert(form: Option<A>) -> Self {
        Self {
            log: RefCell::new(Log::new(form)),
            result: OnceCell::new(),
            runner: None,
            maker: Realm::current(),
            taps: RefCell::default(),
            hub: Hub::new(("variable", type_name::<A>())),
        }
    }
}

impl<A, R> Feed<A, R> {
    #[inline]
    pub(super) fn publish(&self, form: A) {
        let previous = self.log.borrow_mut().push(form, false);
        self.hub.publish();
        drop(previous);
    }

    /// Makes it one that never runs, and takes the turn of a signal that is this high.
    pub(super) fn stand_at(&self, height: u32) {
        self.runner.iter().for_each(|runner| runner.borrow().share.stand_at(height));
    }

    #[inline]
    pub(super) fn with_latest<T>(&self, action: impl FnOnce(Option<&A>) -> T) -> T {
        action(self.log.borrow().latest.as_ref())
    }

    /// Takes all that the machine does in this instant. Returns whether it has ended.
    #[inline]
    fn take_instant(
        &self,
        machine: &mut Machine<A, R>,
        realm: Option<&Rc<Realm>>,
        cx: &mut Context<'_>,
    ) -> bool {
        let instant = kernel::instant();
        let end = machine.drain(cx, |form| {
            let mut log = self.log.borrow_mut();
            let same_instant = mem::replace(&mut log.instant, instant) == instant;
            let previous = log.push(form, same_instant);
            drop(log);
            drop(previous);
            realm.inspect(|realm| realm.note(Deed::Emit));
        });
        let Poll::Ready(result) = end else { return false };
        *machine = Machine::default();
        realm.inspect(|realm| realm.note(Deed::End));
        self.result.set(result).is_ok()
    }
}

impl<A, R> Engine for Feed<A, R> {
    fn run(&self) {
        let Some(runner) = &self.runner else { return };
        let Runner { machine, share, surroundings, realm } = &mut *runner.borrow_mut();
        let surroundings = surroundings.get_or_insert_with(Surroundings::current);
        let realm = realm.as_ref();
        let before = {
            let mut log = self.log.borrow_mut();
            log.started.get_or_insert_with(kernel::instant);
            log.count
        };
        let _surroundings = surroundings.enter();
        let _realm = Realm::enter(realm);
        share.run(|cx| {
            realm.inspect(|realm| realm.begin_run());
            let ended = self.take_instant(machine, realm, cx);
            realm.inspect(|realm| realm.log_run(kernel::causes()));
            ended
        });
        if self.log.borrow().count != before || self.result.get().is_some() {
            self.hub.publish();
        }
    }
}

impl<A, R> Drop for Runner<A, R> {
    fn drop(&mut self) {
        if let Some(realm) = self.realm.as_ref().filter(|it| it.root.get() == Some(self.share.id()))
        {
            realm.forget_root();
        }
    }
}
