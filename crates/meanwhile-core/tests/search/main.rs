//! The runtime against a pure model, on seeded random programs that share, switch, keep lists, run
//! at other speeds, have late hosts, run side by side and are forked.
//!
//! `language` has the programs, and `model` says what they must do. Each test tries
//! `MEANWHILE_SEEDS` cases, from `MEANWHILE_FIRST_SEED` on, and prints the seed and a shrunk case
//! for each kind of difference. With `--nocapture` it also says which open questions it met.
//!
//! ```text
//! MEANWHILE_FIRST_SEED=41 MEANWHILE_SEEDS=1 cargo test -p meanwhile-core --test search late_hosts
//! ```
//!
//! There are six tests, so this tries a million cases:
//!
//! ```text
//! CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS=true MEANWHILE_SEEDS=167000 \
//!     cargo test --release -p meanwhile-core --test search
//! ```

mod compare;
mod language;
mod model;
mod random;
mod runtime;
mod shrink;
mod watchdog;

use compare::search;
use random::Features;

#[test]
fn sharing_and_switching() {
    search(|_| Features::default());
}

#[test]
fn cells_that_change_what_they_read() {
    search(|_| Features { rewiring: true, ..Features::default() });
}

#[test]
fn scaled_clocks() {
    search(|_| Features { speeds: true, ..Features::default() });
}

#[test]
fn late_hosts() {
    search(|rng| Features { late: true, speeds: rng.u32(0..4) == 0, ..Features::default() });
}

#[test]
fn two_programs() {
    search(|rng| Features {
        two_programs: true,
        late: rng.bool(),
        rewiring: rng.u32(0..8) == 0,
        ..Features::default()
    });
}

#[test]
fn forks() {
    search(|rng| {
        let [rewiring, speeds, late, two] = [(); 4].map(|()| rng.u32(0..5) == 0);
        // Which clock a cell follows when two programs read it at different speeds is open.
        Features { forks: true, rewiring, speeds, late, two_programs: two && !speeds }
    });
}
