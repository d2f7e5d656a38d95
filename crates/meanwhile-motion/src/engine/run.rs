//! A compiled behaviour, with a state of its own.

use std::rc::Rc;
use std::task::Context;

use super::{Body, Builder, Feed, Interval, Node, Pace, Pass, Tape};

pub(crate) struct Run<T> {
    tape: Tape,
    node: Rc<dyn Node<T>>,
    feeds: Vec<Rc<dyn Feed>>,
}

impl<T: 'static> Run<T> {
    pub(crate) fn new(body: &Body<T>, pace: Pace) -> Self {
        let mut builder = Builder::new(pace);
        let node = body.compile(&mut builder);
        Self { tape: builder.tape, node, feeds: builder.feeds }
    }

    pub(crate) fn sample(&mut self, time: f64, pass: &mut Pass) -> T {
        self.tape.sample(time, pass);
        self.node.sample(&self.tape.registers.low, pass)
    }

    /// As [`Node::enclose`].
    pub(crate) fn enclose(
        &mut self,
        span: Interval,
        pass: &mut Pass,
        found: &mut Vec<Interval>,
    ) -> bool {
        self.tape.enclose(span, pass);
        self.node.enclose(&self.tape.registers, pass, found)
    }

    pub(crate) fn gather(&self, cx: &mut Context<'_>) -> bool {
        self.feeds.iter().fold(false, |any, feed| feed.gather(cx) | any)
    }

    pub(crate) fn apply(&self) {
        self.feeds.iter().for_each(|feed| feed.apply());
    }
}
