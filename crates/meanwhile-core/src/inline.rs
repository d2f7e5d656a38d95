//! Macros for the paths that every event takes, where a call that is not inlined shows.

/// A closure that has to be inlined. An attribute is allowed on one only where it is an argument.
macro_rules! inlined {
    ($closure:expr) => {
        std::convert::identity(
            #[inline(always)]
            $closure,
        )
    };
}

/// `LocalKey::with`, which is not inlined into other crates. The value must have no destructor.
macro_rules! with {
    ($key:ident, |$value:ident| $body:expr) => {
        $key.try_with(
            #[inline(always)]
            |$value| $body,
        )
        .unwrap_or_else(|_| unreachable!())
    };
}
