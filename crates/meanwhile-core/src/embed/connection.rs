//! The loop that moves messages between a program and its transport.

use std::cell::RefCell;
use std::future::poll_fn;
use std::pin::Pin;
use std::rc::Rc;
use std::task::{Context, Poll, ready};

use futures_core::Stream;
use futures_sink::Sink;

use super::{ConnectionError, Embedded, Stopped, stream};
use crate::supervise::catch;
use crate::{IntoSig, Panicked, Source};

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

/// The messages of a stream, which end at its first error.
struct Messages<T, E> {
    stream: Half<T>,
    error: Rc<RefCell<Option<E>>>,
}

impl<T: Stream<Item = Result<I, E>>, I, E> Stream for Messages<T, E> {
    type Item = I;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<I>> {
        let keep = |error| self.error.replace(Some(error));
        self.stream.with(|stream| stream.poll_next(cx)).map(|item| item?.map_err(keep).ok())
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.stream.with(|stream| stream.size_hint())
    }
}

pub(super) async fn serve<T, W, I, Read, S>(
    messages: Half<T>,
    sink: Half<W>,
    make: impl FnOnce(Source<I>) -> S,
) -> Result<S::Output, ConnectionError<Read, W::Error>>
where
    T: Stream<Item = Result<I, Read>> + 'static,
    W: Sink<S::Form>,
    I: Clone + 'static,
    Read: 'static,
    S: IntoSig,
{
    let read_error = Rc::new(RefCell::new(None));
    let (sink, ran) = {
        let input = Source::from_stream(Messages { stream: messages, error: read_error.clone() });
        let program = stream(make(input.clone()));
        let mut connection =
            Connection { program, sink, unsent: None, is_flushed: true, panicked: None };
        let is_cut_off = || read_error.borrow().is_some() && !input.was_end_awaited();
        let ran = poll_fn(|cx| connection.poll_run(cx, is_cut_off)).await;
        (connection.sink, ran)
    };
    let outcome = match ran {
        Ok(outcome) => {
            let closed = poll_fn(|cx| sink.with(|sink| sink.poll_close(cx))).await;
            let closed = closed.map_err(ConnectionError::Write);
            outcome.map_err(ConnectionError::from).and_then(|result| closed.map(|()| result))
        }
        Err(error) => Err(ConnectionError::Write(error)),
    };
    read_error.take().map(ConnectionError::Read).map_or(outcome, Err)
}

struct Connection<W, A: 'static, R: 'static> {
    program: Embedded<A, R>,
    sink: Half<W>,
    /// An emission that the sink has no room for yet.
    unsent: Option<A>,
    is_flushed: bool,
    panicked: Option<Panicked>,
}

impl<W: Sink<A>, A, R> Connection<W, A, R> {
    /// Runs the program until it is over, or has dealt with the instant in which it was cut off, and
    /// the sink has all its emissions.
    fn poll_run(
        &mut self,
        cx: &mut Context<'_>,
        is_cut_off: impl Fn() -> bool,
    ) -> Poll<Result<Result<R, Stopped>, W::Error>> {
        // A program that is never idle would otherwise leave none of tokio's budget for this.
        self.flush(cx)?;
        let mut is_idle = false;
        loop {
            if self.unsent.is_some() {
                ready!(self.sink.with(|sink| sink.poll_ready(cx)))?;
            }
            if let Some(form) = self.unsent.take() {
                self.sink.with(|sink| sink.start_send(form))?;
                self.is_flushed = false;
            }
            if is_cut_off() && self.program.is_settled() {
                return Poll::Ready(Ok(Err(Stopped::Cancelled)));
            }
            if is_idle {
                self.flush(cx)?;
                return Poll::Pending;
            }
            match catch(|| Pin::new(&mut self.program).poll_next(cx)) {
                Ok(Poll::Ready(Some(Ok(form)))) => self.unsent = Some(form),
                Ok(Poll::Ready(_)) => return Poll::Ready(Ok(self.outcome())),
                Ok(Poll::Pending) => is_idle = true,
                // The program has gone, but what it emitted is still to be taken.
                Err(panicked) if self.program.is_done() => self.panicked = Some(panicked),
                Err(panicked) => return Poll::Ready(Ok(Err(panicked.into()))),
            }
        }
    }

    fn outcome(&mut self) -> Result<R, Stopped> {
        match self.panicked.take() {
            Some(panicked) => Err(panicked.into()),
            None => self.program.outcome().map_err(Stopped::Failed),
        }
    }

    /// Has what was sent flushed, without waiting for that.
    fn flush(&mut self, cx: &mut Context<'_>) -> Result<(), W::Error> {
        if !self.is_flushed {
            self.is_flushed = self.sink.with(|sink| sink.poll_flush(cx))?.is_ready();
        }
        Ok(())
    }
}
