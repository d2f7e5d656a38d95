//! A number that a button counts up.

use meanwhile::prelude::*;

pub(crate) fn counter() -> Sig<View> {
    let plus = PushButton::new("Count");
    let count = plus.clicks().scan(0, |n, ()| n + 1);
    row((heading(count).width(80.0), plus))
}
