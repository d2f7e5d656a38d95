//! Memory is flat while a program runs, and all returned when it is dropped.

use allocation_counter::measure;
use meanwhile_core::*;

use crate::probes::ms;

/// Goes through every kind of phase change, one for each tick.
fn phases(tick: Source<()>) -> Sig<u32> {
    fn phase(tick: Source<()>, kept: Sig<u32>, count: Var<u32>) -> Sig<u32> {
        count.update(|n| *n += 1);
        let ticks = tick.clone();
        let passing = match count.get() % 10 {
            0 => dyn_list(emit(elapsed())).map(|list| list.len() as u32),
            1 => derive(&count, |n| n / 2).signal(),
            2 => wait_for(timeout(ms(9), frame())).map_result(drop),
            _ => always(0),
        };
        let end = first(passing.result(), ticks.next());
        kept.until(end).and_then(|(kept, _)| phase(tick, kept, count))
    }
    let kept = tick.occurrences().scan(0, |n, ()| n + 1);
    phase(tick, kept, Var::new(0))
}

#[test]
fn live_memory_is_flat_over_a_million_phase_changes_and_then_zero() {
    let whole = measure(|| {
        let tick = Source::new();
        let mut driver = Driver::new(phases(tick.clone()));
        driver.emissions();
        let mut run = |changes| {
            for _ in 0..changes {
                assert_eq!(driver.fire(&tick, ()).emissions().len(), 2);
            }
        };
        run(3_000);
        assert_eq!(measure(|| run(1_000_000)).bytes_current, 0);
    });
    assert_eq!((whole.count_current, whole.bytes_current), (0, 0));
}

#[test]
fn a_steady_program_allocates_nothing() {
    let (tick, echo, total) = (Source::new(), Source::new(), Var::new(0));
    let (ticks, echoes, written) = (tick.clone(), echo.clone(), total.clone());
    let item = Sig::new(async move |out| {
        loop {
            if let Some(n) = timeout(ms(2), ticks.next()).await {
                echoes.send(n);
                written.update(|total| *total += n);
            }
            out.emit(frame().await).await;
        }
    });
    let doubled = derive(&total, |total| total * 2);
    let program = dyn_list(emit(item)).map(|list| list.len()).zip(echo.occurrences().zip(doubled));
    let mut interpreter = Interpreter::new(program);
    let mut run = |rounds: std::ops::Range<u64>| {
        for round in rounds {
            interpreter.feed(ms(5 * round), |instant| instant.fire(&tick, 1)).unwrap();
            interpreter.feed(ms(5 * round + 4), |instant| instant.frame()).unwrap();
            assert!(interpreter.emissions().len() > 0);
        }
    };
    run(0..10);
    assert_eq!(measure(|| run(10..1_000)).count_total, 0);
}

#[test]
fn an_occurrence_is_not_kept_beyond_its_takers() {
    let (value, source) = (std::rc::Rc::new(()), Source::new());
    let mut driver = Driver::new(
        source.occurrences().map(drop).index_by(emit(())).merge(source.occurrences().map(drop)),
    );
    driver.fire(&source, value.clone());
    // The second wait is satisfied, but dropped before it is polled.
    let mut cut_short =
        Driver::react(source.occurrences().merge(source.occurrences()).find(|_| true).map(drop));
    cut_short.fire(&source, value.clone()).fire(&source, value.clone());
    assert_eq!(std::rc::Rc::strong_count(&value), 1);
}

#[test]
fn a_lone_bind_allocates_once_and_each_further_one_twice() {
    let allocations = |binds| {
        let mut chain = Some(never::<u32>());
        let bind = |chain: React<u32>, step| chain.and_then(move |n| React::done(n + step));
        let build = || chain = chain.take().map(|start| (0..binds).fold(start, bind));
        measure(build).count_total
    };
    assert_eq!(allocations(1), 1);
    assert_eq!(allocations(12) - allocations(2), 20);
}
