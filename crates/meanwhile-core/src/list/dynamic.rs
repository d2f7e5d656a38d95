use super::List;
use super::edit::Items;
use crate::sig::Progress;
use crate::{IntoSig, Sig};

/// Runs every signal that `items` emits, and emits the list of their forms, oldest item first.
///
/// An item is in the list from its first form until it ends. The list is emitted at the start, and
/// then at most once an instant, with each item's latest form. An instant costs only as much as
/// the items that await it. It never ends.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use meanwhile_core::{Driver, Source, always, dyn_list, sleep};
///
/// let (message, second) = (Source::new(), Duration::from_secs(1));
/// let toasts = message.occurrences().map(move |text| always(text).until(sleep(3 * second)));
///
/// let mut driver = Driver::new(dyn_list(toasts).map(|list| list.to_vec()));
/// driver.fire(&message, "saved").advance(second).fire(&message, "sent").advance(2 * second);
/// assert_eq!(driver.emissions(), [vec![], vec!["saved"], vec!["saved", "sent"], vec!["sent"]]);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn dyn_list<S>(items: impl IntoSig<Form = S>) -> Sig<List<S::Form>>
where
    S: IntoSig<Form: Clone> + 'static,
{
    let (mut newcomers, mut items) = (items.into_sig(), Items::new());
    Sig::from_fn(move |cx| {
        items.run_marked(cx);
        while let Progress::Emit(item) = newcomers.progress(cx) {
            items.push(item.into_sig());
        }
        items.publish()
    })
}
