//! Programs that had a `stacked` of their own before the prelude did.

use meanwhile::prelude::*;

trait Stacked {
    fn stacked(self) -> &'static str;
}

impl Stacked for Sig<List<Picture>> {
    fn stacked(self) -> &'static str {
        "their own"
    }
}

#[test]
fn a_trait_of_the_same_name_hides_the_preludes() {
    assert_eq!(always(List::<Picture>::default()).stacked(), "their own");
}
