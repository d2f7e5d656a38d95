//! The `motion` group: springs as behaviours, beside loops written for springs alone.

mod by_hand;

use std::process::ExitCode;
use std::time::Duration;

use meanwhile_benches::{Contender, Report};
use meanwhile_core::Interpreter;
use meanwhile_motion::{Behavior, Sampled, Spring, accelerate};

/// Few enough to keep the group short. None of the springs comes to rest in them.
const FRAMES: u32 = 8;

/// A spring that sets out from rest at zero.
#[derive(Clone, Copy)]
struct Setting {
    period: f64,
    damping: f64,
    target: f64,
}

impl Setting {
    fn frequency(self) -> f64 {
        std::f64::consts::TAU / self.period
    }

    fn integrated(self) -> Behavior<f64> {
        let (stiffness, drag) = (self.frequency().powi(2), 2.0 * self.damping * self.frequency());
        accelerate(0.0, 0.0, |x, v| stiffness * (self.target - x) - drag * v).0
    }

    fn in_closed_form(self) -> Behavior<f64> {
        Spring::new(Duration::from_secs_f64(self.period), self.damping).between(0.0, self.target)
    }
}

fn settings(count: usize) -> impl Iterator<Item = Setting> {
    (0..count).map(|index| Setting {
        period: 0.5 + (index % 97) as f64 / 64.0,
        damping: 0.1 + (index % 13) as f64 / 20.0,
        target: 1.0 + (index % 401) as f64,
    })
}

/// Gives the positions of all the springs at each time that it is asked for.
type Stepper = Box<dyn FnMut(Duration) -> Vec<f64>>;

/// The whole way that a program has: a frame goes into an interpreter, and an emission comes out.
fn played(springs: &Sampled<Vec<f64>>) -> Stepper {
    let mut program = Interpreter::new(springs);
    program.advance(Duration::ZERO).expect("the springs start");
    Box::new(move |time| {
        program.feed(time, |instant| instant.frame()).expect("the springs run");
        program.emissions().next_back().expect("a frame brings an emission")
    })
}

fn run(stepper: &mut Stepper) -> Vec<f64> {
    (1..=FRAMES).fold(Vec::new(), |_, frame| stepper(Duration::from_secs(frame.into()) / 60))
}

/// The time for one spring and one frame, leaving out the start.
fn checked<'a>(who: &str, count: usize, start: impl Fn() -> Stepper + 'a) -> Contender<'a> {
    let positions = run(&mut start());
    let exact = by_hand::closed_form(settings(count))(Duration::from_secs(FRAMES.into()) / 60);
    assert_eq!(positions.len(), count);
    let worst = positions
        .iter()
        .zip(exact)
        .map(|(found, exact)| (found - exact).abs())
        .max_by(f64::total_cmp);
    assert!(worst < Some(1e-6), "{who} is off by {worst:?}");
    Contender::with_setup(who, start, run).per(count * FRAMES as usize)
}

fn contest(
    report: &mut Report,
    method: &str,
    spring: fn(Setting) -> Behavior<f64>,
    by_hand: fn(usize) -> Stepper,
) {
    let workload = format!("10,000 springs {method}");
    let ours = |who, count| {
        let springs = settings(count).map(spring).collect();
        checked(who, count, move || played(&springs))
    };
    let baseline = checked("by hand", 10_000, || by_hand(10_000));
    let [few, baseline, many] = report
        .time(&workload, [ours("Meanwhile", 10_000), baseline, ours("among 100,000", 100_000)]);
    report.at_most(&format!("{workload}, each a frame"), &few, 3.0, &baseline);
    report.at_most(&format!("a spring {method}, a frame"), &many, 1.5, &few.named("among 10,000"));
}

fn main() -> ExitCode {
    let mut report = Report::new("motion");
    contest(&mut report, "by Runge-Kutta", Setting::integrated, |count| {
        by_hand::integrated(settings(count))
    });
    contest(&mut report, "in closed form", Setting::in_closed_form, |count| {
        by_hand::closed_form(settings(count))
    });
    report.finish()
}
