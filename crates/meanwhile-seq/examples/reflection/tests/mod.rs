mod effects;
mod free;
mod iteratee;
mod logic;

/// Long enough that a version that recursed on the length would overflow the stack.
const LONG: u64 = 20_000;
