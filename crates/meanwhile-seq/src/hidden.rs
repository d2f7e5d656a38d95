use std::any::Any;

/// A value of whatever type joins two neighbouring continuations.
///
/// This stands for an existential type. Users of the crate meet it only as a type parameter,
/// so they can neither make one nor mix up two. Hiding a `Hidden` adds no layer, which makes an empty
/// queue a free conversion between a type and its hidden form.
#[derive(Debug)]
pub struct Hidden(Box<dyn Any>);

impl Hidden {
    /// Hides the type of `value`.
    pub fn new<T: 'static>(value: T) -> Self {
        same_type(value).unwrap_or_else(|value| Self(Box::new(value)))
    }

    pub(crate) fn reveal<T: 'static>(self) -> T {
        same_type(self).unwrap_or_else(|Self(value)| {
            *value.downcast().expect("a queue's type parameters align its continuations")
        })
    }
}

/// `value` as a `B`, if that is its type. The test is resolved at compile time.
#[inline]
pub fn same_type<A: 'static, B: 'static>(value: A) -> Result<B, A> {
    let mut slot = Some(value);
    let same = (&mut slot as &mut dyn Any).downcast_mut().and_then(Option::take);
    same.ok_or_else(|| slot.expect("a value of another type stays in its slot"))
}
