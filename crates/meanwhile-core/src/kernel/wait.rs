//! The leaves of the tree.

use std::task::{Context, Poll};

use super::arena::Owned;
use super::freeze::bring_here;
use super::node::{Flags, Kind, NodeId};
use super::{Arena, Hub, Nanos, Origin, place};

/// It has no node until it is first polled, which is when it begins to wait.
#[derive(Default)]
pub(crate) struct Wait(Option<Owned>);

/// What the reader of a shared signal finds when it is polled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Heard {
    /// It is listed, and has been told of everything since it last looked.
    Listed,
    /// It is new or was frozen, and has to [`join`](Wait::join).
    Away,
}

impl Wait {
    #[inline]
    pub(crate) fn has_begun(&self) -> bool {
        self.0.is_some()
    }

    /// Waits for one occurrence, and gives its number.
    #[inline]
    pub(crate) fn occurrence(&mut self, hub: &Hub, cx: &Context<'_>) -> Poll<u64> {
        self.once(cx, Kind::Listener, |arena, id| arena.listen(id, hub.id()))
    }

    /// Like [`occurrence`](Self::occurrence), but waits for the next one straight away.
    #[inline]
    pub(crate) fn occurrences(&mut self, hub: &Hub, cx: &Context<'_>) -> Poll<u64> {
        let id = self.begin(Kind::Listener, |arena, id| arena.listen(id, hub.id()));
        let (stamp, in_place) = Arena::with(|arena| {
            let stamp = arena.stamp_if_marked(id);
            arena[id].clear(Flags::MARKED);
            if arena[id].is(Flags::PUMPED) && !arena[id].is(Flags::FROZEN) {
                arena.nudge(hub.id(), arena[id].home.program);
            }
            (stamp, arena.is_in_place(id, cx.waker()))
        });
        if !in_place {
            bring_here(id, cx.waker());
        }
        stamp.map_or(Poll::Pending, Poll::Ready)
    }

    /// Waits for a frame, and gives the local time that it took.
    pub(crate) fn frame(&mut self, cx: &Context<'_>) -> Poll<Nanos> {
        self.once(cx, Kind::Frame, |arena, id| {
            arena[id].stamp = arena.time(arena[id].home);
            arena.join_ring(id, arena.program_of(id).frames);
        })
    }

    pub(crate) fn timer(&mut self, time: Nanos, origin: Origin, cx: &Context<'_>) -> Poll<()> {
        let start = |arena: &mut Arena, id| {
            let home = arena[id].home;
            if time == 0 {
                arena.program_mut(home.program).feedback = Some(origin);
            }
            arena.start_timer(id, arena.time(home).saturating_add(time));
        };
        self.once(cx, Kind::Timer, start).map(drop)
    }

    /// Has the caller polled whenever it is resumed after being frozen.
    pub(crate) fn watch_thaws(&mut self, cx: &Context<'_>) {
        while self.once(cx, Kind::Thaw, |_, _| {}).is_ready() {}
    }

    /// Readies the reader of a shared signal for the next publication.
    #[inline]
    pub(crate) fn read(&mut self, hub: &Hub, cx: &Context<'_>) -> Heard {
        let id = self.begin(Kind::Reader, |arena, id| arena[id].link = hub.id().index() as u32);
        let look = |arena: &mut Arena| {
            arena[id].clear(Flags::MARKED);
            if arena.is_alone(id) { Heard::Away } else { Heard::Listed }
        };
        Arena::with(|arena| arena.is_in_place(id, cx.waker()).then(|| look(arena))).unwrap_or_else(
            || {
                bring_here(id, cx.waker());
                Arena::with(look)
            },
        )
    }

    /// Lists a reader with its shared signal, which is started or resumed and brought up to date.
    pub(crate) fn join(&self) {
        if let Some(node) = &self.0 {
            super::graph::join(node.id());
        }
    }

    /// The number of an occurrence that has satisfied this wait but has not been taken.
    #[inline]
    pub(crate) fn untaken(&self) -> Option<u64> {
        let id = self.0.as_ref()?.id();
        Arena::with_if_alive(|arena| arena.stamp_if_marked(id))?
    }

    #[inline]
    fn begin(&mut self, kind: Kind, list: impl FnOnce(&mut Arena, NodeId)) -> NodeId {
        let node = self.0.get_or_insert_with(|| {
            let parent = place::scope();
            Arena::with(|arena| {
                let id = arena.insert_under(parent, kind);
                list(arena, id);
                Owned::new(id)
            })
        });
        node.id()
    }

    #[inline]
    fn once(
        &mut self,
        cx: &Context<'_>,
        kind: Kind,
        list: impl FnOnce(&mut Arena, NodeId),
    ) -> Poll<u64> {
        let fresh = self.0.is_none();
        let id = self.begin(kind, list);
        let (stamp, in_place) = if fresh {
            (None, place::is_own(cx.waker()))
        } else {
            Arena::with(|arena| (arena.stamp_if_marked(id), arena.is_in_place(id, cx.waker())))
        };
        if let Some(stamp) = stamp {
            self.0 = None;
            return Poll::Ready(stamp);
        }
        if !in_place {
            bring_here(id, cx.waker());
        }
        Poll::Pending
    }
}

impl Arena {
    #[inline]
    fn stamp_if_marked(&self, id: NodeId) -> Option<u64> {
        self[id].is(Flags::MARKED).then_some(self[id].stamp)
    }
}
