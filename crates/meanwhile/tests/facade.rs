//! What users get from this crate.

use std::process::Command;

use futures::{FutureExt, StreamExt};
use meanwhile::prelude::*;

/// Each method here shares its name with one of the two traits, or is theirs alone.
#[test]
fn the_extension_traits_of_futures_make_no_call_ambiguous() {
    let number: Source<u32> = Source::new();
    let evens = number.occurrences().filter(|n| n % 2 == 0).map(|n| n * 10);
    let sums = evens.filter_map(Some).scan(0, |sum, n| sum + n).zip(always('+'));
    let last: React<u32> = sums.until(sleep(Duration::from_secs(1))).fold(0, |_, (sum, _)| sum);
    let counted = emit(1).for_each(drop).map(|()| 1).and_then(React::done);
    let (mut stream, future) = (number.occurrences(), number.next().map(|n| n + 1).fuse());
    let streamed = async move { stream.next().await }.boxed_local();

    let mut driver = Driver::react(both(both(last, counted), both(streamed, future)));
    driver.fire(&number, 1).fire(&number, 2).fire(&number, 4).advance(Duration::from_secs(1));
    assert_eq!(driver.result(), Some(&((60, 1), (Some(1), 2))));
}

#[test]
fn without_default_features_there_is_no_window_gpu_or_font_crate() {
    let arguments = "tree --offline --package meanwhile --no-default-features --edges normal";
    let tree = Command::new(env!("CARGO")).args(arguments.split(' ')).output().unwrap();
    let crates = String::from_utf8(tree.stdout).unwrap();
    assert!(crates.contains("meanwhile-core"), "{}", String::from_utf8_lossy(&tree.stderr));
    for heavy in ["winit", "sdl2", "softbuffer", "wgpu", "vello", "parley", "font", "dejavu"] {
        assert!(!crates.contains(heavy), "{heavy} is in:\n{crates}");
    }
}
