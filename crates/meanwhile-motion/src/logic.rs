//! Comparisons and logic.

use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::behavior::{number, parts, truth};
use crate::engine::{Code, Expr};
use crate::{Behavior, IntoBehavior, Kind, Quantity, With};

macro_rules! comparisons {
    ($($name:ident $what:literal $holds:literal |$this:ident, $other:ident| $truth:expr;)*) => {$(
        #[doc = concat!("Whether this is ", $what, " `other`.\n\n```\n# use meanwhile_motion::time;")]
        #[doc = concat!("let condition = time().", stringify!($name), "(2.0);")]
        #[doc = concat!("assert_eq!([1.0, 2.0, 3.0].map(|t| condition.sample(t)), ", $holds, ");\n```")]
        pub fn $name<B: IntoBehavior<Value = f64>>(&self, other: B) -> Behavior<bool, With<K, B>> {
            let ($this, $other) = (number(self), number(other));
            Behavior::from_truth($truth)
        }
    )*};
}

/// A comparison with NaN is false. Conditions combine with `&`, `|`, `^` and `!`.
impl<K: Kind> Behavior<f64, K> {
    comparisons! {
        lt "less than" "[true, false, false]" |this, other| this.binary(Code::Less, other);
        le "at most" "[true, true, false]" |this, other| this.binary(Code::AtMost, other);
        gt "greater than" "[false, false, true]" |this, other| other.binary(Code::Less, this);
        ge "at least" "[false, true, true]" |this, other| other.binary(Code::AtMost, this);
        equals "equal to" "[false, true, false]" |this, other| this.binary(Code::Equal, other);
    }
}

impl<K: Kind> Behavior<bool, K> {
    /// `yes` while this holds, and `no` while it does not. Both run all the time.
    ///
    /// ```
    /// # use meanwhile_motion::time;
    /// let ramp = time().lt(1.0).select(0.0, time());
    /// assert_eq!((ramp.sample(0.5), ramp.sample(1.5)), (0.0, 1.5));
    /// ```
    pub fn select<A, B>(&self, yes: A, no: B) -> Behavior<A::Value, With<With<K, A>, B>>
    where
        A: IntoBehavior<Value: Quantity>,
        B: IntoBehavior<Value = A::Value>,
    {
        Behavior::from_parts(choose(&truth(self), parts(yes), parts(no)))
    }
}

pub(crate) fn choose(condition: &Expr, yes: Vec<Expr>, no: Vec<Expr>) -> Vec<Expr> {
    yes.into_iter().zip(no).map(|(yes, no)| condition.clone().select(yes, no)).collect()
}

fn not(truth: Expr) -> Expr {
    truth.select(0.0, 1.0)
}

macro_rules! connectives {
    ($($behavior:ty),*) => {$(
        connectives!(@ $behavior, BitAnd bitand |a, b| a.binary(Code::Min, b));
        connectives!(@ $behavior, BitOr bitor |a, b| a.binary(Code::Max, b));
        connectives!(@ $behavior, BitXor bitxor |a, b| a.select(not(b.clone()), b));

        impl<K: Kind> Not for $behavior {
            type Output = Behavior<bool, K>;

            fn not(self) -> Self::Output {
                Behavior::from_truth(not(truth(self)))
            }
        }
    )*};
    (@ $behavior:ty, $operator:ident $method:ident |$a:ident, $b:ident| $truth:expr) => {
        impl<K: Kind, B: IntoBehavior<Value = bool>> $operator<B> for $behavior {
            type Output = Behavior<bool, With<K, B>>;

            fn $method(self, other: B) -> Self::Output {
                let ($a, $b) = (truth(self), truth(other));
                Behavior::from_truth($truth)
            }
        }
    };
}

connectives!(Behavior<bool, K>, &Behavior<bool, K>);
