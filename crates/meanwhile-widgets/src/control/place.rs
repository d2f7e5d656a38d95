//! The places in which one control runs at once.

use super::{Control, Identity, serial};

/// One of them, for as long as it lives.
pub(super) struct Place<'a>(&'a Identity, u64);

impl<'a> Place<'a> {
    pub(super) fn take(Control(identity): &'a Control) -> Self {
        let place = Self(identity, serial());
        place.hand_over();
        identity.places.borrow_mut().push(place.1);
        place
    }

    pub(super) fn is_last(&self) -> bool {
        self.0.places.borrow().last() == Some(&self.1)
    }

    fn hand_over(&self) {
        if !self.0.places.borrow().is_empty() {
            self.0.handovers.send(());
            // The places that remain are drawn again, and so report their sizes.
            self.0.is_focused.update(|_| {});
        }
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.places.borrow_mut().retain(|&place| place != self.1);
        self.hand_over();
    }
}
