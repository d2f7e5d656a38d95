//! A chat server with no graphics, in which each connection is a reactive program.
//!
//! `cargo run --example chat [ADDRESS [LOGIN_SECONDS [IDLE_SECONDS]]]`, then `nc 127.0.0.1 7878`.

mod room;
mod visit;

use std::env;
use std::error::Error;
use std::time::Duration;

use tokio::net::TcpListener;

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    if env::var_os("MEANWHILE_SCREENSHOT").is_some() {
        println!("The chat server has no window to take a picture of.");
        return Ok(());
    }
    let address = env::args().nth(1).unwrap_or("127.0.0.1:7878".into());
    let patience = visit::Patience { login: seconds(2, 30.0)?, idle: seconds(3, 300.0)? };
    let listener = TcpListener::bind(&address).await;
    let listener = listener.map_err(|cause| format!("cannot listen on {address}: {cause}"))?;
    println!("Listening on {}", listener.local_addr()?);
    let room = room::Room::new(patience);
    loop {
        match listener.accept().await {
            Ok((socket, _)) => room.admit(socket),
            Err(cause) => {
                eprintln!("cannot accept a connection: {cause}");
                tokio::time::sleep(Duration::from_secs(1)).await;
            }
        }
    }
}

fn seconds(position: usize, default: f64) -> Result<Duration, String> {
    let text = env::args().nth(position).unwrap_or(default.to_string());
    let time = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    time.ok_or(format!("`{text}` is not a number of seconds"))
}
