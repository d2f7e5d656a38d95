//! A local server with something to plot.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Instant;

use meanwhile::{embed, prelude::*};
use tokio::net::TcpListener;
use tokio_util::codec::{Framed, LinesCodec};

pub(crate) async fn start() -> io::Result<SocketAddr> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    let (address, start) = (listener.local_addr()?, Instant::now());
    tokio::spawn(async move {
        while let Ok((socket, _)) = listener.accept().await {
            let lines = Framed::new(socket, LinesCodec::new());
            tokio::spawn(embed::connect(lines, move |_| wave(start)));
        }
    });
    Ok(address)
}

/// It drops out for three seconds in every ten, to show the monitor reconnecting.
fn wave(start: Instant) -> Sig<String> {
    Sig::new(async move |out| {
        while start.elapsed().as_secs() % 10 < 7 {
            let time = start.elapsed().as_secs_f64();
            let value = 50.0 + 30.0 * (1.3 * time).sin() + 8.0 * (7.1 * time).sin();
            out.emit(format!("{value:.2}")).await;
            sleep(Duration::from_millis(25)).await;
        }
    })
}
