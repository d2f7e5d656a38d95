//! What has been handed back or lent goes on wherever it is run next.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::*;

use crate::probes::ms;

#[test]
fn until_resumes_a_frozen_event_beside_a_signal_that_emits_at_its_start() {
    let mut driver = Driver::react(async {
        let (timer, _) = first(sleep(ms(10)), sleep(ms(1))).await;
        Var::new(0).signal().until(timer).result().await;
        now()
    });
    assert_eq!(driver.advance(ms(50)).result(), Some(&ms(10)));
}

#[test]
fn until_takes_its_event_along_when_it_moves_with_an_emission_to_pass_on() {
    let key = Source::new();
    let keys = key.clone();
    let mut driver = Driver::react(async move {
        let mut typing = keys.occurrences().until(sleep(ms(10))).result();
        race(&mut typing, async {}).await;
        keys.next().await;
        both(typing, async {}).await;
        now()
    });
    assert_eq!(driver.fire(&key, 'a').advance(ms(50)).result(), Some(&ms(10)));
}

#[test]
fn for_each_goes_on_from_the_form_that_a_source_was_handed_back_with() {
    let (key, toggle, seen) = (Source::new(), Source::new(), Rc::new(RefCell::new(Vec::new())));
    let (keys, toggles, own) = (key.occurrences(), toggle.clone(), seen.clone());
    let mut driver = Driver::react(async move {
        let (rest, _) = keys.until(toggles.next()).result().await;
        toggles.next().await;
        rest.for_each(move |key| own.borrow_mut().push(key)).await;
    });
    driver.fire(&key, 'a').fire(&toggle, ()).fire(&key, 'b').fire(&toggle, ()).fire(&key, 'c');
    assert_eq!(seen.take(), ['a', 'c']);
}
