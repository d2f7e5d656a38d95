//! What the connections share. They run on several threads, so it is made of tokio's parts.

use std::convert::Infallible;
use std::sync::{Arc, Mutex};

use futures::StreamExt;
use meanwhile::{Lagged, embed, prelude::*};
use tokio::net::TcpStream;
use tokio::sync::broadcast;
use tokio_util::codec::{Framed, LinesCodec};

use crate::visit::{Patience, visit};

const LONGEST_LINE: usize = 1024;
/// How many messages a slow reader can be behind before it is told that it missed some.
const BACKLOG: usize = 256;

#[derive(Clone)]
pub(crate) struct Room {
    said: broadcast::Sender<String>,
    members: Arc<Mutex<Vec<String>>>,
    pub(crate) patience: Patience,
}

/// A member's place in the room, which is given up however the connection ends.
pub(crate) struct Seat {
    name: String,
    room: Room,
}

impl Room {
    pub(crate) fn new(patience: Patience) -> Self {
        Self { said: broadcast::Sender::new(BACKLOG), members: Arc::default(), patience }
    }

    pub(crate) fn admit(&self, socket: TcpStream) {
        let lines = Framed::new(socket, LinesCodec::new_with_max_length(LONGEST_LINE));
        // A line that cannot be read comes as `None`, so that the program can answer it.
        let lines = lines.map(|line| Ok::<_, Infallible>(line.ok()));
        let room = self.clone();
        let options = embed::StartOptions::new().with_write_timeout(self.patience.idle);
        tokio::spawn(options.connect(lines, |line| visit(line, room)));
    }

    /// Gives a seat and all that is said from then on, unless the name is taken.
    pub(crate) fn enter(&self, name: String) -> Option<(Seat, Sig<Result<String, Lagged>>)> {
        let mut members = self.members.lock().unwrap();
        if name.is_empty() || members.contains(&name) {
            return None;
        }
        let heard = embed::signal(self.said.subscribe());
        members.push(name.clone());
        self.announce(&format!("{name} is here"), &members);
        Some((Seat { name, room: self.clone() }, heard))
    }

    fn announce(&self, news: &str, members: &[String]) {
        _ = self.said.send(format!("* {news}"));
        _ = self.said.send(format!("* members: {}", members.join(", ")));
    }
}

impl Seat {
    pub(crate) fn say(&self, line: &str) {
        _ = self.room.said.send(format!("{}: {line}", self.name));
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        let mut members = self.room.members.lock().unwrap();
        members.retain(|name| *name != self.name);
        self.room.announce(&format!("{} has left", self.name), &members);
    }
}
