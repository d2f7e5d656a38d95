//! Keeping what a program saw.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::{Sig, always};
use meanwhile_picture::Picture;

#[derive(Clone)]
pub(crate) struct Log<T>(Rc<RefCell<Vec<T>>>);

impl<T: Clone + 'static> Log<T> {
    pub(crate) fn new() -> Self {
        Self(Rc::default())
    }

    /// A program that shows the empty picture and logs what `signal` emits.
    pub(crate) fn of<R>(&self, signal: Sig<T, R>) -> Sig<Picture> {
        let log = self.0.clone();
        let logging = signal.for_each(move |form| log.borrow_mut().push(form));
        always(Picture::empty()).until(logging).map_result(drop)
    }

    pub(crate) fn take(&self) -> Vec<T> {
        self.0.take()
    }
}

/// Programs on top of each other, the first at the bottom.
pub(crate) fn layers(below: Sig<Picture>, above: Sig<Picture>) -> Sig<Picture> {
    below.zip(above).map(|(below, above)| above.over(below)).map_result(drop)
}
