//! A timer whose duration can be changed while it runs.

use meanwhile::prelude::*;

pub(crate) fn timer() -> Sig<View> {
    let (passed, duration) = (Var::new(0.0), Var::new(15.0));
    let fraction = derive((&passed, &duration), |(passed, all)| f64::min(passed / all, 1.0));
    let reset = PushButton::new("Reset");
    let form = (
        label("Elapsed"),
        Gauge::new(&fraction).width(220.0),
        label(passed.map(seconds)).width(50.0),
        label("Duration"),
        Slider::new(0.0..=30.0).step(0.5).bind(&duration),
        label(duration.map(seconds)),
        reset.span(3),
    );
    grid(3, form).gap(12.0).meanwhile(async move {
        let running = async {
            loop {
                fraction.signal().find(|&fraction| fraction < 1.0).await;
                let step = frame().await.as_secs_f64();
                passed.update(|passed| *passed += step.min(duration.get() - *passed).max(0.0));
            }
        };
        let resetting = async {
            loop {
                reset.click().await;
                passed.set(0.0);
            }
        };
        both(running, resetting).await;
    })
}

fn seconds(time: f64) -> String {
    format!("{time:.1} s")
}
