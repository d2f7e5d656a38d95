//! The request set as a tree.

use meanwhile_core::*;

use crate::probes::ms;

#[test]
fn the_tree_shows_every_kind_of_wait_and_folds_repetition() {
    let (key, (_sender, reply)) =
        (Source::<Vec<String>>::new(), futures::channel::oneshot::channel::<()>());
    let (ticks, line) = (repeat(|| sleep(ms(7))).share(), line!());
    let items = all((0..1_000).map(|_| key.next()));
    let slow = Var::new(0_u8).signal().at_speed(always(0.5)).result();
    let mut driver = Driver::react(both(both(items, reply), both(ticks, slow)));
    let place = format!("{}:{line}:50", file!());
    let expected = format!(
        "program
├─ in parallel
│  ├─ a collection of 1000
│  │  └─ 1000 × source of Vec<String>
│  └─ a foreign future
└─ in parallel
   ├─ signal shared at {place}
   └─ at speed 0.5
      └─ variable u8
signal shared at {place}
└─ a timer with 5ms left
"
    );
    assert_eq!(driver.advance(ms(2)).requests().to_string(), expected);
    assert_eq!(Driver::new(emit(())).requests().to_string(), "program has ended\n");
}
