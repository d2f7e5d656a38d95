//! The loop that moves messages between a program and its transport.

use std::future::poll_fn;
use std::pin::Pin;
use std::task::{Context, Poll, ready};

use futures_core::Stream;
use futures_sink::Sink;

use super::transport::{Half, Reader, WriteError, Writer};
use super::{ConnectionError, Embedded, StartOptions, Stopped};
use crate::supervise::catch;
use crate::{Interpreter, IntoSig, Panicked, Source};

pub(super) async fn serve<T, W, I, Read, S>(
    (stream, sink): (Half<T>, Half<W>),
    options: StartOptions,
    make: impl FnOnce(Source<I>) -> S,
) -> Result<S::Output, ConnectionError<Read, W::Error>>
where
    T: Stream<Item = Result<I, Read>> + 'static,
    W: Sink<S::Form>,
    I: Clone + 'static,
    Read: 'static,
    S: IntoSig,
{
    let reader = Reader::new(stream);
    let reading = reader.reading.clone();
    let mut writer = Writer::new(sink, reading.clone(), options.write_timeout);
    let input = Source::from_stream(reader);
    let is_cut_off = || reading.error.borrow().is_some() && !input.was_end_awaited();
    let ran = match catch(|| Interpreter::new(make(input.clone())).with_limits(options.limits)) {
        Ok(interpreter) => {
            let mut running = Running { program: interpreter.into(), unsent: None, panicked: None };
            poll_fn(|cx| running.poll(&mut writer, is_cut_off, cx)).await
        }
        Err(panicked) => Ok(Err(Stopped::Panicked(panicked.message))),
    };
    let closed = match ran {
        Ok(_) | Err(WriteError::Refused(_)) => poll_fn(|cx| writer.poll_close(cx)).await,
        Err(_) => Ok(()),
    };
    match (reading.error.take(), ran, closed) {
        (Some(error), ..) => Err(ConnectionError::Read(error)),
        (_, Ok(Ok(result)), Ok(())) => Ok(result),
        (_, Ok(Err(stopped)), _) => Err(stopped.into()),
        (_, Err(error), _) | (_, _, Err(error)) => Err(match error {
            WriteError::Refused(cause) | WriteError::Broken(cause) => ConnectionError::Write(cause),
            WriteError::TimedOut => ConnectionError::WriteTimedOut,
        }),
    }
}

type Outcome<R> = Result<R, Stopped>;

struct Running<A: 'static, R: 'static> {
    program: Embedded<A, R>,
    /// An emission that the sink has no room for yet.
    unsent: Option<A>,
    panicked: Option<Panicked>,
}

impl<A, R> Running<A, R> {
    /// Runs the program until it is over, or has dealt with the instant in which it was cut off, and
    /// the sink has all its emissions.
    fn poll<W: Sink<A>, Read>(
        &mut self,
        writer: &mut Writer<W, Read>,
        is_cut_off: impl Fn() -> bool,
        cx: &mut Context<'_>,
    ) -> Poll<Result<Outcome<R>, WriteError<W::Error>>> {
        // A program that is never idle would otherwise leave none of tokio's budget for this.
        writer.flush(cx)?;
        let mut is_idle = false;
        loop {
            ready!(writer.poll_send(&mut self.unsent, cx))?;
            if is_cut_off() && self.program.is_settled() {
                return Poll::Ready(Ok(Err(Stopped::Cancelled)));
            }
            if is_idle {
                writer.flush(cx)?;
                return Poll::Pending;
            }
            match catch(|| Pin::new(&mut self.program).poll_next(cx)) {
                Ok(Poll::Ready(Some(Ok(form)))) => self.unsent = Some(form),
                Ok(Poll::Ready(_)) => return Poll::Ready(Ok(self.outcome())),
                Ok(Poll::Pending) => is_idle = true,
                Err(panicked) => {
                    self.panicked = Some(panicked);
                    // If the panic was the program's own, it has gone, and left what it had emitted.
                    if !self.program.is_done() {
                        return Poll::Ready(Ok(self.outcome()));
                    }
                }
            }
        }
    }

    fn outcome(&mut self) -> Outcome<R> {
        match self.panicked.take() {
            Some(panicked) => Err(Stopped::Panicked(panicked.message)),
            None => self.program.outcome().map_err(Stopped::Failed),
        }
    }
}
