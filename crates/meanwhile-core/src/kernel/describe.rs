//! What a program is waiting for, as a tree for people to read.

use std::fmt::Write;
use std::time::Duration;

use super::node::{Flags, Kind, NodeId};
use super::{Arena, stack};

/// Levels below this are left out, so that the text stays in proportion to the program.
const DEEPEST: usize = 64;

/// One line, and those indented under it.
#[derive(PartialEq)]
struct Outline(String, Vec<Self>);

impl Arena {
    pub(super) fn describe(&self, root: NodeId) -> String {
        let mut text = String::new();
        Outline("program".into(), self.waits_in(root, 0)).write(&mut text, "", 1);
        for root in self.share_roots(self[root].home.program) {
            let name = self[root]
                .home
                .share
                .map(|id| format!("signal shared at {}", self.share_origin(id)));
            Outline(name.unwrap_or_default(), self.waits_in(root, 0)).write(&mut text, "", 1);
        }
        text
    }

    /// Oldest first.
    fn waits_in(&self, id: NodeId, depth: usize) -> Vec<Outline> {
        let outline = |child| stack::with_room(|| self.outline(child, depth + 1));
        let mut waits: Vec<_> = self.children(id).filter_map(outline).collect();
        waits.reverse();
        if self.awaits_foreign_future(id) {
            waits.push(Outline("a foreign future".into(), Vec::new()));
        }
        waits
    }

    fn outline(&self, id: NodeId, depth: usize) -> Option<Outline> {
        let node = &self[id];
        let leaf = |text: String| Some(Outline(text, Vec::new()));
        let branch = |text: String| Some(Outline(text, self.waits_in(id, depth)));
        match node.kind {
            _ if depth > DEEPEST => leaf("…".into()),
            Kind::Ear => leaf(format!("subscription to {}", self.hub_name(node.hub()))),
            Kind::Listener | Kind::Timer | Kind::Frame if node.is(Flags::MARKED) => None,
            Kind::Thaw => None,
            Kind::Listener => leaf(self.hub_name(node.hub())),
            Kind::Reader => leaf(self.hub_name(node.hub())),
            Kind::Frame => leaf("the next frame".into()),
            Kind::Timer => {
                let left = Duration::from_nanos(node.stamp.saturating_sub(self.time(node.home)));
                leaf(format!("a timer with {left:?} left"))
            }
            Kind::Group => branch(format!("a collection of {}", self.children(id).count())),
            Kind::Warp => branch(format!("at speed {}", self.speed_of(id))),
            Kind::Scope | Kind::Root | Kind::Shelf | Kind::Hub => {
                let mut waits = self.waits_in(id, depth);
                if waits.len() > 1 {
                    Some(Outline("in parallel".into(), waits))
                } else {
                    waits.pop()
                }
            }
        }
    }

    fn hub_name(&self, hub: NodeId) -> String {
        match self[hub].home.share {
            Some(id) => format!("signal shared at {}", self.share_origin(id)),
            None => {
                let (kind, name) = self.names[self[hub].link as usize];
                format!("{kind} {}", without_paths(name))
            }
        }
    }
}

/// `alloc::vec::Vec<my::Key>` becomes `Vec<Key>`.
fn without_paths(name: &str) -> String {
    let is_path = |letter: char| letter.is_alphanumeric() || letter == '_' || letter == ':';
    let words = name.split_inclusive(|letter| !is_path(letter));
    words.filter_map(|word| word.rsplit("::").next()).collect()
}

impl Outline {
    fn write(&self, text: &mut String, indent: &str, count: usize) {
        let times = if count > 1 { format!("{count} × ") } else { String::new() };
        writeln!(text, "{times}{}", self.0).expect("a string takes any text");
        let mut runs = self.1.chunk_by(|a, b| a == b).peekable();
        while let Some(run) = runs.next() {
            let (branch, trunk) =
                if runs.peek().is_some() { ("├─ ", "│  ") } else { ("└─ ", "   ") };
            *text += indent;
            *text += branch;
            run[0].write(text, &format!("{indent}{trunk}"), run.len());
        }
    }
}
