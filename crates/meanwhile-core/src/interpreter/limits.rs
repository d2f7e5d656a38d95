/// Where an [`Interpreter`](crate::Interpreter) gives up on a program that never waits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// How often one signal may emit, or one chain of binds go on, in one instant.
    /// The default is 2,000,000.
    pub turns: u32,
    /// How many instants in a row may each ask for another at the same time, by a write, a send or
    /// a zero sleep. The default is 100,000.
    pub rounds: u32,
}

impl Limits {
    /// Sets [`turns`](Self#structfield.turns).
    pub fn with_turns(self, turns: u32) -> Self {
        Self { turns, ..self }
    }

    /// Sets [`rounds`](Self#structfield.rounds).
    pub fn with_rounds(self, rounds: u32) -> Self {
        Self { rounds, ..self }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self { turns: 2_000_000, rounds: 100_000 }
    }
}
