//! A copy that fails, is dropped unrun or is discarded by a history leaves the outside as it was.

use std::cell::Cell;

use meanwhile_core::*;

use crate::destructors::{Guard, holding, on_drop};
use crate::probes::ms;

/// Counts its members in a variable, and announces each with a send.
#[derive(Clone, Default)]
struct Room {
    members: Var<i32>,
    news: Source<&'static str>,
}

impl Room {
    fn join(&self) -> Guard {
        self.members.update(|n| *n += 1);
        self.news.send("joined");
        let room = self.clone();
        on_drop(move || {
            room.members.update(|n| *n -= 1);
            room.news.send("left");
        })
    }
}

/// A running forkable that has joined a room, and a program that has heard it do so.
struct Scene<A: 'static> {
    original: Forkable<A>,
    driver: Driver<A>,
    watcher: Watcher,
}

struct Watcher(Room, Driver<&'static str>);

impl Watcher {
    /// The number of members, and the news since this was last called.
    fn look(&mut self) -> (i32, Vec<&'static str>) {
        let news = self.1.settle().emissions();
        (self.0.members.get(), news)
    }
}

fn scene<A: Clone>(member: impl Fn(Guard) -> Sig<A> + 'static) -> Scene<A> {
    let room = Room::default();
    let mut watcher = Watcher(room.clone(), Driver::new(room.news.occurrences()));
    let original = Forkable::new(move || member(room.join()));
    let driver = Driver::new(&original);
    assert_eq!(watcher.look(), (1, vec!["joined"]));
    Scene { original, driver, watcher }
}

/// Gives 0, then 1, and so on, to the original and its replays alike.
fn run_number() -> impl Fn() -> u64 {
    let runs = Cell::new(0);
    move || runs.replace(runs.get() + 1)
}

#[test]
fn a_copy_that_diverges_leaves_the_outside_as_it_was() {
    let run = run_number();
    let mut scene = scene(move |guard| holding(guard).delay(ms(1 + run())));
    scene.driver.advance(ms(5));
    assert!(matches!(scene.original.fork(), Err(ForkError::Diverged { .. })));
    assert_eq!(scene.watcher.look(), (1, vec![]));
}

#[test]
fn a_copy_that_panics_leaves_the_outside_as_it_was() {
    let run = run_number();
    let mut scene = scene(move |guard| {
        let run = run();
        holding(guard).map(move |()| assert_eq!(run, 0))
    });
    assert!(matches!(scene.original.fork(), Err(ForkError::Diverged { .. })));
    assert_eq!(scene.watcher.look(), (1, vec![]));
}

#[test]
fn a_copy_with_the_wrong_form_leaves_the_outside_as_it_was() {
    let run = run_number();
    let mut scene = scene(move |guard| {
        let run = run();
        holding(guard).map(move |()| run)
    });
    assert!(scene.original.comparing_forms().fork().is_err());
    assert_eq!(scene.watcher.look(), (1, vec![]));
}

#[test]
fn a_copy_that_is_dropped_unrun_leaves_the_outside_as_it_was() {
    let mut scene = scene(holding);
    drop(scene.original.fork().unwrap());
    drop(scene.original.rewind(scene.original.moment()).unwrap());
    drop(scene.original.fork().unwrap().fork().unwrap().signal());
    assert_eq!(scene.watcher.look(), (1, vec![]));
}

#[test]
fn a_copy_that_a_program_drops_unrun_leaves_the_outside_as_it_was() {
    let mut scene = scene(holding);
    let original = scene.original.clone();
    assert!(Driver::react(async move { drop(original.fork().unwrap()) }).is_done());
    assert_eq!(scene.watcher.look(), (1, vec![]));
}

#[test]
fn an_unrun_copy_is_muted_wherever_it_keeps_its_guard() {
    let places: [fn(Guard) -> _; 5] = [
        |guard| always(Some(guard)),
        |guard| Var::new(Some(guard)).signal(),
        |guard| holding(guard).share().map(|()| None),
        |guard| dyn_list(emit(holding(guard))).map(|_| None),
        |guard| Forkable::new(move || holding(guard.clone())).signal().map(|()| None),
    ];
    let members = places.map(|place| {
        let mut scene = scene(place);
        drop(scene.original.fork().unwrap());
        scene.watcher.look()
    });
    assert_eq!(members, [(); 5].map(|()| (1, vec![])));
}

#[test]
fn a_copy_that_has_run_is_not_muted() {
    let mut scene = scene(holding);
    drop(Driver::new(scene.original.fork().unwrap()));
    assert_eq!(scene.watcher.look(), (0, vec!["left"]));
}

#[test]
fn the_original_is_not_muted_by_its_dropped_copies() {
    let Scene { original, driver, mut watcher } = scene(holding);
    drop(original.fork().unwrap());
    drop((driver, original));
    assert_eq!(watcher.look(), (0, vec!["left"]));
}

#[test]
fn an_unrun_copy_does_not_mute_a_guard_from_outside_that_is_dropped_after_it() {
    let mut scene = scene(holding);
    let visitor = scene.watcher.0.join();
    drop((scene.original.fork().unwrap(), visitor));
    assert_eq!(scene.watcher.look(), (1, vec!["joined", "left"]));
}

/// A running history of a member, which has just undone one edit.
fn undone() -> (History<()>, Driver<()>, Watcher) {
    let Scene { original, watcher, .. } =
        scene(|guard| holding(guard).merge(repeat(frame).map(drop)).map_result(drop));
    let history = History::new(original);
    let mut driver = Driver::new(&history);
    history.checkpoint();
    driver.frame();
    assert_eq!(history.undo(), Ok(true));
    driver.settle();
    (history, driver, watcher)
}

#[test]
fn the_branch_that_a_redo_discards_leaves_the_outside_as_it_was() {
    let (history, mut driver, mut watcher) = undone();
    assert!(history.redo());
    driver.settle();
    assert_eq!(watcher.look(), (1, vec![]));
}

#[test]
fn the_branch_that_a_new_edit_discards_leaves_the_outside_as_it_was() {
    let (history, mut driver, mut watcher) = undone();
    history.checkpoint();
    driver.settle();
    assert_eq!(watcher.look(), (1, vec![]));
}

#[test]
fn a_dropped_history_runs_the_destructors_of_its_current_branch_only() {
    let (history, driver, mut watcher) = undone();
    drop((history, driver));
    assert_eq!(watcher.look(), (0, vec!["left"]));
}

#[test]
fn a_branch_that_was_undone_and_redone_is_not_muted() {
    let (history, mut driver, mut watcher) = undone();
    assert!(history.redo());
    driver.settle();
    drop((history, driver));
    assert_eq!(watcher.look(), (0, vec!["left"]));
}

#[test]
fn a_branch_that_was_undone_while_frozen_is_discarded_quietly() {
    let (drops, pause, resume) = (Var::new(0), Source::new(), Source::new());
    let outside = drops.clone();
    let history = History::new(Forkable::new(move || {
        let outside = outside.clone();
        Sig::new(async move |out| {
            let _guard = on_drop(move || outside.update(|n| *n += 1));
            out.run(always(())).await;
        })
    }));
    let (signal, paused, resumed) = (history.signal(), pause.next(), resume.next());
    let mut driver = Driver::new(Sig::new(async move |out| {
        let (frozen, _) = out.run(signal.until(paused)).await;
        resumed.await;
        out.run(frozen).await;
    }));
    history.checkpoint();
    driver.fire(&pause, ());
    history.undo().unwrap();
    driver.fire(&resume, ());
    history.checkpoint();
    driver.settle();
    assert_eq!(drops.get(), 0);
}

#[test]
fn a_replay_that_replaces_a_guard_in_its_own_variable_leaves_the_outside_alone() {
    let (drops, click) = (Var::new(0), Source::new());
    let (outside, clicks) = (drops.clone(), click.clone());
    let original = Forkable::new(move || {
        let outside = outside.clone();
        let slot = Var::new(Some(on_drop(move || outside.update(|n| *n += 1))));
        clicks.occurrences().map(move |()| slot.set(None))
    });
    let mut driver = Driver::new(&original);
    driver.fire(&click, ());
    assert_eq!(drops.get(), 1);
    drop(original.fork());
    driver.settle();
    assert_eq!(drops.get(), 1);
}
