//! A local server with something to plot.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use tokio::io::AsyncWriteExt;
use tokio::net::TcpListener;
use tokio::time;

/// Serves a wave, and every ten seconds drops out for three, to show the monitor reconnecting.
pub(crate) async fn start() -> io::Result<SocketAddr> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let address = listener.local_addr()?;
    tokio::spawn(async move {
        let start = time::Instant::now();
        let is_up = || start.elapsed().as_secs() % 10 < 7;
        while let Ok((mut socket, _)) = listener.accept().await {
            while is_up() {
                let time = start.elapsed().as_secs_f64();
                let value = 50.0 + 30.0 * (1.3 * time).sin() + 8.0 * (7.1 * time).sin();
                if socket.write_all(format!("{value:.2}\n").as_bytes()).await.is_err() {
                    break;
                }
                time::sleep(Duration::from_millis(25)).await;
            }
        }
    });
    Ok(address)
}
