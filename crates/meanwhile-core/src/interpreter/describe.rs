//! Looking through a program: what it waits for, as a tree for people to read and as lists.

use std::any::Any;
use std::fmt::Write;
use std::rc::Rc;
use std::time::Duration;

use crate::kernel::{Awaited, Node, Root};
use crate::{SourceId, stack};

/// Levels below this are left out, so that the text stays in proportion to the program.
const DEEPEST: usize = 64;

/// One line, and those indented under it.
#[derive(PartialEq)]
struct Outline(String, Vec<Self>);

impl Root {
    pub(super) fn describe(&self) -> String {
        let (mut text, mut tops) = (String::new(), Vec::new());
        Outline("program".into(), self.node.waits(0)).write(&mut text, "", 1);
        self.visit_shared_signals(&mut |top| tops.push(top.clone()));
        tops.sort_by_key(|top| top.age());
        for top in tops {
            let name = top.owner().map(|owner| owner.describe()).unwrap_or_default();
            Outline(name, top.waits(0)).write(&mut text, "", 1);
        }
        let queued = self.scopes_with_wakers().filter(|scope| scope.is_frozen_in_a_queue()).count();
        if queued > 0 {
            let line =
                "frozen, and still queued for a foreign future: drop it to give up its place";
            Outline(line.into(), Vec::new()).write(&mut text, "", queued);
        }
        text
    }

    pub(super) fn awaits_foreign_future(&self) -> bool {
        self.scopes_with_wakers().any(|scope| !scope.is_frozen() && scope.awaits_foreign_future())
    }

    /// The sources that the program awaits, once each.
    pub(super) fn awaited_sources(&self) -> Vec<SourceId> {
        let mut sources = Vec::new();
        let mut collect = |top: &Rc<Node>| {
            let hears = |node: &Rc<Node>| node.runs_in(|program| program.hears(&self.program));
            for node in top.subtree().filter(|node| hears(node) && !node.is_satisfied()) {
                if let Awaited::Target(target) = node.awaited() {
                    sources.extend(target.source());
                }
            }
        };
        collect(&self.node);
        self.visit_shared_signals(&mut collect);
        sources.sort_unstable();
        sources.dedup();
        sources
    }

    fn scopes_with_wakers(&self) -> impl Iterator<Item = Rc<Node>> {
        let mut tasks = self.program.wake_ups.all_tasks();
        tasks
            .extend(self.program.included.borrow().values().flat_map(|it| it.wake_ups.all_tasks()));
        tasks.into_iter().filter_map(|task| (task as Rc<dyn Any>).downcast().ok())
    }
}

impl Node {
    /// A lock or a channel that has it in its queue will hand it a turn that it never takes.
    fn is_frozen_in_a_queue(&self) -> bool {
        self.is_frozen() && (self.is_woken() || self.awaits_foreign_future())
    }

    /// Its own wait, and then its children from the oldest.
    fn waits(&self, depth: usize) -> Vec<Outline> {
        let outline = |child: Rc<Self>| stack::with_room(|| child.outline(depth + 1));
        let mut waits: Vec<_> = self.children().filter_map(outline).collect();
        waits.extend(self.wait_name().map(|name| Outline(name, Vec::new())));
        waits.reverse();
        if self.awaits_foreign_future() {
            waits.push(Outline("a foreign future".into(), Vec::new()));
        }
        waits
    }

    fn outline(&self, depth: usize) -> Option<Outline> {
        if depth > DEEPEST {
            return Some(Outline("…".into(), Vec::new()));
        }
        let mut waits = self.waits(depth);
        match self.awaited() {
            Awaited::Target(target) if target.inner_clock().is_some() => {
                Some(Outline(waits.remove(0).0, waits))
            }
            _ if self.is_group() => {
                Some(Outline(format!("a collection of {}", self.children().count()), waits))
            }
            _ if waits.len() > 1 => Some(Outline("in parallel".into(), waits)),
            _ => waits.pop(),
        }
    }

    fn wait_name(&self) -> Option<String> {
        match self.awaited() {
            _ if self.is_satisfied() => None,
            Awaited::Target(target) => target.describe(),
            Awaited::Timer { deadline } => {
                let left = Duration::from_nanos(deadline.saturating_sub(self.now()));
                Some(format!("a timer with {left:?} left"))
            }
            Awaited::Frame { .. } => Some("the next frame".into()),
            Awaited::FrameThatCame { .. } | Awaited::Nothing => None,
        }
    }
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
