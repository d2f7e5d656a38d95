//! A tree, a list and a table, none of which holds its data.

use meanwhile::prelude::*;

use crate::controls::section;

pub(crate) fn page() -> Sig<View> {
    let tree = TreeView::new(360, u32::to_string, |&number| divisors(number));
    let list = ListBox::generated(1_000_000, |index| format!("Row {}", index + 1));
    let table = Table::generated(1_000_000, |index| index as u32 + 1)
        .column("Number", 90.0, |&number| number)
        .column("Square", 130.0, |&number| u64::from(number).pow(2))
        .column("Binary", 190.0, |number| format!("{number:b}"))
        .column("Hex", 80.0, |number| format!("{number:X}"))
        .bind(list.selection());
    let rewind = MenuItem::new("Select the first");
    let rows = Split::column(
        section("A million rows", list.named("Rows").context_menu(Menu::new().item(&rewind)))
            .padding(4.0),
        section("A table with the same selection", table.named("Numbers")).padding(4.0),
    );
    let panes = Split::row(
        section("Divisors", tree.named("Divisors")).padding(4.0),
        rows.starting_with(0.42),
    );
    let rewinding = rewind.clicks().for_each(move |()| list.selection().set(Some(0)));
    panes.starting_with(0.3).padding(12.0).meanwhile(rewinding)
}

fn divisors(number: u32) -> impl Iterator<Item = u32> {
    (2..number).rev().filter(move |&divisor| number.is_multiple_of(divisor))
}
