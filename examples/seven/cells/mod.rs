//! A spreadsheet: a table of values, and a field that edits the selected cell's formula.

pub(crate) mod formula;
pub(crate) mod sheet;

use meanwhile::prelude::*;

use formula::{Address, COLUMNS, ROWS};
use sheet::Sheet;

const SAMPLE: [[&str; 4]; 4] = [
    ["Item", "Count", "Price", "Cost"],
    ["Tea", "3", "2.5", "=B1 * C1"],
    ["Cake", "2", "4", "=B2 * C2"],
    ["Total", "=sum(B1:B2)", "", "=sum(D1:D2)"],
];

pub(crate) fn spreadsheet() -> Sig<View> {
    let sheet = Var::new(Sheet::with_rows(&SAMPLE));
    let rows = sheet.map(|sheet| Vec::from_iter((0..ROWS).map(|row| (row, sheet.shown(row)))));
    let table =
        Table::new(rows).row_header(36.0, |(row, _)| *row).selecting_cells().starting_with(0);
    let table = COLUMNS.enumerate().fold(table, |table, (at, letter)| {
        table.column(letter, 88.0, move |(_, texts)| texts[at].clone())
    });
    let cursor = combine((table.selection(), table.current_column()));
    let cursor = cursor.map(|(row, column)| Address { column, row: row.unwrap_or(0) });
    let cursor = cursor.dedup().share();
    let entry = TextField::new()
        .starting_with(SAMPLE[0][0])
        .placeholder("A number, text, or a formula such as =sum(A0:B4) / 2");

    let bar = row((Label::new(&cursor).bold().width(36.0), entry.named("Formula").grow()));
    column((bar, table.named("Cells").grow())).meanwhile(async move {
        let editing = async {
            loop {
                table.activation().await;
                entry.focus();
            }
        };
        let entering = async {
            let mut address = Address { column: 0, row: 0 };
            loop {
                let moved = cursor.signal().find(move |&now| now != address);
                let next = race(entry.submission(), moved).await.right().flatten();
                // What was typed counts also if the user picks another cell without pressing Enter.
                sheet.update(|sheet| {
                    sheet.enter(address, &entry.text().get());
                    address = next.unwrap_or(address);
                    entry.set_text(sheet.source(address));
                });
                table.focus();
            }
        };
        both(editing, entering).await;
    })
}
