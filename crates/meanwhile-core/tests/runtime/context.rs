//! Provided values.

use meanwhile_core::*;

use crate::probes::ms;

fn seen_each_ms() -> Sig<Option<u8>> {
    repeat(|| sleep(ms(1))).map(|()| provided())
}

#[test]
fn the_innermost_value_of_a_type_reaches_everything_inside_and_nothing_beside() {
    let inner = dyn_list(emit(seen_each_ms())).filter_map(|list| list.iter().next().copied());
    let outer = inner.provide(1_u8).provide("other").merge(seen_each_ms()).provide(2_u8);
    let mut driver = Driver::new(outer.merge(seen_each_ms()));
    assert_eq!(driver.advance(ms(1)).emissions(), [Some(1), Some(2), None]);
    assert_eq!(provided::<u8>(), None);
}

#[test]
fn a_resumed_computation_sees_its_new_surroundings() {
    let mut driver = Driver::new(Sig::new(async |out| {
        let inner = seen_each_ms().provide("kept");
        let (rest, _) = provide(1_u8, out.run(inner.until(sleep(ms(1))))).await;
        out.run(rest.provide(2_u8)).await;
    }));
    assert_eq!(driver.advance(ms(2)).emissions(), [Some(1), Some(1), Some(2)]);
}

#[test]
fn a_shared_signal_keeps_the_surroundings_of_its_first_reader() {
    let shared = seen_each_ms().share();
    let mut driver =
        Driver::new(shared.signal().provide(1_u8).merge(shared.signal().provide(2_u8)));
    assert_eq!(driver.advance(ms(1)).emissions(), [Some(1), Some(1)]);
}

#[test]
fn a_program_run_inside_another_inherits_nothing() {
    let inner = async { Driver::react(async { provided::<u8>() }).take_result() };
    let mut driver =
        Driver::react(provide(1_u8, async { (inner.await, provided::<u8>(), frame().await) }));
    assert_eq!(driver.frame().result(), Some(&(Some(None), Some(1), ms(0))));
}
