use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Wake;
use std::time::Duration;

use meanwhile_core::{Sig, both, first, race, wait_for};
use meanwhile_input::{Harness, Router, copy, paste};
use meanwhile_picture::Picture;

fn many_requests() -> Sig<Picture, Option<String>> {
    wait_for(async {
        for number in 1..=500 {
            copy(number.to_string()).await;
        }
        paste().await
    })
}

#[test]
fn a_long_run_of_requests_needs_no_input_to_finish() {
    assert_eq!(Harness::new(many_requests()).result(), Some(&Some("500".into())));
}

#[test]
fn a_host_is_woken_for_the_rest_of_a_long_run() {
    struct Flag(AtomicBool);

    impl Wake for Flag {
        fn wake(self: Arc<Self>) {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    let is_woken = Arc::new(Flag(true.into()));
    let mut router = Router::new(many_requests(), (9.0, 9.0), 1.0);
    router.set_waker(is_woken.clone().into());
    while is_woken.0.swap(false, Ordering::Relaxed) {
        router.advance(Duration::ZERO).unwrap();
    }
    assert_eq!(router.result(), Some(&Some("500".into())));
}

#[test]
fn a_copy_that_is_frozen_or_dropped_leaves_the_text_of_another_alone() {
    let harness = Harness::new(wait_for(async {
        both(copy("kept"), race(copy("dropped"), async {})).await;
        let beside_a_dropped_one = paste().await;
        let (frozen, _) = first(copy("resumed"), async {}).await;
        copy("between").await;
        frozen.await;
        [beside_a_dropped_one, paste().await].map(Option::unwrap)
    }));
    assert_eq!(harness.result().unwrap(), &["kept", "resumed"]);
}
