//! The runtime against the model on random programs, and the monad laws.

use fastrand::Rng;
use meanwhile_core::{React, Sig, wait_for};

use crate::language::{Event, Signal, mix};
use crate::runtime::{Style, World};
use crate::{model, random};

/// `MEANWHILE_SEEDS` asks for a longer search, and `MEANWHILE_FIRST_SEED` for another part of it.
pub(crate) fn seeds() -> impl Iterator<Item = (u64, Rng)> {
    let setting = |name, default| std::env::var(name).map_or(default, |it| it.parse().unwrap());
    let first = setting("MEANWHILE_FIRST_SEED", 0);
    (first..first + setting("MEANWHILE_SEEDS", 1500)).map(|seed| (seed, Rng::with_seed(seed)))
}

#[test]
fn random_programs_do_what_the_model_does() {
    for (seed, mut rng) in seeds() {
        let (program, actions) = (random::signal(&mut rng, 4), random::actions(&mut rng));
        let expected = model::run(&program, &actions);
        for style in [Style::Async, Style::Chained, Style::Foreign] {
            let world = World::new(style);
            let seen = world.run(world.signal(&program), &actions);
            assert_eq!(seen, expected, "seed {seed}, {style:?}: {program:?}\n{actions:?}");
        }
    }
}

#[test]
fn readers_of_a_shared_signal_see_what_their_own_copies_would() {
    for (seed, mut rng) in seeds() {
        let (program, actions) = (random::signal(&mut rng, 3), random::actions(&mut rng));
        let world = World::new(Style::Async);
        let combine = |a: Sig<u64, u64>, b: Sig<u64, u64>, c: Sig<u64, u64>| {
            a.zip(b.scan(0, mix)).map(|(a, b)| mix(a, b)).merge(c).map_result(|(_, c)| c)
        };
        let copies =
            combine(world.signal(&program), world.signal(&program), world.signal(&program));
        let expected = world.run(copies, &actions);
        let shared = world.signal(&program).share();
        let seen = world.run(combine(shared.signal(), shared.signal(), shared.signal()), &actions);
        assert_eq!(seen, expected, "seed {seed}: {program:?}\n{actions:?}");
    }
}

type Continuation<M> = Box<dyn FnOnce(u64) -> M>;

/// The laws, for a monad given by its unit and bind, and by a way to make its random values.
fn check_laws<M: 'static, F: Clone + 'static>(
    unit: fn(u64) -> M,
    bind: fn(M, Continuation<M>) -> M,
    random: fn(&mut Rng, u32) -> F,
    build: fn(&World, &F) -> M,
    observe: fn(M) -> Sig<u64, u64>,
) {
    for (seed, mut rng) in seeds().take(400) {
        let (world, actions) = (World::new(Style::Async), random::actions(&mut rng));
        let forms = [(); 5].map(|()| random(&mut rng, 2));
        // A continuation whose behaviour and result both depend on what it is given.
        let continuation = |at: usize| -> Continuation<M> {
            let (world, forms) = (world.clone(), forms.clone());
            Box::new(move |n| {
                bind(build(&world, &forms[at + n as usize % 2]), Box::new(move |m| unit(mix(n, m))))
            })
        };
        let (m, f, g) = (|| build(&world, &forms[0]), || continuation(1), || continuation(3));
        let run = |program| world.run(observe(program), &actions);

        assert_eq!(run(bind(unit(seed), f())), run(f()(seed)), "left identity, seed {seed}");
        assert_eq!(run(bind(m(), Box::new(unit))), run(m()), "right identity, seed {seed}");
        let (inner_f, inner_g) = (f(), g());
        let right_nested = bind(m(), Box::new(move |n| bind(inner_f(n), inner_g)));
        assert_eq!(run(bind(bind(m(), f()), g())), run(right_nested), "associativity, seed {seed}");
    }
}

#[test]
fn react_is_a_monad() {
    check_laws::<_, Event>(React::done, React::and_then, random::event, World::event, wait_for);
}

#[test]
fn sig_is_a_monad() {
    check_laws::<_, Signal>(Sig::done, Sig::and_then, random::signal, World::signal, |sig| sig);
}
