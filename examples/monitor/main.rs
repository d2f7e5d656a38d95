//! Plots the numbers that a TCP server sends, one to a line, and reconnects when the socket drops.
//!
//! `monitor HOST:PORT` reads from that server. With no argument it starts a feed of its own.

mod chart;
mod feed;
mod link;

use meanwhile::prelude::*;

use chart::Chart;
use link::Link;

/// However fast the numbers come, the chart is laid out no more often than this.
const REFRESH: Duration = Duration::from_millis(15);

#[tokio::main]
async fn main() -> meanwhile::Result<()> {
    let address = match std::env::args().nth(1) {
        Some(address) => address,
        None => feed::start().await?.to_string(),
    };
    // The socket stays outside the part that F12 rewinds, which logs what it reads from it.
    let link = link::follow(address).share();
    Window::new("Monitor")
        .background(chart::BACKGROUND)
        .dev_tools()
        .run(move || plot(link.signal()))
}

fn plot(link: Sig<Link>) -> Sig<Picture> {
    let charts = link.scan(Chart::default(), Chart::update).throttle(REFRESH);
    let cursor = pointer().map(Some).starting_with(None);
    combine((charts, window_size(), cursor)).map(|(chart, size, cursor)| chart.draw(size, cursor))
}
