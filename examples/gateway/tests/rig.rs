//! A server and its WebSocket clients, over loopback sockets or in memory.

use std::io;
use std::net::{Ipv4Addr, SocketAddr};

use axum::serve::Listener;
use futures::StreamExt;
use tokio::io::{AsyncRead, AsyncWrite, DuplexStream, duplex};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::mpsc;
use tokio::task::JoinHandle;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::{WebSocketStream, client_async};
use tokio_util::sync::CancellationToken;

use super::twin;
use crate::{protocol, server};

#[derive(Clone, Copy, Debug)]
pub(super) enum Version {
    Meanwhile,
    Select,
}

pub(super) const VERSIONS: [Version; 2] = [Version::Meanwhile, Version::Select];

pub(super) trait Wire: AsyncRead + AsyncWrite + Send + Unpin {}

impl<T: AsyncRead + AsyncWrite + Send + Unpin> Wire for T {}

pub(super) type Client = WebSocketStream<Box<dyn Wire>>;

pub(super) struct Gateway {
    door: Door,
    pub(super) stop: CancellationToken,
    pub(super) server: JoinHandle<io::Result<()>>,
}

enum Door {
    Socket(SocketAddr),
    Memory(mpsc::UnboundedSender<DuplexStream>),
}

struct Pipes(mpsc::UnboundedReceiver<DuplexStream>);

impl Listener for Pipes {
    type Io = DuplexStream;
    type Addr = ();

    async fn accept(&mut self) -> (DuplexStream, ()) {
        let Some(pipe) = self.0.recv().await else { return std::future::pending().await };
        (pipe, ())
    }

    fn local_addr(&self) -> io::Result<()> {
        Ok(())
    }
}

impl Gateway {
    /// For paused time, which would jump ahead while the system had a packet.
    pub(super) fn in_memory(version: Version) -> Self {
        let (door, pipes) = mpsc::unbounded_channel();
        Self::start(version, Pipes(pipes), Door::Memory(door))
    }

    pub(super) async fn on_loopback(version: Version) -> Self {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await.unwrap();
        let door = Door::Socket(listener.local_addr().unwrap());
        Self::start(version, listener, door)
    }

    fn start(version: Version, listener: impl Listener<Addr: std::fmt::Debug>, door: Door) -> Self {
        let stop = CancellationToken::new();
        let server = match version {
            Version::Meanwhile => {
                tokio::spawn(server::run(listener, protocol::serve, stop.clone()))
            }
            Version::Select => tokio::spawn(server::run(listener, twin::serve, stop.clone())),
        };
        Self { door, stop, server }
    }

    pub(super) async fn wire(&self) -> Box<dyn Wire> {
        match &self.door {
            Door::Socket(address) => Box::new(TcpStream::connect(address).await.unwrap()),
            Door::Memory(door) => {
                let (client, server) = duplex(4096);
                door.send(server).unwrap();
                Box::new(client)
            }
        }
    }

    pub(super) async fn client(&self) -> Client {
        client_async("ws://localhost/socket", self.wire().await).await.unwrap().0
    }
}

/// The next line, or `None` if the connection ends.
pub(super) async fn hear(client: &mut Client) -> Option<String> {
    match client.next().await?.ok()? {
        Message::Text(line) => Some(line.to_string()),
        Message::Close(_) => None,
        other => panic!("the gateway sent {other:?}"),
    }
}
