//! The gateway's protocol with plain `select!`.

use std::collections::VecDeque;
use std::time::Duration;

use axum::BoxError;
use axum::extract::ws::{Message, WebSocket};
use futures::SinkExt;
use tokio::time::{Instant, sleep_until};
use tokio_util::sync::CancellationToken;

const SECOND: Duration = Duration::from_secs(1);

pub(crate) async fn serve(mut socket: WebSocket, stop: CancellationToken) -> Result<(), BoxError> {
    let (mut name, mut recent) = (None, VecDeque::new());
    let (mut deadline, mut has_pinged) = (Instant::now() + 5 * SECOND, false);
    // While the ticker is paused, `left` is the rest of its second.
    let (mut ticks, mut next_tick, mut left) = (0, Instant::now(), None);
    let reason = loop {
        tokio::select! {
            biased;
            () = stop.cancelled() => break "closing",
            () = sleep_until(next_tick), if name.is_some() && left.is_none() => {
                socket.send(Message::text(format!("tick {ticks}"))).await?;
                (ticks, next_tick) = (ticks + 1, next_tick + SECOND);
            }
            message = socket.recv() => {
                let Some(message) = message.transpose()? else { return Ok(()) };
                let (now, line) = (Instant::now(), message.to_text().unwrap_or_default());
                if let Some(name) = &name {
                    if let Some(text) = line.strip_prefix("say ") {
                        socket.send(Message::text(format!("{name}: {text}"))).await?;
                    } else if line.starts_with("pause") {
                        left = left.or(Some(next_tick - now));
                    } else if line.starts_with("resume") {
                        next_tick = left.take().map_or(next_tick, |left| now + left);
                    }
                } else if let Some(given) = line.strip_prefix("login ") {
                    socket.send(Message::text(format!("welcome {given}"))).await?;
                    (name, next_tick) = (Some(given.to_owned()), now);
                }
                if name.is_some() {
                    (deadline, has_pinged) = (now + 30 * SECOND, false);
                }
                recent.retain(|&came| came + SECOND > now);
                recent.push_back(now);
                if recent.len() > 10 {
                    break "too fast";
                }
            }
            () = sleep_until(deadline) => {
                if name.is_none() {
                    break "too slow";
                } else if has_pinged {
                    break "no answer";
                }
                socket.send(Message::text("ping")).await?;
                (deadline, has_pinged) = (deadline + 10 * SECOND, true);
            }
        }
    };
    socket.send(Message::text(format!("bye: {reason}"))).await?;
    Ok(socket.close().await?)
}
