//! The ways in which widgets put signals together.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::{Sig, derive, emit, first_of, never};

pub(crate) fn starting<T, R>(first: T, rest: Sig<T, R>) -> Sig<T, R> {
    emit(first).and_then(|()| rest)
}

/// Pairs `main` with a signal that never ends, and keeps its result.
pub(crate) fn beside<A: Clone, B: Clone, R, S>(
    main: Sig<A, R>,
    endless: Sig<B, S>,
) -> Sig<(A, B), R> {
    main.zip(endless).map_result(|(main, _)| main.into_done().expect("the other never ends"))
}

/// Runs `work` for as long as `main` lasts.
pub(crate) fn during<A: Clone, R>(
    main: Sig<A, R>,
    work: impl Future<Output = ()> + 'static,
) -> Sig<A, R> {
    let endless = async {
        work.await;
        never::<()>().await;
    };
    main.until(endless).map_result(|(main, _)| main.into_done().expect("the other never ends"))
}

/// Emits only the last form of each instant.
pub(crate) fn once_an_instant<A: Clone + PartialEq, R>(signal: Sig<A, R>) -> Sig<A, R> {
    let result = Rc::new(Cell::new(None));
    let kept = result.clone();
    let shared = signal.map_result(move |ended| kept.set(Some(ended))).share();
    derive(&shared, |form| form).signal().map_result(move |()| result.take().expect("it has ended"))
}

/// Waits for any of the events, and gives the value that is paired with it.
///
/// On a tie the earlier in the list wins. With no events it waits for ever. Freezing or dropping it
/// does the same to all of them.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, PushButton, Role, Widget, choice, row};
///
/// let (tea, coffee) = (PushButton::new("Tea"), PushButton::new("Coffee"));
/// let order = row((&tea, &coffee)).meanwhile(choice([(tea.click(), 2.5), (coffee.click(), 3.0)]));
/// assert_eq!(Harness::gui(order).click_on(Role::Button, "Coffee").result(), Some(&3.0));
/// ```
pub async fn choice<F, T>(options: impl IntoIterator<Item = (F, T)>) -> T
where
    F: IntoFuture<IntoFuture: 'static, Output: 'static>,
{
    let (events, values): (Vec<_>, Vec<_>) = options.into_iter().unzip();
    if !events.is_empty()
        && let Some((_, value)) =
            first_of(events).await.iter().zip(values).find(|(event, _)| event.is_done())
    {
        return value;
    }
    std::future::pending().await
}
