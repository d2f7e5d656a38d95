//! The routes, the limits and the shutdown.

use std::fmt::Debug;
use std::io;
use std::time::Duration;

use axum::extract::ws::{WebSocket, WebSocketUpgrade};
use axum::response::Html;
use axum::routing::get;
use axum::serve::Listener;
use axum::{BoxError, Router};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

pub(crate) const LONGEST_MESSAGE: usize = 1024;

/// For each direction of each connection. The default is 128 KiB.
const BUFFER: usize = 4096;

/// A client that never reads cannot be told goodbye, so it is waited for only this long.
pub(crate) const GRACE: Duration = Duration::from_secs(5);

/// Calls `serve` for each WebSocket, until `stop` is cancelled and they have all ended.
pub(crate) async fn run<F: Future<Output = Result<(), BoxError>> + Send + 'static>(
    listener: impl Listener<Addr: Debug>,
    serve: fn(WebSocket, CancellationToken) -> F,
    stop: CancellationToken,
) -> io::Result<()> {
    let (sockets, stopped) = (TaskTracker::new(), stop.clone());
    let tracker = sockets.clone();
    let upgrade = async move |request: WebSocketUpgrade| {
        let request = request.max_message_size(LONGEST_MESSAGE).max_frame_size(LONGEST_MESSAGE);
        let request = request.read_buffer_size(BUFFER).write_buffer_size(BUFFER);
        let tracked = tracker.token();
        request.on_upgrade(async move |socket| {
            if let Err(cause) = serve(socket, stop).await {
                eprintln!("a connection failed: {cause}");
            }
            drop(tracked);
        })
    };
    let routes = Router::new().route("/", get(Html(include_str!("page.html"))));
    let server = axum::serve(listener, routes.route("/socket", get(upgrade)));
    stopped.run_until_cancelled(server.into_future()).await.transpose()?;
    sockets.close();
    _ = tokio::time::timeout(GRACE, sockets.wait()).await;
    Ok(())
}
