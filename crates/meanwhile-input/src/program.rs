//! The two ways to give a window its program.

use std::rc::Rc;

use meanwhile_core::{IntoSig, Sig};
use meanwhile_picture::Picture;

/// What a window runs: a signal of pictures, or a function that makes one.
///
/// Only a function can be run again from the start, as [`time_travel`](crate::time_travel) needs
/// to go back. `Kind` is inferred, and tells the two apart. The trait is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a signal of pictures nor a function that makes one"
)]
pub trait Program<Kind>: Sealed<Kind> {
    /// Its pictures, with no result. A function is called when they start.
    fn into_pictures(self) -> Sig<Picture> {
        match self.into_start() {
            Start::Built(pictures) => pictures,
            Start::Made(make) => Sig::done(()).and_then(move |()| make()),
        }
    }
}

impl<Kind, P: Sealed<Kind>> Program<Kind> for P {}

pub(crate) use sealed::{Sealed, Start};

mod sealed {
    use super::{IntoSig, Picture, Rc, Sig};

    pub trait Sealed<Kind>: Sized {
        fn into_start(self) -> Start;
    }

    #[expect(missing_debug_implementations, reason = "it cannot be named outside the crate")]
    pub enum Start {
        Built(Sig<Picture>),
        Made(Rc<dyn Fn() -> Sig<Picture>>),
    }

    impl<S: IntoSig<Form = Picture>> Sealed<()> for S {
        fn into_start(self) -> Start {
            Start::Built(self.into_sig().map_result(drop))
        }
    }

    impl<F: Fn() -> S + 'static, S: IntoSig<Form = Picture>> Sealed<fn() -> S> for F {
        fn into_start(self) -> Start {
            Start::Made(Rc::new(move || self().into_sig().map_result(drop)))
        }
    }
}
