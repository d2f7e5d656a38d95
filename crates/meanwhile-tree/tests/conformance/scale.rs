//! A million nodes on a small stack.

use std::ops::Range;
use std::thread;

use meanwhile_tree::{Rect, Tidy};

const MILLION: u32 = 1_000_000;

fn bounds_on_small_stack(children: fn(&u32) -> Range<u32>) -> Rect {
    let bounds = move || Tidy::new().lay_out(0, children, |_| (2.0, 1.0)).unwrap().bounds();
    thread::Builder::new().stack_size(2 << 20).spawn(bounds).unwrap().join().unwrap()
}

#[test]
fn a_chain_a_million_deep() {
    let bounds = bounds_on_small_stack(|&node| node + 1..MILLION.min(node + 2));
    assert_eq!(bounds, Rect { x: -1.0, y: 0.0, width: 2.0, height: 1e6 });
}

#[test]
fn a_node_with_a_million_children() {
    let bounds = bounds_on_small_stack(|&node| if node == 0 { 1..MILLION + 1 } else { 0..0 });
    assert_eq!(bounds, Rect { x: -1e6, y: 0.0, width: 2e6, height: 2.0 });
}
