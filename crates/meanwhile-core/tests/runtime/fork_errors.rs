//! What cannot be forked, and that the original goes on.

use std::cell::Cell;
use std::rc::Rc;
use std::time::SystemTime;

use futures::channel::oneshot;
use meanwhile_core::*;

use crate::probes::{Counter, ms};

use crate::forking::counter;

#[test]
fn an_unrecorded_foreign_future_is_refused_before_any_replay() {
    let (click, made, (sender, receiver)) = (Source::new(), Counter::default(), oneshot::channel());
    let (clicks, count, receiver) =
        (click.clone(), made.clone(), Rc::new(Cell::new(Some(receiver))));
    let original = Forkable::new(move || {
        count.add();
        let receiver = receiver.clone();
        always(0)
            .until(clicks.next())
            .and_then(move |_| wait_for(receiver.take().unwrap()))
            .and_then(|n| always(n.unwrap()))
    });
    let mut driver = Driver::new(&original);
    let before = original.moment();
    driver.advance(ms(3)).fire(&click, ());
    let error = original.fork().unwrap_err();
    assert!(matches!(error, ForkError::Unrecorded { time, .. } if time == ms(3)));
    assert!(error.to_string().contains("`recorded`"));
    assert_eq!(made.take(), 1);

    sender.send(5).unwrap();
    assert_eq!(driver.settle().emissions(), [0, 5]);
    assert!(original.fork().is_err());
    assert_eq!(original.rewind(before).unwrap().form(), Some(0));
}

#[test]
fn a_stream_made_inside_and_a_fork_of_something_outside_are_unrecorded() {
    let pulling = Forkable::new(|| Sig::from_stream(futures::stream::iter([1])));
    let outside = counter(&Source::new());
    let forking = Forkable::new(move || outside.fork().unwrap());
    for inside in [pulling, forking] {
        Driver::new(&inside);
        assert!(matches!(inside.fork(), Err(ForkError::Unrecorded { .. })));
    }
}

#[test]
fn a_replay_that_diverges_is_an_error_and_the_original_goes_on() {
    let runs = Rc::new(Cell::new(0));
    let run = move || runs.replace(runs.get() + 1);
    let (sleeper, panicker) = (run.clone(), run.clone());
    let sleeping = Forkable::new(move || {
        let sleeper = sleeper.clone();
        wait_for(sleep(ms(2))).and_then(move |()| always(ms(1)).delay(ms(5 + sleeper())))
    });
    let panicking = Forkable::new(move || {
        always(ms(1)).map({
            let panicker = panicker.clone();
            move |form| (form, assert!(panicker() < 2)).0
        })
    });
    let since_epoch = || SystemTime::UNIX_EPOCH.elapsed().unwrap();
    let clock = Forkable::new(move || always(since_epoch())).comparing_forms();

    let mut driver = Driver::new(&sleeping);
    driver.advance(ms(3));
    let _others = [&panicking, &clock].map(Driver::new);
    std::thread::sleep(ms(1));
    assert!(matches!(sleeping.fork(), Err(ForkError::Diverged { time, .. }) if time == ms(2)));
    for other in [panicking, clock] {
        assert!(other.fork().unwrap_err().to_string().contains("system clock"));
    }
    assert_eq!(driver.advance(ms(4)).emissions(), [ms(1)]);
}

#[test]
fn forking_from_inside_is_refused() {
    let slot = Rc::new(Cell::new(None::<Forkable<Option<ForkError>>>));
    let own = slot.clone();
    let original = Forkable::new(move || always(own.take().and_then(|own| own.fork().err())));
    slot.set(Some(original.clone()));
    assert_eq!(Driver::new(original).emissions(), [Some(ForkError::Running)]);
}

#[test]
fn at_the_log_s_limit_the_computation_runs_on_and_its_past_stays() {
    let click = Source::new();
    let original = counter(&click).with_log_limit(1_000);
    let mut driver = Driver::new(&original);
    (0..100).for_each(|_| _ = driver.fire(&click, ()));
    assert_eq!(original.form(), Some(100));
    assert!(matches!(original.fork(), Err(ForkError::LogFull { limit: 1_000, .. })));
    assert!((900..=1_000).contains(&original.log_size()));
    let moments = original.moments();
    assert_eq!(
        original.rewind(moments[moments.len() - 1]).unwrap().form(),
        Some(moments.len() as u32 - 2)
    );
}

#[test]
fn a_replay_takes_nothing_from_a_subscription_from_outside() {
    let key = Source::new();
    let typed = Rc::new(key.subscribe(4));
    let read = typed.clone();
    let original = Forkable::react(move || {
        let read = read.clone();
        async move {
            read.try_next();
            read.next().await.unwrap();
            never::<()>().await;
        }
    });
    let mut driver = Driver::react(original.clone());
    driver.fire(&key, 'a').fire(&key, 'b');
    let fork = original.fork();
    assert_eq!(typed.try_next(), Some(Ok('b')));
    assert!(matches!(fork, Err(ForkError::Unrecorded { .. })), "{fork:?}");
}
