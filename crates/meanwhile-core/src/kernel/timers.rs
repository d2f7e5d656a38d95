//! A program's deadlines, in a heap from which any timer can be removed.

use super::clock::NEVER;
use super::node::NodeId;
use super::{Arena, Nanos, ProgramId};

/// Four children to a parent halve the depth, and with it the nodes that a move has to update.
const ARITY: usize = 4;

pub(super) type Timers = Vec<(Nanos, NodeId)>;

impl Arena {
    pub(super) fn start_timer(&mut self, id: NodeId, deadline: Nanos) {
        self[id].stamp = deadline;
        let deadline = self.program_time(self[id].home, deadline);
        self.with_timers(self[id].home.program, |arena, heap| {
            let last = heap.len();
            heap.push((deadline, id));
            arena.sift(heap, last);
        });
    }

    pub(super) fn stop_timer(&mut self, id: NodeId) {
        let at = self[id].link as usize;
        self.with_timers(self[id].home.program, |arena, heap| {
            heap.swap_remove(at);
            if at < heap.len() {
                arena.sift(heap, at);
            }
        });
    }

    #[inline]
    pub(super) fn next_deadline(&self, program: ProgramId) -> Option<Nanos> {
        self.program(program)
            .timers
            .first()
            .map(|&(deadline, _)| deadline)
            .filter(|&it| it != NEVER)
    }

    /// Marks every timer whose deadline is `until` or earlier.
    pub(super) fn ring_timers(&mut self, program: ProgramId, until: Nanos) {
        while let Some(&(_, id)) = self.program(program).timers.first().filter(|t| t.0 <= until) {
            self.stop_timer(id);
            self.pin_clock(id);
            self.mark(id);
        }
    }

    fn with_timers(&mut self, program: ProgramId, action: impl FnOnce(&mut Self, &mut Timers)) {
        let mut heap = std::mem::take(&mut self.program_mut(program).timers);
        action(self, &mut heap);
        self.program_mut(program).timers = heap;
    }

    /// Moves the entry at `at` up or down to where it belongs.
    fn sift(&mut self, heap: &mut [(Nanos, NodeId)], mut at: usize) {
        let moving = heap[at];
        loop {
            let parent = at.checked_sub(1).map(|at| at / ARITY).filter(|&up| heap[up].0 > moving.0);
            let earlier_child = || {
                let children = at * ARITY + 1..heap.len().min(at * ARITY + 1 + ARITY);
                children.min_by_key(|&down| heap[down].0).filter(|&down| heap[down].0 < moving.0)
            };
            let Some(next) = parent.or_else(earlier_child) else { break };
            heap[at] = heap[next];
            self[heap[at].1].link = at as u32;
            at = next;
        }
        heap[at] = moving;
        self[moving.1].link = at as u32;
    }
}
