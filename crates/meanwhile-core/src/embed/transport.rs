//! The reading and the writing half of a connection.

use std::cell::RefCell;
use std::pin::Pin;
use std::rc::Rc;
use std::sync::Arc;
use std::task::{Context, Poll, Wake, Waker, ready};
use std::time::Duration;

use futures_core::Stream;
use futures_sink::Sink;
use tokio::time::{Sleep, sleep};

/// The stream or the sink, which can be one thing. Neither is used while the other is.
pub(super) struct Half<T>(Rc<RefCell<Pin<Box<T>>>>);

impl<T> Half<T> {
    pub(super) fn new(half: T) -> Self {
        Self(Rc::new(RefCell::new(Box::pin(half))))
    }

    /// The other half of one that is both.
    pub(super) fn other(&self) -> Self {
        Self(self.0.clone())
    }

    fn with<U>(&self, action: impl FnOnce(Pin<&mut T>) -> U) -> U {
        action(self.0.borrow_mut().as_mut())
    }
}

/// What the rest of a connection needs to know of its reading.
pub(super) struct Reading<E> {
    pub(super) error: RefCell<Option<E>>,
    waker: RefCell<Waker>,
}

/// The messages of a stream, which end at its first error.
pub(super) struct Reader<T, E> {
    stream: Half<T>,
    pub(super) reading: Rc<Reading<E>>,
}

impl<T, E> Reader<T, E> {
    pub(super) fn new(stream: Half<T>) -> Self {
        let reading = Reading { error: None.into(), waker: Waker::noop().clone().into() };
        Self { stream, reading: Rc::new(reading) }
    }
}

impl<T: Stream<Item = Result<I, E>>, I, E> Stream for Reader<T, E> {
    type Item = I;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<I>> {
        self.reading.waker.borrow_mut().clone_from(cx.waker());
        let keep = |error| self.reading.error.replace(Some(error));
        self.stream.with(|stream| stream.poll_next(cx)).map(|item| item?.map_err(keep).ok())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.stream.with(|stream| stream.size_hint())
    }
}

pub(super) enum WriteError<E> {
    /// The sink refused one message, as one that cannot be encoded. Those before it may still go.
    Refused(E),
    Broken(E),
    TimedOut,
}

pub(super) struct Writer<W, Read> {
    sink: Half<W>,
    reading: Rc<Reading<Read>>,
    is_flushed: bool,
    timeout: Option<Duration>,
    /// It runs while the sink holds the program up.
    stall: Option<Pin<Box<Sleep>>>,
    /// What the sink was last polled with, and the same as a waker.
    both: Option<(Arc<Both>, Waker)>,
}

impl<W, Read> Writer<W, Read> {
    pub(super) fn new(
        sink: Half<W>,
        reading: Rc<Reading<Read>>,
        timeout: Option<Duration>,
    ) -> Self {
        Self { sink, reading, is_flushed: true, timeout, stall: None, both: None }
    }

    /// Takes the message, if there is one, when the sink has room for it.
    pub(super) fn poll_send<A>(
        &mut self,
        message: &mut Option<A>,
        cx: &mut Context<'_>,
    ) -> Poll<Result<(), WriteError<W::Error>>>
    where
        W: Sink<A>,
    {
        if message.is_some() {
            ready!(self.poll_in_time(W::poll_ready, cx))?;
            self.is_flushed = false;
        }
        let send = |message| self.sink.with(|sink| sink.start_send(message));
        Poll::Ready(message.take().map_or(Ok(()), send).map_err(WriteError::Refused))
    }

    /// Has what was sent flushed, without waiting for that.
    pub(super) fn flush<A>(&mut self, cx: &mut Context<'_>) -> Result<(), WriteError<W::Error>>
    where
        W: Sink<A>,
    {
        if !self.is_flushed {
            self.is_flushed = self.poll(W::poll_flush, cx).map_err(WriteError::Broken)?.is_ready();
        }
        Ok(())
    }

    pub(super) fn poll_close<A>(
        &mut self,
        cx: &mut Context<'_>,
    ) -> Poll<Result<(), WriteError<W::Error>>>
    where
        W: Sink<A>,
    {
        self.poll_in_time(W::poll_close, cx)
    }

    fn poll_in_time<E>(
        &mut self,
        poll: impl Fn(Pin<&mut W>, &mut Context<'_>) -> Poll<Result<(), E>>,
        cx: &mut Context<'_>,
    ) -> Poll<Result<(), WriteError<E>>> {
        if let Poll::Ready(outcome) = self.poll(poll, cx) {
            self.stall = None;
            return Poll::Ready(outcome.map_err(WriteError::Broken));
        }
        let Some(timeout) = self.timeout else { return Poll::Pending };
        let stall = self.stall.get_or_insert_with(|| Box::pin(sleep(timeout)));
        stall.as_mut().poll(cx).map(|()| Err(WriteError::TimedOut))
    }

    /// A transport may keep one waker for both directions, and the reader has another than the task.
    /// So the sink is given one that wakes both. It is the same each time, since a sink may wake a
    /// waker that it replaces.
    fn poll<U>(
        &mut self,
        poll: impl Fn(Pin<&mut W>, &mut Context<'_>) -> Poll<U>,
        cx: &mut Context<'_>,
    ) -> Poll<U> {
        let (reader, task) = (self.reading.waker.borrow(), cx.waker());
        self.both.take_if(|(both, _)| !(both.0[0].will_wake(&reader) && both.0[1].will_wake(task)));
        let (_, waker) = self.both.get_or_insert_with(|| {
            let both = Arc::new(Both([reader.clone(), task.clone()]));
            (both.clone(), both.into())
        });
        drop(reader);
        self.sink.with(|sink| poll(sink, &mut Context::from_waker(waker)))
    }
}

struct Both([Waker; 2]);

impl Wake for Both {
    fn wake(self: Arc<Self>) {
        self.0.iter().for_each(Waker::wake_by_ref);
    }
}
