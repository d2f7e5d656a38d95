//! Loops over plain arrays of springs, with the library's methods and tolerance.

use crate::{Setting, Stepper};

pub(crate) fn closed_form(settings: impl Iterator<Item = Setting>) -> Stepper {
    let constants = |setting: Setting| {
        let decay = setting.damping * setting.frequency();
        let swing = setting.frequency() * (1.0 - setting.damping.powi(2)).sqrt();
        [setting.target, decay, swing, decay / swing]
    };
    let springs: Vec<_> = settings.map(constants).collect();
    Box::new(move |time| {
        let time = time.as_secs_f64();
        let position = |&[target, decay, swing, ratio]: &[f64; 4]| {
            let (sine, cosine) = (swing * time).sin_cos();
            target - target * (-decay * time).exp() * (cosine + ratio * sine)
        };
        springs.iter().map(position).collect()
    })
}

pub(crate) fn integrated(settings: impl Iterator<Item = Setting>) -> Stepper {
    let mut springs: Vec<_> = settings.map(Integrated::new).collect();
    Box::new(move |time| {
        springs.iter_mut().map(|spring| spring.position(time.as_secs_f64())).collect()
    })
}

/// Position and velocity, or their rates.
type State = [f64; 2];

/// Dormand-Prince 5(4), with dense output of the position.
#[derive(Default)]
struct Integrated {
    stiffness: f64,
    drag: f64,
    target: f64,
    state: State,
    rate: State,
    end: f64,
    size: f64,
    next_size: f64,
    dense: [f64; 5],
}

impl Integrated {
    fn new(setting: Setting) -> Self {
        let (stiffness, target) = (setting.frequency().powi(2), setting.target);
        let (drag, rate) = (2.0 * setting.damping * setting.frequency(), [0.0, stiffness * target]);
        Self { stiffness, drag, target, rate, next_size: 0.01, ..Self::default() }
    }

    fn position(&mut self, time: f64) -> f64 {
        while time >= self.end {
            self.attempt();
        }
        let ([a, b, c, d, e], left) = (self.dense, (self.end - time) / self.size);
        a + (1.0 - left) * (b + left * (c + (1.0 - left) * (d + left * e)))
    }

    fn attempt(&mut self) {
        let (y, h, k1) = (self.state, self.next_size, self.rate);
        let f = |[x, v]: State| [v, self.stiffness * (self.target - x) - self.drag * v];
        let k2 = f(ahead(y, h, [(1.0 / 5.0, k1)]));
        let k3 = f(ahead(y, h, [(3.0 / 40.0, k1), (9.0 / 40.0, k2)]));
        let k4 = f(ahead(y, h, [(44.0 / 45.0, k1), (-56.0 / 15.0, k2), (32.0 / 9.0, k3)]));
        let k5 = f(ahead(
            y,
            h,
            [
                (19372.0 / 6561.0, k1),
                (-25360.0 / 2187.0, k2),
                (64448.0 / 6561.0, k3),
                (-212.0 / 729.0, k4),
            ],
        ));
        let k6 = f(ahead(
            y,
            h,
            [
                (9017.0 / 3168.0, k1),
                (-355.0 / 33.0, k2),
                (46732.0 / 5247.0, k3),
                (49.0 / 176.0, k4),
                (-5103.0 / 18656.0, k5),
            ],
        ));
        let next = ahead(
            y,
            h,
            [
                (35.0 / 384.0, k1),
                (500.0 / 1113.0, k3),
                (125.0 / 192.0, k4),
                (-2187.0 / 6784.0, k5),
                (11.0 / 84.0, k6),
            ],
        );
        let k7 = f(next);
        let errors = ahead(
            [0.0; 2],
            h,
            [
                (71.0 / 57600.0, k1),
                (-71.0 / 16695.0, k3),
                (71.0 / 1920.0, k4),
                (-17253.0 / 339200.0, k5),
                (22.0 / 525.0, k6),
                (-1.0 / 40.0, k7),
            ],
        );
        let relative = |i: usize| errors[i].abs() / (1e-9 * (1.0 + y[i].abs().max(next[i].abs())));
        let error = relative(0).max(relative(1));
        self.next_size = h * (0.9 * error.powf(-0.2)).clamp(0.2, 5.0);
        if error <= 1.0 {
            let bulge = -12715105075.0 / 11282082432.0 * k1[0]
                + 87487479700.0 / 32700410799.0 * k3[0]
                - 10690763975.0 / 1880347072.0 * k4[0]
                + 701980252875.0 / 199316789632.0 * k5[0]
                - 1453857185.0 / 822651844.0 * k6[0]
                + 69997945.0 / 29380423.0 * k7[0];
            let change = next[0] - y[0];
            let bend = h * k1[0] - change;
            self.dense = [y[0], change, bend, change - h * k7[0] - bend, h * bulge];
            (self.state, self.rate, self.end, self.size) = (next, k7, self.end + h, h);
        }
    }
}

#[inline(always)]
fn ahead<const N: usize>(from: State, size: f64, terms: [(f64, State); N]) -> State {
    let along = |i: usize| {
        from[i] + size * terms.iter().map(|(weight, rate)| weight * rate[i]).sum::<f64>()
    };
    [along(0), along(1)]
}
