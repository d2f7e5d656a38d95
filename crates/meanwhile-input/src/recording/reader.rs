//! Lines as a header and entries, in order of time.

use std::io::Read;
use std::time::Duration;

use serde_json::Value;

use super::RecordingError;
use super::fields::Fields;
use super::format::{Entry, HEADER_HINT, Header, What};
use super::lines::{Fault, LONGEST_LINE, Lines};
use crate::router::Reply;

pub(super) struct Reader {
    name: String,
    lines: Lines,
    peeked: Option<Option<Result<Entry, RecordingError>>>,
    time: Duration,
    last_whole_line: u64,
    ending: Ending,
}

/// How the recording ends, if nothing follows what has been read.
#[derive(PartialEq)]
enum Ending {
    Stated,
    Unstated,
    MidLine,
}

impl Reader {
    pub(super) fn new(
        name: String,
        stream: Box<dyn Read>,
    ) -> Result<(Self, Header), RecordingError> {
        let lines = match Lines::new(stream) {
            Ok(lines) => lines,
            Err(cause) => return Err(RecordingError::Read { name, cause }),
        };
        let (time, ending) = (Duration::ZERO, Ending::Unstated);
        let mut reader = Self { name, lines, peeked: None, time, last_whole_line: 0, ending };
        let header = match reader.value()? {
            Some(value) => Fields::of(&value).and_then(Header::decode),
            None => Err(format!("there is no whole line: {HEADER_HINT}")),
        };
        let header = header.map_err(|problem| reader.blame(problem))?;
        Ok((reader, header))
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn next(&mut self) -> Option<Result<Entry, RecordingError>> {
        self.peeked.take().unwrap_or_else(|| self.entry().transpose())
    }

    /// Takes the next entry only if it is a paste at `time`.
    pub(super) fn next_paste_at(&mut self, time: Duration) -> Option<Reply> {
        match self.next() {
            Some(Ok(Entry { time: at, what: What::Paste(reply) })) if at == time => Some(reply),
            other => {
                self.peeked = Some(other);
                None
            }
        }
    }

    pub(super) fn cut_off_after(&self, should_state_its_end: bool) -> Option<u64> {
        let is_cut_off = self.ending == Ending::MidLine
            || self.ending == Ending::Unstated && should_state_its_end;
        is_cut_off.then_some(self.last_whole_line)
    }

    fn entry(&mut self) -> Result<Option<Entry>, RecordingError> {
        let Some(value) = self.value()? else { return Ok(None) };
        let entry = Fields::of(&value).and_then(Entry::decode).map_err(|it| self.blame(it))?;
        if entry.time < self.time {
            let [before, after] = [self.time, entry.time].map(|time| time.as_secs_f64());
            return Err(self.blame(format!(
                "time runs backwards, from {before} to {after}: give each line's time in seconds \
                 since the start, in order"
            )));
        }
        self.time = entry.time;
        self.ending = if entry.what == What::End { Ending::Stated } else { Ending::Unstated };
        Ok(Some(entry))
    }

    fn value(&mut self) -> Result<Option<Value>, RecordingError> {
        let line = self.lines.next().map_err(|fault| match fault {
            Fault::Io(cause) => RecordingError::Read { name: self.name.clone(), cause },
            Fault::TooLong => self.blame(format!(
                "the line is longer than {} MiB: put each event on a line of its own",
                LONGEST_LINE >> 20
            )),
            Fault::Encoding => {
                self.blame("the text is neither UTF-8 nor UTF-16: save the file as UTF-8".into())
            }
        });
        let Some(line) = line? else { return Ok(None) };
        match serde_json::from_str(&line.text) {
            Ok(value) => {
                self.last_whole_line = self.lines.number;
                Ok(Some(value))
            }
            Err(error) if error.is_eof() && !line.is_closed => {
                self.ending = Ending::MidLine;
                Ok(None)
            }
            Err(error) => {
                let cause = error.to_string().replace("line 1 column", "column");
                Err(self.blame(format!(
                    "this is not JSON ({cause}): write one whole object on each line"
                )))
            }
        }
    }

    fn blame(&self, problem: String) -> RecordingError {
        RecordingError::Line { name: self.name.clone(), line: self.lines.number, problem }
    }
}
