//! Instruments for watching a program from outside.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::pin;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{Sig, Source};

pub(crate) fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

pub(crate) fn on_2_mib_stack(test: fn()) {
    std::thread::Builder::new().stack_size(2 << 20).spawn(test).unwrap().join().unwrap();
}

#[derive(Clone, Default)]
pub(crate) struct Counter(Rc<Cell<usize>>);

impl Counter {
    pub(crate) fn add(&self) {
        self.0.set(self.0.get() + 1);
    }

    /// The count since this was last called.
    pub(crate) fn take(&self) -> usize {
        self.0.take()
    }

    /// Counts the polls of `future`.
    pub(crate) fn polls<F: Future>(&self, future: F) -> impl Future<Output = F::Output> + use<F> {
        let counter = self.clone();
        async move {
            let mut future = pin!(future);
            poll_fn(|cx| {
                counter.add();
                future.as_mut().poll(cx)
            })
            .await
        }
    }
}

/// Notes the order in which things are dropped.
#[derive(Clone, Default)]
pub(crate) struct Drops(Rc<RefCell<Vec<&'static str>>>);

pub(crate) struct Noted(Drops, &'static str);

impl Drops {
    pub(crate) fn note(&self, name: &'static str) -> Noted {
        Noted(self.clone(), name)
    }

    pub(crate) fn take(&self) -> Vec<&'static str> {
        self.0.take()
    }
}

impl Drop for Noted {
    fn drop(&mut self) {
        self.0.0.borrow_mut().push(self.1);
    }
}

/// Runs `signal`, which each occurrence of `toggle` freezes or resumes.
pub(crate) fn pausable<A: Clone>(mut signal: Sig<A>, toggle: &Source<()>) -> Sig<A> {
    let toggle = toggle.clone();
    Sig::new(async move |out| {
        loop {
            (signal, _) = out.run(signal.until(toggle.next())).await;
            toggle.next().await;
        }
    })
}

/// Counts the emissions of `events`, from 0.
pub(crate) fn tally<A>(events: Sig<A>) -> Sig<u32> {
    events.scan(0, |n, _| n + 1)
}
