//! Behaviours under transformed time, and inside programs whose clock is scaled.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::*;
use meanwhile_motion::*;

use crate::displays::*;

#[test]
fn one_integral_can_be_read_at_several_times_and_backwards() {
    let (cosine, _) = accelerate(1.0, 0.0, |x, _| -x);
    let views = Behavior::from([
        cosine.transform_time(200.0 - 20.0 * time()),
        cosine.at_speed(0.5),
        cosine,
    ]);
    for ([backwards, slow, plain], t) in Driver::new(views.zip(time())).play(secs(10.0)).emissions()
    {
        assert_near(backwards, (200.0 - 20.0 * t).cos(), 1e-6);
        assert_near(slow, (t / 2.0).cos(), 1e-7);
        assert_near(plain, t.cos(), 1e-7);
    }
}

#[test]
fn a_slowed_and_delayed_ball_bounces_later() {
    let slow = ball(0.8, || ()).at_speed(0.5).delay(secs(3.0));
    let landings = whenever(time().gt(4.0) & slow.le(1e-6)).map(|()| now().as_secs_f64());
    let landings = Driver::new(landings).advance(secs(18.0)).emissions();
    assert_eq!(landings.len(), 4);
    landings
        .into_iter()
        .zip(BOUNCES)
        .for_each(|(found, bounce)| assert_near(found, 3.0 + 2.0 * bounce, 1e-5));
}

#[test]
fn a_delay_asks_for_no_frames() {
    let mut driver = Driver::new(integral(2.0).delay(secs(5.0)));
    assert!(!driver.requests().wants_frame());
    assert_near(driver.play(secs(6.0)).emissions().pop().unwrap(), 2.0, 1e-9);
}

#[test]
fn a_program_at_another_speed_has_the_same_bounces_on_its_own_clock() {
    let [plain, varied] = [[1.0; 4], [0.25, 0.0, 3.0, 1.7]].map(|speeds| {
        let (speed, log) = (Var::new(1.0), Rc::new(RefCell::new(Vec::new())));
        let bounces = log.clone();
        let mut driver = Driver::new(
            ball(0.8, move || bounces.borrow_mut().push(now())).play().at_speed(&speed),
        );
        for next in speeds {
            speed.set(next);
            assert_eq!(is_idle(driver.play(secs(2.0))), next == 0.0);
        }
        log.take()
    });
    assert_eq!(plain.len(), 4);
    assert_eq!(plain, varied[..4]);
}

#[test]
fn a_pause_stops_integrals_and_waits_while_input_still_arrives() {
    let ((pedal, rate), speed) = (dial(), Var::new(2.0));
    let mut driver = Driver::react(time_of(when(integral(rate).ge(10.0)).at_speed(&speed)));
    driver.fire(&pedal, 1.0).advance(secs(1.0));
    speed.set(0.0);
    assert!(is_idle(driver.advance(secs(50.0)).fire(&pedal, 4.0)));
    speed.set(0.5);
    assert_near(*driver.advance(secs(9.0)).result().unwrap(), 55.0, 1e-8);
}

#[test]
fn a_frozen_behaviour_goes_on_from_where_it_was() {
    let mut driver = Driver::new(Sig::new(async |out| {
        let (frozen, _) = out.run(integral(1.0).play().until(sleep(secs(1.0)))).await;
        sleep(secs(5.0)).await;
        out.run(frozen).await;
    }));
    assert_near(driver.play(secs(8.0)).emissions().pop().unwrap(), 3.0, 1e-9);
}
