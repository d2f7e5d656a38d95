//! Finding the input that surrounds a computation, when it runs and not when it is made.

use meanwhile_core::{Sig, Source, provided, wait_for};

pub(crate) fn surrounding<T: Clone + 'static>() -> T {
    provided().expect(
        "input was awaited outside a window: run this program with `Window::run`, a `Harness` or \
         a `Router`",
    )
}

/// The signal that `make` gives for the `T` around the place where it starts.
pub(crate) fn signal_of<T: Clone + 'static, A>(make: fn(T) -> Sig<A>) -> Sig<A> {
    wait_for(async { surrounding() }).and_then(make)
}

/// The next occurrence of `source` that is `wanted`.
pub(crate) async fn next_where<T: Clone + 'static>(
    source: &Source<T>,
    wanted: impl Fn(&T) -> bool,
) -> T {
    loop {
        let occurrence = source.next().await;
        if wanted(&occurrence) {
            return occurrence;
        }
    }
}
