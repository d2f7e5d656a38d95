//! Shared signals and variables, both called cells, and what their readers see.

use std::ops::{Index, IndexMut};

use super::World;
use super::clock::Clock;
use super::instant::Occurred;
use super::signal::{Context, State};
use super::survey::Wait;
use crate::language::{Name, Signal, VARS};

/// The cells that are copied together: variables, then named cells, then those made on the way.
#[derive(Clone)]
pub(super) struct Scope {
    pub(super) cells: Vec<Cell>,
    /// How many there are before those made on the way.
    pub(super) named: usize,
}

/// A scope, and a place in it.
pub(super) type CellId = (usize, usize);

/// Names a cell in such a way that a copy of a scope refers to its own cells.
#[derive(Clone, Copy)]
pub(super) enum Address {
    Own(usize),
    Other(CellId),
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    /// A variable has none.
    pub(super) body: Option<State>,
    local: Option<Address>,
    /// The emissions of the last instant that had any, and how many such instants there were.
    forms: Vec<u64>,
    version: u64,
    ended: bool,
    /// A write that occurs in the next instant.
    pub(super) written: Option<u64>,
    /// What has reached it since it last ran. A switch can leave it frozen with this untaken.
    pub(super) occurred: Occurred,
    /// For each program that reads it, how far that is behind its clock. With none it is frozen.
    pub(super) lags: [Option<u64>; 2],
    /// For each program, whether it has had a frame since that one had one or began to read it.
    pub(super) had_frame: [HadFrame; 2],
    pub(super) clock: Clock,
    /// The program whose input it hears, if that is known.
    pub(super) owner: Option<usize>,
    pub(super) instants: Instants,
    is_on_stack: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum HadFrame {
    #[default]
    No,
    Yes,
    /// It has, unless a new reader since then made the program begin to read anew.
    Perhaps,
}

/// The last instants in which things happened to a cell.
#[derive(Clone, Copy, Default)]
pub(super) struct Instants {
    started: u64,
    pub(super) joined: u64,
    pub(super) ran: u64,
    pub(super) read: u64,
}

#[derive(Clone)]
pub(super) struct Reader {
    pub(super) cell: Address,
    version: u64,
}

impl Scope {
    pub(super) fn new(signals: &[Signal]) -> Self {
        let shared = |signal| Cell { body: Some(State::new(signal)), ..Cell::default() };
        let vars = (0..VARS).map(|_| Cell::holding(0));
        Self {
            cells: vars.chain(signals.iter().map(shared)).collect(),
            named: VARS + signals.len(),
        }
    }
}

impl Address {
    pub(super) fn of(name: Name, cx: Context<'_>) -> Self {
        match name {
            Name::Var(at) => Self::Other((0, at)),
            Name::Cell(at) => Self::Other((0, VARS + at)),
            Name::OwnVar(at) => Self::Own(at),
            Name::OwnCell(at) => Self::Own(VARS + at),
            Name::Local => cx.local.unwrap_or(Self::Other((0, 0))),
        }
    }

    pub(super) fn id(self, scope: usize) -> CellId {
        match self {
            Self::Own(at) => (scope, at),
            Self::Other(id) => id,
        }
    }
}

impl Cell {
    fn holding(value: u64) -> Self {
        Self { forms: vec![value], version: 1, ..Self::default() }
    }

    pub(super) fn is_running(&self) -> bool {
        self.lags != [None; 2]
    }

    pub(super) fn is_read_by_both(&self) -> bool {
        !self.lags.contains(&None)
    }

    pub(super) fn latest(&self) -> Option<u64> {
        self.forms.last().copied()
    }

    pub(super) fn form(&self) -> Option<u64> {
        self.latest().filter(|_| !self.ended)
    }

    pub(super) fn publish(&mut self, forms: Vec<u64>) {
        if !forms.is_empty() {
            (self.forms, self.version) = (forms, self.version + 1);
        }
    }
}

impl Reader {
    pub(super) fn new(cell: Address) -> Self {
        Self { cell, version: 0 }
    }

    /// What it emits, and whether it ends.
    pub(super) fn read(&mut self, world: &mut World, cx: Context<'_>) -> (Vec<u64>, bool) {
        let (id, instant) = (self.cell.id(cx.scope), world.instants);
        world.demand(id, cx);
        if cx.joining {
            world.note_new_reader(id);
        }
        let cell = &mut world[id];
        cell.instants.read = instant;
        let forms = if std::mem::replace(&mut self.version, cell.version) == cell.version {
            Vec::new()
        } else if cx.joining && cell.instants.started != instant {
            Vec::from_iter(cell.form())
        } else {
            cell.forms.clone()
        };
        (forms, cell.ended)
    }

    pub(super) fn latest(&self, world: &World, cx: Context<'_>) -> Option<u64> {
        world[self.cell.id(cx.scope)].latest()
    }

    /// Whether the cell has changed outside the instants of this reader's program.
    pub(super) fn is_behind(&self, cell: &Cell) -> bool {
        self.version != cell.version || cell.ended
    }
}

impl World {
    /// Runs a cell, unless it has had this instant. Nothing else runs one.
    pub(super) fn demand(&mut self, id: CellId, reader: Context<'_>) {
        let (instant, program) = (self.instants, self.instant.program);
        self.instant.met_cycle |= self[id].is_on_stack;
        self.instant.clocks_tied |=
            self[id].instants.joined == instant && self[id].clock != reader.clock;
        let cell = &mut self[id];
        let Some(mut body) = cell.body.take_if(|_| cell.instants.ran != instant) else { return };
        let joining = !cell.is_running();
        if joining {
            (cell.clock, cell.owner) = (reader.clock, reader.owner.filter(|&it| it == program));
            cell.instants.joined = instant;
        }
        if matches!(body, State::Unstarted(_)) {
            cell.instants.started = instant;
        }
        (cell.instants.ran, cell.is_on_stack) = (instant, true);
        let occurred = &std::mem::take(&mut cell.occurred);
        let Cell { local, clock, owner, .. } = *cell;
        let forms = body.run(self, Context { scope: id.0, local, clock, owner, occurred, joining });
        let cell = &mut self[id];
        cell.publish(forms);
        (cell.ended, cell.is_on_stack) = (body.has_ended(), false);
        cell.body = Some(body).filter(|body| !body.has_ended());
    }

    /// A new reader may have replaced the program's only one, of `id` or of what that reads.
    fn note_new_reader(&mut self, id: CellId) {
        let (program, is_for_both) = (self.instant.program, self.is_in_cell_of_both());
        for id in self.with_all_it_reads(id) {
            let cell = &mut self[id];
            let mut lags = false;
            for reader in (0..2).filter(|&reader| reader == program || is_for_both) {
                if cell.had_frame[reader] == HadFrame::Yes {
                    cell.had_frame[reader] = HadFrame::Perhaps;
                }
                lags |= cell.lags[reader].is_some_and(|lag| lag > 0);
            }
            if lags {
                self.leave_open(
                    "whether a new reader makes a program that lags begin to read anew",
                );
            }
        }
    }

    /// `id`, and the cells that it reads, directly or through others.
    fn with_all_it_reads(&mut self, id: CellId) -> Vec<CellId> {
        let (mut found, mut to_visit) = (Vec::new(), vec![id]);
        while let Some(id) = to_visit.pop() {
            if found.contains(&id) {
                continue;
            }
            found.push(id);
            let Cell { body: Some(body), clock, .. } = &mut self[id] else { continue };
            body.visit(*clock, &mut |wait, _| {
                if let Wait::Read(reader) = wait {
                    to_visit.push(reader.cell.id(id.0));
                }
            });
        }
        found
    }

    /// Whether what is being run is inside a cell that both programs read.
    fn is_in_cell_of_both(&self) -> bool {
        let mut cells = self.scopes.iter().flat_map(|scope| &scope.cells);
        cells.any(|cell| cell.is_on_stack && cell.is_read_by_both())
    }

    pub(super) fn share(&mut self, signal: &Signal, cx: Context<'_>) -> Address {
        let cell = Cell { body: Some(State::new(signal)), local: cx.local, ..Cell::default() };
        self.add(cell, cx.scope)
    }

    pub(super) fn hold(&mut self, value: u64, scope: usize) -> Address {
        self.add(Cell::holding(value), scope)
    }

    fn add(&mut self, cell: Cell, scope: usize) -> Address {
        self.scopes[scope].cells.push(cell);
        Address::Own(self.scopes[scope].cells.len() - 1)
    }
}

impl Index<CellId> for World {
    type Output = Cell;

    fn index(&self, (scope, at): CellId) -> &Cell {
        &self.scopes[scope].cells[at]
    }
}

impl IndexMut<CellId> for World {
    fn index_mut(&mut self, (scope, at): CellId) -> &mut Cell {
        &mut self.scopes[scope].cells[at]
    }
}
