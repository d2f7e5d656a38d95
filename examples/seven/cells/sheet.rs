//! Cells that depend on each other.

use std::collections::{BTreeMap, BTreeSet};

use super::formula::{Address, COLUMNS, Formula};

#[derive(Clone, Default)]
pub(crate) struct Sheet {
    cells: BTreeMap<Address, Cell>,
}

#[derive(Clone, Default)]
struct Cell {
    source: String,
    formula: Option<Formula>,
    inputs: BTreeSet<Address>,
    readers: BTreeSet<Address>,
    /// Text has none, and counts as zero.
    value: Option<Result<f64, &'static str>>,
}

impl Sheet {
    pub(crate) fn with_rows<const N: usize>(rows: &[[&str; N]]) -> Self {
        let mut sheet = Self::default();
        for (row, sources) in rows.iter().enumerate() {
            for (column, source) in sources.iter().enumerate() {
                sheet.enter(Address { column, row }, source);
            }
        }
        sheet
    }

    pub(crate) fn source(&self, address: Address) -> &str {
        self.cells.get(&address).map_or("", |cell| &cell.source)
    }

    pub(crate) fn shown(&self, row: usize) -> Vec<String> {
        let show = |cell: &Cell| match cell.value {
            Some(Ok(number)) => ((number * 1e6).round() / 1e6 + 0.0).to_string(),
            Some(Err(error)) => error.into(),
            None => cell.source.clone(),
        };
        let cells = (0..COLUMNS.count()).map(|column| self.cells.get(&Address { column, row }));
        cells.map(|cell| cell.map(show).unwrap_or_default()).collect()
    }

    /// Changes a cell. Gives the cells that were computed again: it and its dependants, each once.
    pub(crate) fn enter(&mut self, address: Address, source: &str) -> Vec<Address> {
        let formula = source.strip_prefix('=').and_then(Formula::parse);
        let inputs = BTreeSet::from_iter(formula.iter().flat_map(Formula::inputs));
        for input in std::mem::take(&mut self.cell(address).inputs) {
            self.cell(input).readers.remove(&address);
        }
        for &input in &inputs {
            self.cell(input).readers.insert(address);
        }
        let cell = self.cell(address);
        (cell.source, cell.formula, cell.inputs) = (source.into(), formula, inputs);
        self.recompute(address)
    }

    /// A cell's turn comes when none of its inputs is stale. That of one on a cycle never does.
    fn recompute(&mut self, changed: Address) -> Vec<Address> {
        let (mut stale_inputs, mut found) = (BTreeMap::from([(changed, 0)]), vec![changed]);
        while let Some(address) = found.pop() {
            self.cell(address).value = Some(Err("#CYCLE"));
            for &reader in &self.cells[&address].readers {
                found.extend(Some(reader).filter(|reader| !stale_inputs.contains_key(reader)));
                *stale_inputs.entry(reader).or_default() += 1;
            }
        }
        let mut ready = Vec::from_iter(Some(changed).filter(|it| stale_inputs[it] == 0));
        let mut computed = Vec::new();
        while let Some(address) = ready.pop() {
            self.cell(address).value = self.value_of(&self.cells[&address]);
            computed.push(address);
            for &reader in &self.cells[&address].readers {
                stale_inputs.entry(reader).and_modify(|count| *count -= 1);
                ready.extend(Some(reader).filter(|it| stale_inputs[it] == 0));
            }
        }
        computed
    }

    fn value_of(&self, cell: &Cell) -> Option<Result<f64, &'static str>> {
        let value = match &cell.formula {
            Some(formula) => formula.evaluate(&|input| self.cells[&input].value.unwrap_or(Ok(0.0))),
            None if cell.source.starts_with('=') => Err("#SYNTAX"),
            None => Ok(cell.source.trim().parse().ok().filter(|it: &f64| it.is_finite())?),
        };
        Some(value.and_then(|number| if number.is_finite() { Ok(number) } else { Err("#NUMBER") }))
    }

    fn cell(&mut self, address: Address) -> &mut Cell {
        self.cells.entry(address).or_default()
    }
}
