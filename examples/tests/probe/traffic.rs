//! A window whose program awaits tokio.

use meanwhile::Result;
use meanwhile::prelude::*;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::runtime::Runtime;
use tokio::sync::mpsc;

use crate::filled;

/// Far more than one of tokio's cooperative budgets.
const MESSAGES: u32 = 5_000;

#[tokio::main]
pub(crate) async fn under_main(window: Window) -> Result<()> {
    window.run(program())?;
    tokio::spawn(async { println!("the runtime goes on") }).await.unwrap();
    Ok(())
}

pub(crate) fn with_lent_runtime(window: Window) -> Result<()> {
    let runtime = Runtime::new().unwrap();
    window.runtime(runtime.handle()).run(program())
}

/// Red, then blue once a socket has been read, then green after a click and ten frames in a flood.
pub(crate) fn program() -> Sig<Picture> {
    Sig::new(async |out| {
        out.run(filled(colors::RED).until(read_socket())).await;
        let others = async {
            press(Left).await;
            both(read_socket(), async {
                for _ in 0..10 {
                    frame().await;
                }
            })
            .await
        };
        out.run(filled(colors::BLUE).until(race(flood(), others))).await;
        // Long enough for the host to have blocked, so that only this wake-up can redraw.
        tokio::time::sleep(Duration::from_millis(200)).await;
        out.run(filled(colors::LIME)).await;
    })
}

async fn read_socket() {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async move {
        let mut socket = TcpStream::connect(address).await.unwrap();
        for number in 0..MESSAGES {
            socket.write_u32(number).await.unwrap();
        }
    });
    let (mut socket, _) = listener.accept().await.unwrap();
    for number in 0..MESSAGES {
        assert_eq!(socket.read_u32().await.unwrap(), number);
    }
}

/// The channel is never empty, so only the budget makes this wait.
async fn flood() {
    let (sender, mut receiver) = mpsc::channel(1);
    for number in 0_u64.. {
        sender.try_send(number).unwrap();
        assert_eq!(receiver.recv().await, Some(number));
    }
}
