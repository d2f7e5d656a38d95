//! Macros for the paths that every event takes, where a call that is not inlined shows.

/// A closure that has to be inlined, as an argument of a call.
macro_rules! inlined {
    ($closure:expr) => {
        #[inline(always)]
        $closure
    };
}

/// `LocalKey::with`, which is not inlined into other crates. The value must have no destructor.
macro_rules! with {
    ($key:ident, $action:expr) => {
        $key.try_with(inlined!($action)).unwrap_or_else(|_| unreachable!())
    };
}
