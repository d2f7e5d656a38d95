use std::sync::mpsc;
use std::thread;
use std::time::Instant;

use meanwhile::prelude::*;
use tokio::runtime::Runtime;

use crate::branch::{FAULT, FOLDED, UNFOLDED};
use crate::entry::{Entry, Inside};
use crate::explorer;
use crate::transition::LENGTH;
use crate::view::MARGIN;

/// In the padding of the root's card.
const ROOT: Point = Point::new(MARGIN + 3.0, 300.0);

/// Lets real and virtual time pass, until some card across the root's row has `color`.
fn find(harness: &mut Harness<()>, color: Color) -> Point {
    let start = Instant::now();
    loop {
        let pixels = harness.advance(2 * LENGTH).screenshot();
        let is_card = |x: &u32| pixels.get(*x, 300) == Some(color.to_rgba8().to_u8_array());
        if let Some(x) = (0..800).find(is_card) {
            return Point::new(f64::from(x) + 2.0, 300.0);
        }
        assert!(start.elapsed() < Duration::from_secs(60), "no card has the colour {color:?}");
        thread::sleep(Duration::from_millis(5));
    }
}

fn sample() -> Entry {
    Entry::parent("root", || Ok(vec![Entry::parent("folder", || Err("cannot be read".into()))]))
}

#[test]
fn a_subtree_glides_away_and_comes_back_as_it_was() {
    let runtime = Runtime::new().unwrap();
    let _context = runtime.enter();
    let mut harness = Harness::new(explorer(sample()));
    let folder = find(&mut harness, FOLDED);
    let fault = find(harness.click(Left, folder), FAULT);

    assert_eq!(harness.click(Left, ROOT).color_at(fault), FAULT);
    assert!(harness.requests().wants_frame());
    assert_eq!(harness.advance(2 * LENGTH).color_at(fault), colors::WHITE);
    assert!(!harness.requests().wants_frame());
    assert_eq!(harness.click(Left, ROOT).advance(2 * LENGTH).color_at(fault), FAULT);
}

#[test]
fn the_view_pans_zooms_and_magnifies_while_a_read_blocks() {
    let runtime = Runtime::new().unwrap();
    let _context = runtime.enter();
    let (_unblock, blocked) = mpsc::channel::<()>();
    let root = Entry::parent("root", move || Err(blocked.recv().unwrap_err().to_string()));
    let mut harness = Harness::new(explorer(root));

    let moved = ROOT + (100.0, 100.0);
    assert_eq!(harness.drag(Left, ROOT, moved).advance(2 * LENGTH).color_at(moved), UNFOLDED);
    let below = moved + (0.0, 15.0);
    assert_eq!(harness.color_at(below), colors::WHITE);
    assert_eq!(harness.key('l').color_at(below), UNFOLDED);
    assert_eq!(harness.key('l').color_at(below), colors::WHITE);
    assert_eq!(harness.wheel((0.0, -200.0)).color_at(below), UNFOLDED);
    assert_eq!(harness.click(Left, below).color_at(below), FOLDED);
}

#[test]
fn the_clicked_node_stays_where_it_is() {
    let runtime = Runtime::new().unwrap();
    let _context = runtime.enter();
    let faults = || Ok((0..9).map(|n| Entry::fault(n.to_string())).collect());
    let root = Entry::parent("root", move || {
        Ok(vec![
            Entry::leaf("i"),
            Entry::parent("middle", faults),
            Entry::parent(&"wide ".repeat(9), faults),
        ])
    });
    let mut harness = Harness::new(explorer(root));
    let middle = find(&mut harness, FOLDED);
    find(harness.click(Left, middle), FAULT);
    assert_eq!(harness.color_at(middle), UNFOLDED);
    assert_ne!(harness.color_at(ROOT), UNFOLDED, "the root makes way");
}

#[test]
fn the_root_shows_its_children_once_they_are_read() {
    let runtime = Runtime::new().unwrap();
    let _context = runtime.enter();
    let mut harness = Harness::new(explorer(sample()));
    let pixels = harness.wait_for_io(Duration::from_secs(60)).advance(2 * LENGTH).screenshot();
    assert!((0..800).any(|x| pixels.get(x, 300) == Some(FOLDED.to_rgba8().to_u8_array())));
}

#[test]
fn a_root_that_is_slow_to_read_shows_its_children_later() {
    let runtime = Runtime::new().unwrap();
    let _context = runtime.enter();
    let (unblock, blocked) = mpsc::channel();
    let root = Entry::parent("root", move || Err(blocked.recv().unwrap()));
    let mut harness = Harness::new(explorer(root));
    unblock.send("too late".into()).unwrap();
    assert!(find(&mut harness, FAULT).x > ROOT.x);
}

#[test]
fn many_children_are_grouped_and_none_is_lost() {
    let many = Entry::parent("", || Ok((0..401).map(|n| Entry::leaf(&n.to_string())).collect()));
    let (runtime, mut waiting, mut leaves) = (Runtime::new().unwrap(), vec![many], Vec::new());
    while let Some(entry) = waiting.pop() {
        match entry.inside {
            Inside::Children(reader) => {
                let children = runtime.block_on(reader.load());
                assert!(children.len() <= 20);
                waiting.extend(children.into_iter().rev());
            }
            _ => leaves.push(entry.label),
        }
    }
    assert!(leaves.into_iter().eq((0..401).map(|n| n.to_string())));
}
