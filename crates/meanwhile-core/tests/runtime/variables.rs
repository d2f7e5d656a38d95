//! Feedback through writes and sends.

use meanwhile_core::*;

use crate::probes::ms;

#[test]
fn two_temperatures_drive_each_other_and_settle() {
    let (celsius, fahrenheit) = (Var::new(0), Var::new(32));
    let (to_fahrenheit, to_celsius) = (fahrenheit.clone(), celsius.clone());
    let link = both(
        celsius.signal().dedup().for_each(move |c| to_fahrenheit.set(c * 9 / 5 + 32)),
        fahrenheit.signal().dedup().for_each(move |f| to_celsius.set((f - 32) * 5 / 9)),
    );
    let mut driver = Driver::new(derive((&celsius, &fahrenheit), |pair| pair).signal().until(link));
    celsius.set(100);
    driver.settle();
    fahrenheit.set(-40);
    assert_eq!(
        driver.settle().emissions(),
        [(0, 32), (100, 32), (100, 212), (100, -40), (-40, -40)]
    );
    assert!(!driver.requests().is_ready());
}

#[test]
fn a_write_occurs_in_the_next_instant_at_the_same_time_before_a_zero_sleep() {
    let (n, click) = (Var::new(0), Source::new());
    let (clicked, written) = (click.next(), n.clone());
    let mut interpreter = Interpreter::new(wait_for::<(), _>(async move {
        clicked.await;
        written.set(1);
        let same_instant = written.get();
        let first = before(written.signal().find(|&n| n == 1), sleep(ms(0))).await;
        (same_instant, first, written.get(), now())
    }));
    interpreter.feed(ms(7), |instant| instant.fire(&click, ())).unwrap();
    assert_eq!(interpreter.result(), Some(&(0, true, 1, ms(7))));
}

#[test]
fn a_write_from_outside_occurs_when_the_host_next_advances() {
    let n = Var::new(0);
    let mut interpreter = Interpreter::new(n.map(|n| (n, now())));
    interpreter.advance(ms(0)).unwrap();
    n.set(1);
    interpreter.advance(ms(5)).unwrap();
    assert!(interpreter.emissions().eq([(0, ms(0)), (1, ms(5))]));
}

#[test]
fn a_host_sets_a_variable_in_the_instant_of_an_event() {
    let (position, click) = (Var::new(0), Source::new());
    let mut driver = Driver::react(position.signal().at(click.next()));
    driver.feed(|instant| {
        instant.fire(&click, ());
        instant.set(&position, 9);
    });
    assert_eq!(driver.result(), Some(&Some(9)));
}

#[test]
fn a_program_s_last_write_and_send_are_not_lost() {
    let (saved, bye) = (Var::new("old"), Source::new());
    let mut listener = Driver::new(bye.occurrences());
    let written = saved.clone();
    Driver::react(async move {
        written.set("new");
        bye.send("bye");
    });
    assert_eq!((saved.get(), listener.settle().emissions()), ("new", vec!["bye"]));
}

#[test]
fn sends_reach_every_program_that_awaits_them_in_order() {
    let message = Source::new();
    let mut listener = Driver::new(message.occurrences());
    let sent = message.clone();
    let talk = async move {
        sent.send(1);
        sent.send(2);
        never::<()>().await;
    };
    let mut talker = Driver::new(message.occurrences().until(talk));
    message.send(3);
    assert_eq!(
        (talker.settle().emissions(), listener.settle().emissions()),
        (vec![1, 2, 3], vec![1, 2, 3])
    );
}

#[test]
fn a_long_queue_of_sends_is_not_feedback() {
    let n = Source::new();
    let sent = n.clone();
    let flood = async move {
        (0..500).for_each(|n| sent.send(n));
        never::<()>().await;
    };
    let interpreter = Interpreter::new(n.occurrences().until(flood))
        .with_limits(Limits::default().with_rounds(10));
    assert!(Driver::from(interpreter).emissions().into_iter().eq(0..500));
}

#[test]
fn a_write_does_not_wait_for_another_program_that_has_one_waiting() {
    let (n, click) = (Var::new(0), Source::new());
    let _idle = Driver::new(&n);
    let written = n.clone();
    let writes = click.occurrences().for_each(move |()| written.set(2));
    let mut writer = Driver::new(n.signal().until(writes));
    n.set(1);
    assert_eq!(writer.fire(&click, ()).emissions().last(), Some(&2));
}
