//! What a click costs does not depend on how many widgets there are, nor scrolling on how many
//! rows.
//!
//! Every figure is from the input to the draw list of a whole window, with no pixels drawn.

mod immediate;
mod ours;

use std::process::ExitCode;

use meanwhile_benches::Report;

const WINDOW: (f64, f64) = (800.0, 600.0);

/// The widgets are in rows of this many, in a scroll area: a button, a label, and so on in turn.
const ROW: usize = 10;

/// The row whose first button counts in its first label.
const COUNTING_ROW: usize = 5;

/// It is new at each click, and so is its width, which moves the rest of its row.
fn count_text(clicks: usize) -> String {
    format!("{clicks}{}", if clicks.is_multiple_of(2) { "" } else { " (odd)" })
}

fn main() -> ExitCode {
    let mut report = Report::new("widgets");
    let [few, many] = [100, 10_000].map(|widgets| {
        let mut gui = ours::Counter::new(widgets);
        let figure =
            report.time("click", &format!("{widgets} widgets"), |b| b.iter(|| gui.click()));
        gui.check();
        figure
    });
    let mut egui = immediate::Counter::new(10_000);
    let peer = report.time("click", "egui", |b| b.iter(|| egui.click()));
    egui.check();
    report.at_most("A click that changes one label", &many, 3.0, &few);
    report.at_most("The same, beside one pass of egui", &many, 0.1, &peer);

    let [short, long] = [1_000, 1_000_000].map(|rows| {
        let mut list = ours::List::new(rows);
        let figure = report.time("scroll", &format!("{rows} rows"), |b| b.iter(|| list.scroll()));
        list.check();
        figure
    });
    report.at_most("Scrolling a list by three notches", &long, 1.5, &short);
    report.finish()
}
