use super::LONG;
use crate::effects::Eff::{self, Pure};
use crate::effects::{Cut, Effect, all_results, call, choose, modify, send, with_state};

fn add_a_choice() -> Eff<u64> {
    choose([1, 2]).and_then(|n| modify(move |total: u64| total + n))
}

#[test]
fn the_order_of_handlers_decides_whether_state_backtracks() {
    let local = all_results(with_state(10_u64, add_a_choice()));
    assert_eq!(local.run(), Some(vec![(11, 11), (12, 12)]));
    let global = with_state(10_u64, all_results(add_a_choice()));
    assert_eq!(global.run(), Some((vec![11, 13], 13)));
}

#[test]
fn a_request_with_no_handler_leaves_no_result() {
    struct Ask;

    impl Effect for Ask {
        type Reply = u8;
    }

    assert_eq!(with_state(0, all_results(send(Ask))).run(), None);
}

#[test]
fn a_cut_prunes_earlier_choices_up_to_its_call() {
    let inner = || {
        choose([1, 2, 3]).and_then(|n| match n {
            2 => send(Cut).and_then(|()| choose([20, 21])),
            _ => Pure(n),
        })
    };
    let outer = choose([100, 200]).and_then(move |a| call(inner()).and_then(move |b| Pure(a + b)));
    assert_eq!(all_results(outer).run(), Some(vec![101, 120, 121, 201, 220, 221]));
}

#[test]
fn a_long_left_nested_search_passes_through_three_handlers() {
    let search = (0..LONG / 5).fold(Pure(0), |search, _| search.and_then(|_| add_a_choice()));
    let first = call(search.and_then(|total| send(Cut).and_then(move |()| Pure(total))));
    assert_eq!(with_state(0_u64, all_results(first)).run(), Some((vec![LONG / 5], LONG / 5)));
}
