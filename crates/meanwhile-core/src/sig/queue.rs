//! Keeping a signal's emissions for a consumer that is busy.

use std::cell::{Cell, RefCell};
use std::future::poll_fn;
use std::pin::pin;
use std::task::Poll;

use super::{Progress, Sig};
use crate::Lagged;
use crate::collections::Backlog;
use crate::kernel::Scope;

impl<A, R> Sig<A, R> {
    /// Awaits `handle` for each emission in turn, and meanwhile runs the signal on and queues up to
    /// `capacity` more. Gives the signal's result when all have been handled.
    ///
    /// Emissions that find the queue full are counted, and reported in their place as [`Lagged`].
    /// A loop over `next()` freezes the signal while it is busy instead, and so misses events without
    /// a word. For one source, see also [`subscribe`](crate::Source::subscribe), which holds a stream back.
    ///
    /// ```
    /// # use std::time::Duration;
    /// # use meanwhile_core::{Driver, Sig, Source, sleep};
    /// let (order, minute) = (Source::new(), Duration::from_secs(60));
    /// let orders = order.occurrences();
    /// let mut driver = Driver::new(Sig::new(async move |out| {
    ///     let cook = async |order| {
    ///         sleep(minute).await;
    ///         out.emit(order).await;
    ///     };
    ///     orders.for_each_queued(8, cook).await
    /// }));
    /// driver.fire(&order, "soup").fire(&order, "pie").advance(2 * minute);
    /// assert_eq!(driver.emissions(), [Ok("soup"), Ok("pie")]);
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it drops what is queued. Freezing it keeps that, and freezes the signal and the
    /// handler.
    ///
    /// # Panics
    ///
    /// If `capacity` is 0.
    #[doc(alias("buffer", "mailbox"))]
    #[track_caller]
    pub fn for_each_queued(
        mut self,
        capacity: usize,
        mut handle: impl AsyncFnMut(Result<A, Lagged>),
    ) -> impl Future<Output = R> {
        assert!(capacity > 0, "a queue needs room for at least one emission");
        async move {
            let (queue, is_idle) = (RefCell::new(Backlog::new(capacity)), Cell::new(false));
            let take = || {
                let oldest = queue.borrow_mut().pop();
                is_idle.set(oldest.is_none());
                oldest.map_or(Poll::Pending, |oldest| Poll::Ready(oldest.map_err(Lagged::by)))
            };
            let mut scope = Scope::default();
            let mut handling = pin!(async {
                loop {
                    handle(poll_fn(|_| take()).await).await;
                }
            });
            poll_fn(|cx| {
                loop {
                    _ = scope.enter(cx, |cx| handling.as_mut().poll(cx));
                    match self.progress(cx) {
                        Progress::Emit(form) => {
                            let _missed = queue.borrow_mut().push(form);
                            if is_idle.get() {
                                scope.keep_marked();
                            }
                        }
                        Progress::Done if is_idle.get() => return Poll::Ready(()),
                        Progress::Done | Progress::Waiting => return Poll::Pending,
                    }
                }
            })
            .await;
            self.into_done().expect("the signal has ended")
        }
    }
}
