//! The seven tasks of the 7GUIs benchmark, each on a page. An argument from 1 to 7 opens that page.

mod cells;
mod circles;
mod counter;
mod crud;
mod flights;
mod temperature;
#[cfg(test)]
mod tests;
mod timer;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    let task = std::env::args().nth(1).and_then(|task| task.parse().ok()).unwrap_or(1_usize);
    Window::new("Seven GUIs")
        .size((680.0, 460.0))
        .dev_tools()
        .run(move || gui(tasks().starting_with(task.clamp(1, 7) - 1)))
}

fn tasks() -> Tabs {
    Tabs::new()
        .page("Counter", small(counter::counter()))
        .page("Temperature", small(temperature::converter()))
        .page("Flights", small(flights::booker()))
        .page("Timer", small(timer::timer()))
        .page("CRUD", large(crud::crud()))
        .page("Circles", large(circles::drawer()))
        .page("Cells", large(cells::spreadsheet()))
}

fn small(task: Sig<View>) -> Sig<View> {
    row([task.card()]).justify(Align::Center)
}

fn large(task: Sig<View>) -> Sig<View> {
    task.card().padding(16.0)
}
