//! What a click costs does not depend on how many widgets there are, nor scrolling on how many
//! rows.
//!
//! Every figure is from the input to the draw list of a whole window, with no pixels drawn.

mod immediate;
mod ours;

use std::process::ExitCode;

use meanwhile_benches::{Contender, Report};

use crate::immediate::Rows;

const WINDOW: (f64, f64) = (800.0, 600.0);

/// The widgets are in rows of this many, in a scroll area: a button, a label, and so on in turn.
const ROW: usize = 10;

/// As Meanwhile's theme has them. Both sides check that they do too, and so show as many rows.
const ROW_HEIGHT: f64 = 30.0;
const GAP: f64 = 8.0;

/// The row whose first button counts in its first label.
const COUNTING_ROW: usize = 5;

/// It is new at each click, and so is its width, which moves the rest of its row.
fn count_text(clicks: usize) -> String {
    format!("{clicks}{}", if clicks.is_multiple_of(2) { "" } else { " (odd)" })
}

fn main() -> ExitCode {
    let mut report = Report::new("widgets");
    let [mut small, mut large] = [100, 10_000].map(ours::Counter::new);
    let [mut egui_all, mut egui_in_view] =
        [Rows::All, Rows::InView].map(|rows| immediate::Counter::new(10_000, rows));
    let contenders = [
        Contender::new("100 widgets", || small.click()),
        Contender::new("10000 widgets", || large.click()),
        Contender::new("egui, all rows", || egui_all.click()),
        Contender::new("egui, show_rows", || egui_in_view.click()),
    ];
    let [few, many, all_rows, rows_in_view] = report.time("click", contenders);
    small.check();
    large.check();
    egui_all.check();
    egui_in_view.check();
    report.at_most("A click that changes one label", &many, 3.0, &few);
    report.at_most("The same, beside one pass of egui over all rows", &many, 0.1, &all_rows);
    report.at_most("The same, beside egui with `show_rows`", &many, 0.33, &rows_in_view);

    let [mut small, mut large] = [1_000, 1_000_000].map(ours::List::new);
    let contenders = [
        Contender::new("1000 rows", || small.scroll()),
        Contender::new("1000000 rows", || large.scroll()),
    ];
    let [short, long] = report.time("scroll", contenders);
    small.check();
    large.check();
    report.at_most("Scrolling a list by three notches", &long, 1.5, &short);
    report.finish()
}
