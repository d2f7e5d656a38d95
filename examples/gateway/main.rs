//! An axum server in which each WebSocket is a program: `cargo run --example gateway`.
//!
//! It prints the address of a page to try it with. Ctrl-C has every connection say goodbye.

mod protocol;
mod server;
#[cfg(test)]
mod tests;

use std::net::Ipv4Addr;
use std::{env, io};

use tokio::net::TcpListener;
use tokio_util::sync::CancellationToken;

#[tokio::main]
async fn main() -> io::Result<()> {
    if env::var_os("MEANWHILE_SCREENSHOT").is_some() {
        println!("The gateway has no window to take a picture of.");
        return Ok(());
    }
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
    println!("Open http://{}", listener.local_addr()?);
    let stop = CancellationToken::new();
    let server = tokio::spawn(server::run(listener, protocol::serve, stop.clone()));
    tokio::signal::ctrl_c().await?;
    stop.cancel();
    server.await?
}
