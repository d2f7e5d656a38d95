//! Pixels, hits and damage, under seeded edits.

use fastrand::Rng;
use meanwhile::Forkable;
use meanwhile::prelude::*;

use crate::viewer::{Pair, Viewer, both_ways};
use crate::world::{World, picture};

const EDITS: usize = 200;
const TICK: Duration = Duration::from_millis(10);

fn seeds() -> impl Iterator<Item = u64> {
    let count = std::env::var("MEANWHILE_SEEDS").map_or(3, |count| count.parse().unwrap());
    (0..count).inspect(|seed| println!("seed {seed}"))
}

/// Makes an edit at each tick.
fn check(program: impl Fn(&World) -> Sig<Pair>) {
    for seed in seeds() {
        let (mut world, mut viewer) = (World::new(seed), Viewer::new(seed));
        let mut driver = Driver::new(program(&world));
        for _ in 0..EDITS {
            world.edit(&mut driver);
            viewer.check(driver.advance(TICK));
        }
        assert!(viewer.frames > EDITS / 8);
    }
}

#[test]
fn items_come_change_and_go() {
    check(|world| both_ways(world.dyn_list()));
}

#[test]
fn items_move_and_come_in_between() {
    check(|world| both_ways(world.keyed_list()));
}

#[test]
fn lists_are_skipped() {
    check(|world| both_ways(world.dyn_list().filter(|list| list.revision() % 23 != 0)));
    check(|world| both_ways(world.keyed_list().throttle(TICK * 21 / 20)));
}

#[test]
fn lists_are_repeated() {
    check(|world| {
        let ticks = repeat(|| sleep(3 * TICK));
        both_ways(combine((world.dyn_list(), ticks)).map(|(list, ())| list))
    });
}

/// The two lists count their revisions in step, and use the same keys for different pictures.
#[test]
fn another_list_takes_over_at_the_next_revision_or_at_the_same() {
    for seed in seeds() {
        let sources = Vec::from_iter((0..64).map(|_| Source::new()));
        let list = |mut rng: Rng| {
            dyn_list(Sig::from_iter(sources.clone()).map(move |source| {
                let mut rng = rng.fork();
                source.occurrences().starting_with(()).map(move |()| picture(&mut rng))
            }))
        };
        let mut rng = Rng::with_seed(seed);
        let (lists, choice) = ([list(rng.fork()), list(rng.fork())].map(Sig::share), Var::new(0));
        let running = combine((lists[0].signal(), lists[1].signal())).result();
        let chosen = choice.signal().map(move |choice: usize| lists[choice].signal()).switch();
        let mut driver = Driver::new(both_ways(chosen.alongside(running)));
        let mut viewer = Viewer::new(seed);
        for edit in 1..EDITS {
            driver.feed(|instant| {
                if edit % 40 != 0 {
                    instant.fire(&sources[rng.usize(..64)], ());
                }
                if edit % 20 == 0 {
                    instant.set(&choice, edit / 20 % 2);
                }
            });
            viewer.check(&mut driver);
        }
    }
}

/// A shared list runs on while its reader is frozen, and a list of its own does not.
#[test]
fn it_is_frozen_and_resumed() {
    let now_and_then = |mut pairs: Sig<Pair>| {
        Sig::new(async move |out| {
            loop {
                (pairs, _) = out.run(pairs.until(sleep(25 * TICK))).await;
                sleep(3 * TICK).await;
            }
        })
    };
    check(|world| now_and_then(both_ways(world.dyn_list())));
    check(|world| {
        let lists = world.dyn_list().share();
        now_and_then(both_ways(lists.signal())).alongside(lists.signal().result())
    });
}

/// One viewer sees all the branches in turn, as a window with tabs would.
#[test]
fn it_is_forked() {
    for seed in seeds() {
        let (mut world, mut viewer) = (World::new(seed), Viewer::new(seed));
        let start = world.clone();
        let mut branches = vec![Forkable::new(move || both_ways(start.dyn_list()))];
        for turn in 0..6 {
            let branch = branches[turn / 2].clone();
            let mut driver = Driver::new(&branch);
            for _ in 0..EDITS / 8 {
                viewer.check(&mut driver);
                world.edit(&mut driver);
            }
            branches.push(branch.fork().unwrap());
        }
    }
}

/// Empty pictures keep the list long, while the stack shrinks to one picture and to none.
#[test]
fn nearly_all_pictures_are_empty() {
    for seed in seeds() {
        let (mut rng, mut viewer) = (Rng::with_seed(seed), Viewer::new(seed));
        let sources = Vec::from_iter((0..64).map(|_| Source::new()));
        let item = |source: Source<_>| source.occurrences().starting_with(Picture::empty());
        let mut driver =
            Driver::new(both_ways(dyn_list(Sig::from_iter(sources.clone()).map(item))));
        for _ in 0..EDITS {
            let form = if rng.bool() { picture(&mut rng) } else { Picture::empty() };
            viewer.check(driver.fire(&sources[rng.usize(..3)], form));
        }
    }
}

#[test]
fn it_ends_with_its_lists_and_keeps_their_result() {
    let lists = emit(List::<Picture>::default()).map_result(|()| 7);
    let mut driver = Driver::new(lists.stacked());
    assert_eq!((driver.emissions().len(), driver.result()), (1, Some(&7)));
}
