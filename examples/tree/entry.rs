//! What the explorer shows, whatever it was read from.

use std::io::{self, Write};

/// More children than this are shown in groups, so that unfolding is always quick and legible.
const MOST_CHILDREN: usize = 20;
const LONGEST_LABEL: usize = 60;

pub(crate) struct Entry {
    pub(crate) label: String,
    pub(crate) inside: Inside,
}

pub(crate) enum Inside {
    Nothing,
    /// The label says what went wrong.
    Fault,
    Children(Reader),
}

/// Gives an entry's children.
pub(crate) struct Reader(Box<dyn FnOnce() -> Result<Vec<Entry>, String> + Send>);

impl Entry {
    pub(crate) fn leaf(label: &str) -> Self {
        Self { label: shorten(label, LONGEST_LABEL), inside: Inside::Nothing }
    }

    pub(crate) fn fault(message: String) -> Self {
        Self { label: message, inside: Inside::Fault }
    }

    pub(crate) fn parent(
        label: &str,
        read: impl FnOnce() -> Result<Vec<Self>, String> + Send + 'static,
    ) -> Self {
        Self { inside: Inside::Children(Reader(Box::new(read))), ..Self::leaf(label) }
    }

    /// Writes everything under it as an indented list, and gives the number of faults.
    pub(crate) fn print(self, out: &mut impl Write) -> io::Result<usize> {
        let (mut waiting, mut faults) = (vec![(0, self)], 0);
        while let Some((depth, Self { label, inside })) = waiting.pop() {
            writeln!(out, "{}{label}", "  ".repeat(depth))?;
            match inside {
                Inside::Nothing => {}
                Inside::Fault => faults += 1,
                Inside::Children(reader) => {
                    waiting.extend(reader.read().into_iter().rev().map(|child| (depth + 1, child)));
                }
            }
        }
        Ok(faults)
    }
}

impl Reader {
    /// There is always a child, if only to say why there are no others.
    fn read(self) -> Vec<Entry> {
        match self.0() {
            Ok(children) if children.is_empty() => vec![Entry::leaf("(empty)")],
            Ok(children) => children,
            Err(message) => vec![Entry::fault(message)],
        }
    }

    /// Reads on one of tokio's blocking threads, while the window goes on.
    pub(crate) async fn load(self) -> Vec<Entry> {
        let children = tokio::task::spawn_blocking(|| grouped(self.read())).await;
        children.unwrap_or_else(|cause| vec![Entry::fault(cause.to_string())])
    }
}

fn grouped(entries: Vec<Entry>) -> Vec<Entry> {
    if entries.len() <= MOST_CHILDREN {
        return entries;
    }
    let size = MOST_CHILDREN.pow((entries.len() - 1).ilog(MOST_CHILDREN));
    let mut entries = entries.into_iter();
    let groups = std::iter::from_fn(|| {
        let group: Vec<_> = entries.by_ref().take(size).collect();
        let [first, last] = [group.first()?, group.last()?].map(|end| shorten(&end.label, 20));
        Some(Entry::parent(&format!("{first} to {last}"), || Ok(group)))
    });
    groups.collect()
}

/// One line of at most `longest` characters.
pub(crate) fn shorten(text: &str, longest: usize) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { '·' } else { letter });
    let mut line: String = letters.by_ref().take(longest).collect();
    if letters.next().is_some() {
        line.pop();
        line.push('…');
    }
    line
}
