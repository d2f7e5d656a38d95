//! Timing contenders in turns, so that a change in the machine's speed falls on all of them.

use std::time::{Duration, Instant};

use crate::Contender;

/// In each pass, every contender gives one sample.
pub(crate) const PASSES: usize = 21;

/// Short, so that the samples of a pass are close in time.
const SAMPLE: Duration = Duration::from_millis(10);

/// The nanoseconds that one part of a round took, in each pass.
pub(crate) type Samples = [f64; PASSES];

pub(crate) fn take_turns(contenders: &mut [&mut Contender<'_>]) -> Vec<Samples> {
    let rounds: Vec<_> = contenders.iter_mut().map(|one| rounds_in_a_sample(one)).collect();
    let count = contenders.len();
    let mut samples = vec![[0.0; PASSES]; count];
    // Each pass starts one further on, so that none is always first.
    let turns = (0..PASSES).flat_map(|pass| (pass..pass + count).map(move |at| (pass, at % count)));
    for (pass, at) in turns {
        samples[at][pass] = sample(contenders[at], rounds[at]);
    }
    samples
}

/// This goes by the clock and not by the time reported, so that setup cannot make a turn long.
fn rounds_in_a_sample(contender: &mut Contender<'_>) -> u64 {
    let mut rounds = 1;
    while rounds < contender.most_rounds {
        let mut long_enough = || {
            let start = Instant::now();
            (contender.play)(rounds);
            start.elapsed() > SAMPLE * 2 / 3
        };
        // Twice, since a cold start or a pause can make one try long.
        if long_enough() && long_enough() {
            break;
        }
        rounds *= 2;
    }
    rounds.min(contender.most_rounds)
}

fn sample(contender: &mut Contender<'_>, rounds: u64) -> f64 {
    // The last contender has had the caches and the branch predictor.
    if rounds > 1 {
        (contender.play)(rounds / 2);
    }
    (contender.play)(rounds).as_nanos() as f64 / rounds as f64 / contender.parts as f64
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    #[test]
    fn every_pass_has_one_sample_of_each_and_starts_with_the_next() {
        let order = &RefCell::new(String::new());
        let mut contenders = [("a", 10), ("b", 20), ("c", 30)].map(|(who, nanos)| {
            let play = move |rounds| {
                order.borrow_mut().push_str(who);
                Duration::from_nanos(nanos * rounds)
            };
            Contender::self_timed(who, play).at_most(1).per(2)
        });
        let samples = take_turns(&mut contenders.each_mut());
        assert_eq!(samples, [[5.0; PASSES], [10.0; PASSES], [15.0; PASSES]]);
        assert_eq!(*order.borrow(), "abcbcacab".repeat(PASSES / 3));
    }
}
