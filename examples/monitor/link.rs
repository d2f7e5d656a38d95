//! The life of the connection.

use std::convert::Infallible;
use std::io::{self, ErrorKind};

use meanwhile::{Backoff, prelude::*};
use tokio::io::{AsyncBufReadExt, AsyncReadExt, BufReader};
use tokio::net::TcpStream;

const PAUSES: Backoff = Backoff::new(Duration::from_millis(250), Duration::from_secs(8));
const PATIENCE: Duration = Duration::from_secs(5);
const LONGEST_LINE: u64 = 1024;

#[derive(Clone, Default)]
pub(crate) enum Link {
    #[default]
    Connecting,
    Live(f64),
    Down {
        cause: String,
        pause: Duration,
    },
}

/// Reads from `address` for ever. The pause doubles with each attempt that gives no number.
pub(crate) fn follow(address: String) -> Sig<Link> {
    Sig::new(async move |out| {
        let mut pauses = PAUSES;
        loop {
            let Err(cause) = read(&address, async |value| {
                pauses.reset();
                out.emit(Link::Live(value)).await;
            })
            .await;
            let pause = pauses.pause();
            out.emit(Link::Down { cause: cause.to_string(), pause }).await;
            sleep(pause).await;
        }
    })
}

async fn read(address: &str, mut receive: impl AsyncFnMut(f64)) -> io::Result<Infallible> {
    let socket = timeout(PATIENCE, TcpStream::connect(address)).await;
    let mut socket = BufReader::new(socket.ok_or(ErrorKind::TimedOut)??);
    loop {
        // Lines that are in the buffer already would never make this loop give way to the window.
        tokio::task::coop::consume_budget().await;
        let mut line = String::new();
        (&mut socket).take(LONGEST_LINE).read_line(&mut line).await?;
        match line.strip_suffix('\n').map(|line| line.trim().parse::<f64>()) {
            Some(Ok(value)) if value.is_finite() => receive(value).await,
            None if line.is_empty() => return Err(io::Error::other("the feed hung up")),
            _ => return Err(io::Error::other("the feed sent a line that is not a number")),
        }
    }
}
