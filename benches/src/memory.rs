//! Counting allocations.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};

/// The system allocator, with a count for each thread. Make it a binary's `#[global_allocator]`.
#[derive(Debug)]
pub struct Counting;

/// What the current thread has allocated so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Usage {
    /// Calls that allocated or resized.
    pub allocations: u64,
    /// Bytes allocated less bytes freed.
    pub live_bytes: i64,
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage { allocations: 0, live_bytes: 0 }) };
}

static STOPPED: AtomicBool = AtomicBool::new(false);

pub(crate) fn stop_counting() {
    STOPPED.store(true, Relaxed);
}

/// Counts for all threads would slow the timed runs, so they are kept only on request.
static WATCHING: AtomicBool = AtomicBool::new(false);
static LIVE: AtomicI64 = AtomicI64::new(0);
static PEAK: AtomicI64 = AtomicI64::new(0);

/// How far the live bytes of all threads rise while `run` runs.
pub fn peak_bytes(run: impl FnOnce()) -> i64 {
    LIVE.store(0, Relaxed);
    PEAK.store(0, Relaxed);
    WATCHING.store(true, Relaxed);
    run();
    WATCHING.store(false, Relaxed);
    PEAK.load(Relaxed)
}

impl Usage {
    /// The counts at this moment.
    pub fn now() -> Self {
        USAGE.get()
    }

    fn add(allocations: u64, bytes: i64) {
        if STOPPED.load(Relaxed) {
            return;
        }
        if WATCHING.load(Relaxed) {
            PEAK.fetch_max(LIVE.fetch_add(bytes, Relaxed) + bytes, Relaxed);
        }
        let now = Self::now();
        USAGE.set(Self {
            allocations: now.allocations + allocations,
            live_bytes: now.live_bytes + bytes,
        });
    }
}

// SAFETY: every call goes to `System` with its arguments unchanged. The count is a thread-local
// with no destructor, so reaching it neither allocates nor unwinds.
#[expect(unsafe_code, reason = "the allocator API is unsafe")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        Usage::add(1, layout.size() as i64);
        // SAFETY: the caller's contract is the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        Usage::add(0, -(layout.size() as i64));
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(block, layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        Usage::add(1, size as i64 - layout.size() as i64);
        // SAFETY: the caller's contract is the same.
        unsafe { System.realloc(block, layout, size) }
    }
}
