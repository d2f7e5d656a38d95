//! The stops of a paused program's past, and the copy that is at one of them.

use std::rc::Rc;

use meanwhile_core::{ForkError, Moment};
use meanwhile_picture::Picture;

use super::Subject;
use crate::TextInput;
use crate::accessibility::Describe;
use crate::surroundings::surrounding;
use crate::window::{Outlet, Window};

const NO_PAST: &str = "This program cannot be rewound, since the window was given a signal. Give \
                       it a function that makes the signal, and wrap any I/O in `recorded`.";

pub(super) struct Timeline {
    /// The stops before the present, which is the last.
    past: Vec<Moment>,
    present: Stop,
    /// The stop that is shown and its number, unless that is the present.
    visited: Option<(usize, Stop)>,
    /// The stop to show next.
    pub(super) wanted: usize,
    /// Why some or all of the past cannot be reached.
    pub(super) obstacle: Option<String>,
    outlet: Rc<Outlet>,
}

/// A program, with what it had told its window's host. Each replay tells the host anew.
struct Stop {
    subject: Subject,
    text_input: Option<TextInput>,
    describe: Option<Describe>,
}

impl Stop {
    fn take(subject: Subject, outlet: &Outlet) -> Self {
        Self { subject, text_input: outlet.text_input.take(), describe: outlet.describe.take() }
    }
}

impl Timeline {
    pub(super) fn new(present: Subject) -> Self {
        let Window { outlet, .. } = surrounding();
        let (present, past) = (Stop::take(present, &outlet), Vec::new());
        let mut timeline = Self { past, present, visited: None, wanted: 0, obstacle: None, outlet };
        let Some(forkable) = timeline.present.subject.forkable.clone() else {
            return Self { obstacle: Some(NO_PAST.into()), ..timeline };
        };
        // The first moment is before the start, and has no picture.
        timeline.past = forkable.moments().split_off(1);
        match timeline.copy_at(forkable.moment()) {
            Ok(_) => _ = timeline.past.pop(),
            Err(error) => timeline.obstacle = Some(explain(&error)),
        }
        Self { wanted: timeline.last(), ..timeline }
    }

    pub(super) fn last(&self) -> usize {
        self.past.len()
    }

    pub(super) fn is_behind(&self) -> bool {
        self.wanted != self.shown().0
    }

    /// Shows the wanted stop. If that cannot be reached, the one that is shown is wanted again.
    pub(super) fn seek(&mut self) {
        if !self.is_behind() {
            return;
        }
        match self.past.get(self.wanted).map(|&moment| self.copy_at(moment)).transpose() {
            Ok(copy) => self.visited = copy.map(|stop| (self.wanted, stop)),
            Err(error) => (self.wanted, self.obstacle) = (self.shown().0, Some(explain(&error))),
        }
    }

    pub(super) fn picture(&self) -> Picture {
        self.shown().1.subject.picture()
    }

    /// Where the wanted stop is, in words.
    pub(super) fn caption(&self) -> String {
        let Some(forkable) = &self.present.subject.forkable else { return "Paused".into() };
        let now = forkable.moment();
        let [time, end] = [self.past.get(self.wanted).unwrap_or(&now), &now]
            .map(|moment| moment.time().as_secs_f64());
        let (stop, stops) = (self.wanted + 1, self.last() + 1);
        format!("Paused at {time:.3} s of {end:.3} s, instant {stop} of {stops}")
    }

    /// The program at the stop that is shown.
    pub(super) fn into_subject(self) -> Subject {
        let stop = self.visited.map_or(self.present, |(_, stop)| stop);
        self.outlet.text_input.set(stop.text_input);
        self.outlet.describe.replace(stop.describe);
        stop.subject
    }

    fn shown(&self) -> (usize, &Stop) {
        self.visited.as_ref().map_or((self.last(), &self.present), |(at, stop)| (*at, stop))
    }

    fn copy_at(&self, moment: Moment) -> Result<Stop, ForkError> {
        let forkable = self.present.subject.forkable.as_ref().ok_or(ForkError::UnknownMoment)?;
        let copy = forkable.rewind(moment).map(Subject::reading);
        // Taken also after a failure, so that nothing is left for the next copy.
        let (text_input, describe) = (self.outlet.text_input.take(), self.outlet.describe.take());
        Ok(Stop { subject: copy?, text_input, describe })
    }
}

fn explain(error: &ForkError) -> String {
    format!("Not all of this program can be rewound: {error}.")
}
