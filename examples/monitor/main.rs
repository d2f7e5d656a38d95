//! Plots the numbers that a TCP server sends, one to a line, and reconnects when the socket drops.
//!
//! `monitor HOST:PORT` reads from that server. With no argument it starts a feed of its own.

mod chart;
mod feed;
mod link;

use meanwhile::prelude::*;

use chart::Chart;

/// However fast the numbers come, the chart is laid out no more often than this.
const REFRESH: Duration = Duration::from_millis(15);

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let address = match std::env::args().nth(1) {
        Some(address) => address,
        None => feed::start().await?.to_string(),
    };
    let charts = link::follow(address).scan(Chart::default(), Chart::update).throttle(REFRESH);
    let cursor = emit(None).and_then(|()| pointer().map(Some));
    let scenes = charts.zip(window_size()).zip(cursor);
    let pictures = scenes.map(|((chart, size), cursor)| chart.draw(size, cursor));
    Ok(Window::new("Monitor").background(chart::BACKGROUND).dev_tools().run(pictures)?)
}
