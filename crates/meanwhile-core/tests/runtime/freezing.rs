//! What is handed back stands still, and what is dropped is cancelled.

use futures::StreamExt;
use meanwhile_core::*;

use crate::probes::{Drops, ms};

#[test]
fn the_loser_of_a_race_resumes_where_it_was() {
    let (key, pause) = (Source::new(), Source::new());
    let (keys, button) = (key.clone(), pause.clone());
    let mut driver = Driver::react(async move {
        let word = async move { String::from_iter([keys.next().await, keys.next().await]) };
        let (word, _) = first(word, button.next()).await;
        button.next().await;
        word.await
    });
    driver.fire(&key, 'o').fire(&pause, ());
    assert_eq!(driver.requests().sources(), [pause.id()]);
    driver.fire(&key, 'x').fire(&pause, ()).fire(&key, 'k');
    assert_eq!(driver.result().unwrap(), "ok");
}

#[test]
fn a_frozen_clock_stands_still() {
    let mut driver = Driver::react(async {
        let timed = async {
            let start = now();
            let gap = frame().await;
            (gap, now() - start)
        };
        let (timed, _) = first(timed, sleep(ms(3))).await;
        sleep(ms(100)).await;
        (timed.await, now())
    });
    assert!(!driver.advance(ms(50)).requests().wants_frame());
    driver.frame().advance(ms(57)).frame();
    assert_eq!(driver.result(), Some(&((ms(7), ms(7)), ms(107))));
}

#[test]
fn a_borrowed_timer_keeps_its_deadline_between_races() {
    let click = Source::new();
    let clicks = click.clone();
    let mut driver = Driver::react(async move {
        let mut deadline = sleep(ms(100));
        while before(clicks.next(), &mut deadline).await {
            sleep(ms(30)).await;
        }
        now()
    });
    driver.fire(&click, ()).advance(ms(40)).fire(&click, ()).advance(ms(500));
    assert_eq!(driver.result(), Some(&ms(100)));
}

#[test]
fn a_stream_is_frozen_between_an_item_and_the_next_poll() {
    let key = Source::new();
    let mut keys = key.occurrences();
    let mut driver = Driver::new(Sig::new(async move |out| {
        while let Some(key) = keys.next().await {
            out.emit(key).await;
            sleep(ms(10)).await;
        }
    }));
    assert!(!driver.fire(&key, 'a').requests().awaits(&key));
    assert_eq!(driver.fire(&key, 'b').advance(ms(10)).fire(&key, 'c').emissions(), ['a', 'c']);
}

#[test]
fn an_occurrence_is_kept_for_a_wait_that_is_polled_late() {
    let (n, go) = (Source::new(), Source::new());
    let (numbers, start) = (n.clone(), go.clone());
    let mut driver = Driver::react(async move {
        let (mut early, mut later) = (numbers.next(), numbers.next());
        assert!(futures::poll!(&mut early).is_pending());
        numbers.next().await;
        assert!(futures::poll!(&mut later).is_pending());
        start.next().await;
        (early.await, later.await)
    });
    driver.fire(&n, 1).fire(&n, 2).fire(&n, 3).fire(&go, ());
    assert_eq!(driver.result(), Some(&(1, 2)));
}

#[test]
fn dropping_cancels_everything_inside_at_once() {
    let (stop, inner, drops) = (Source::new(), Source::<()>::new(), Drops::default());
    let (wait, guard) = (inner.next(), drops.note("loser"));
    let loser = async move {
        let _guard = guard;
        both(first(wait, sleep(ms(5))), frame()).await;
    };
    let (stopped, log) = (stop.next(), drops.clone());
    let mut driver = Driver::new(Sig::new(async move |out| {
        race(loser, stopped).await;
        out.emit(log.take()).await;
        never::<()>().await;
    }));
    assert_eq!(driver.fire(&stop, ()).emissions(), [["loser"]]);
    let requests = driver.requests();
    assert_eq!(
        (requests.sources(), requests.deadline(), requests.wants_frame()),
        (vec![], None, false)
    );
}

#[test]
fn what_one_program_hands_back_can_be_resumed_in_another() {
    let (sender, receiver) = futures::channel::oneshot::channel();
    let mut old = Driver::react(first(both(sleep(ms(10)), receiver), sleep(ms(4))));
    let (rest, _) = old.advance(ms(50)).take_result().unwrap();
    drop(old);

    let mut new = Driver::react(rest);
    assert_eq!(new.requests().deadline(), Some(ms(6)));
    new.advance(ms(6));
    sender.send('x').unwrap();
    assert_eq!(new.settle().result(), Some(&((), Ok('x'))));
}

#[test]
fn programs_on_one_thread_do_not_hear_each_other_s_input() {
    let key = Source::new();
    let (mut one, mut two) = (Driver::new(key.occurrences()), Driver::new(key.occurrences()));
    one.fire(&key, 1);
    two.fire(&key, 2);
    assert_eq!((one.settle().emissions(), two.settle().emissions()), (vec![1], vec![2]));
}
