use super::LONG;
use crate::free::{Free, Functor, Pair, View, leaves};

fn branch(word: String) -> Free<Pair, String> {
    Free::lift([format!("{word}l"), format!("{word}r")])
}

#[test]
fn substitution_is_associative() {
    let left = branch(String::new()).and_then(branch).and_then(branch);
    let right = branch(String::new()).and_then(|word| branch(word).and_then(branch));
    let expected = ["lll", "llr", "lrl", "lrr", "rll", "rlr", "rrl", "rrr"];
    assert_eq!(leaves(left), expected);
    assert_eq!(leaves(right), expected);
}

#[test]
fn both_branches_run_one_long_queue() {
    let tree = (0..LONG).fold(Free::lift([0, 1]), |tree, _| tree.and_then(|n| Free::Pure(n + 1)));
    assert_eq!(leaves(tree), [LONG, LONG + 1]);
}

/// The functor whose free monad is a coroutine.
enum Yield {}

impl Functor for Yield {
    type Of<T: 'static> = (u64, Box<dyn Fn(u64) -> T>);

    fn map<A: 'static, B: 'static>(
        (output, resume): Self::Of<A>,
        f: impl Fn(A) -> B + 'static,
    ) -> Self::Of<B> {
        (output, Box::new(move |input| f(resume(input))))
    }
}

#[test]
fn a_coroutine_takes_binds_between_its_steps() {
    let exchange = |output: u64| Free::<Yield, u64>::lift((output, Box::new(|input| input)));
    let mut echo = (1..LONG).fold(exchange(0), |echo, _| echo.and_then(exchange));
    for turn in 0..LONG {
        let View::Impure((output, resume)) = echo.view() else { panic!("ended at {turn}") };
        assert_eq!(output, turn);
        echo = resume(turn + 1).and_then(|n| Free::Pure(n + 1));
    }
    assert!(matches!(echo.view(), View::Pure(result) if result == 2 * LONG));
}
