//! Programs inside tokio applications.

mod channels;
mod connections;
mod embedding;
mod handles;
mod lateness;
mod programs;
mod starting;
mod stopping;
mod virtual_time;

use std::time::Duration;

fn ms(millis: u64) -> Duration {
    Duration::from_millis(millis)
}

/// Fails a test that would otherwise hang.
async fn soon<T>(future: impl IntoFuture<Output = T>) -> T {
    tokio::time::timeout(Duration::from_secs(120), future).await.expect("it never ended")
}
