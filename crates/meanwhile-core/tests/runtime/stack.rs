//! Size and depth cost no stack.

use meanwhile_core::*;

use crate::probes::{ms, on_2_mib_stack};

const MILLION: u32 = 1_000_000;

fn left_nested(start: React<u32>) -> React<u32> {
    (0..MILLION).fold(start, |chain, _| chain.and_then(|n| React::done(n + 1)))
}

/// Each continuation owns the rest of the chain.
fn right_nested() -> React<u32> {
    (0..MILLION).fold(React::done(7), |rest, _| React::done(()).and_then(|()| rest))
}

#[test]
fn a_million_binds_run_and_drop() {
    on_2_mib_stack(|| {
        let start = Source::new();
        drop((left_nested(never()), right_nested()));
        drop(Driver::react(left_nested(never())));
        let mut driver = Driver::react(left_nested(React::new(start.next())));
        assert_eq!(driver.fire(&start, 0).result(), Some(&MILLION));
        assert_eq!(Driver::react(right_nested()).result(), Some(&7));
    });
}

#[test]
fn a_million_signal_binds_run() {
    on_2_mib_stack(|| {
        let chain = (0..MILLION).fold(Sig::done(()), |chain, n| chain.and_then(move |()| emit(n)));
        assert!(Driver::new(chain).emissions().into_iter().eq(0..MILLION));
    });
}

#[test]
fn handing_back_and_wrapping_add_no_layer() {
    on_2_mib_stack(|| {
        let (tick, end) = (Source::new(), Source::new());
        let (ticks, mut rest) = (tick.clone(), React::new(end.next()));
        let mut driver = Driver::react(async move {
            for round in 0..100_000 {
                rest = match round % 3 {
                    0 => React::new(rest),
                    1 => React::done(()).and_then(|()| rest),
                    _ => first_of([rest, React::done(0)]).await.remove(0),
                };
                rest = first(rest, ticks.next()).await.0.map(|n| n + 1);
            }
            rest.await
        });
        // With a layer for each round, this would take 5 billion steps.
        for _ in 0..100_000 {
            driver.fire(&tick, ());
        }
        assert_eq!(driver.fire(&end, 0).result(), Some(&100_000));
    });
}

#[test]
fn a_list_of_100_000_runs_freezes_and_drops() {
    on_2_mib_stack(|| {
        let tick = Source::new();
        let list = || {
            let items: Vec<_> = (0..100_000).map(|_| tick.occurrences()).collect();
            dyn_list(
                items.into_iter().fold(Sig::done(()), |all, item| all.and_then(|()| emit(item))),
            )
        };
        drop(list());
        let mut driver = Driver::new(list().until(sleep(ms(1))));
        assert_eq!(driver.fire(&tick, 1_u32).emissions()[1].iter().sum::<u32>(), 100_000);
        assert!(driver.advance(ms(1)).result().is_some());
    });
}

#[test]
fn combinators_nest_100_000_deep() {
    on_2_mib_stack(|| {
        let n = Source::new();
        let nest = || {
            (0..100_000).fold(n.occurrences(), |inner, depth| match depth % 4 {
                0 => inner.map(|n| n + 4),
                1 => inner.until(never::<()>()).map_result(drop),
                2 => inner.provide(depth),
                _ => Sig::new(async |out| out.run(inner).await),
            })
        };
        drop(nest());
        assert_eq!(Driver::new(nest()).fire(&n, 0).emissions(), [100_000]);
    });
}
