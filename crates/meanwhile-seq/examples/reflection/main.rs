//! Four monads on the queues of `meanwhile-seq`, after section 6 of *Reflection without Remorse*.

mod effects;
mod free;
mod iteratee;
mod logic;
#[cfg(test)]
mod tests;

use effects::{Cut, Eff, all_results, call, choose, modify, send, with_state};
use free::{Free, Pair, leaves};
use iteratee::{par, sum_input};
use logic::{Logic, naturals_from, one_of};

fn main() {
    let halves = |n: u32| Free::<Pair, _>::lift([n / 2, n - n / 2]);
    println!("21 halved twice: {:?}", leaves(halves(21).and_then(halves)));

    let longer = par(sum_input(3), sum_input(100_000)).and_then(|(_, longer)| longer);
    println!("the sum of 1 to 100,000, resumed after a race: {:?}", longer.feed(1..));

    let fair = naturals_from(1).interleave(one_of([100, 200]));
    println!("the naturals, interleaved: {:?}", fair.seq_n(6).next());
    let prime = |n| {
        let divisor = one_of((2..n).filter(|divisor| n % divisor == 0)).cut();
        divisor.if_any(|_| Logic::mzero(), Logic::unit(n))
    };
    println!("primes: {:?}", naturals_from(2).and_then(prime).seq_n(8).next());

    let first_over_ten = choose(1..=9)
        .and_then(|n| {
            modify(|tries: u32| tries + 1).and_then(move |_| choose((n * n > 10).then_some(n)))
        })
        .and_then(|n| send(Cut).and_then(move |()| Eff::Pure(n)));
    let outcome = with_state(0_u32, all_results(call(first_over_ten))).run();
    println!("the first number whose square is over 10, and the tries it took: {outcome:?}");
}
