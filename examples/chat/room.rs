//! The room is a dynamic list of connections, and a connection's form is its member's name.

use std::io;

use meanwhile::prelude::*;
use tokio::io::AsyncWriteExt;
use tokio::net::tcp::OwnedWriteHalf;
use tokio::net::{TcpListener, TcpStream};
use tokio_stream::StreamExt;
use tokio_util::codec::{FramedRead, LinesCodec};

const LONGEST_LINE: usize = 1024;
/// How many messages a slow reader can be behind before it is told that it missed some.
const BACKLOG: usize = 256;

#[derive(Clone, Copy)]
pub(crate) struct Patience {
    pub(crate) login: Duration,
    pub(crate) idle: Duration,
}

#[derive(Clone)]
struct Room {
    said: Source<String>,
    members: Var<Vec<String>>,
    patience: Patience,
}

/// Why a connection ends, as it is told.
type Goodbye = &'static str;

pub(crate) async fn serve(listener: TcpListener, patience: Patience) {
    let room = Room { said: Source::new(), members: Var::default(), patience };
    let members = room.members.clone();
    let connections = Sig::new(async move |out| {
        loop {
            match listener.accept().await {
                Ok((socket, _)) => out.emit(connection(socket, room.clone())).await,
                Err(cause) => {
                    eprintln!("cannot accept a connection: {cause}");
                    sleep(Duration::from_secs(1)).await;
                }
            }
        }
    });
    dyn_list(connections).for_each(move |names| members.set(names.to_vec())).await;
}

fn connection(socket: TcpStream, room: Room) -> Sig<String> {
    Sig::new(async move |out| {
        let (reader, mut writer) = socket.into_split();
        let lines = FramedRead::new(reader, LinesCodec::new_with_max_length(LONGEST_LINE));
        let lines = lines.map(|line| line.map_err(|_| "That was not a line of text that fits."));
        let lines = Source::from_stream(lines.chain(tokio_stream::once(Err("Goodbye."))));

        let login = timeout(room.patience.login, log_in(&lines, &mut writer, &room)).await;
        let goodbye = match login.unwrap_or(Err("Too slow.")) {
            Ok(name) => {
                out.emit(name.clone()).await;
                room.said.send(format!("* {name} is here"));
                let end = race(talk(&lines, &name, &room), listen(&mut writer, &room)).await;
                room.said.send(format!("* {name} has left"));
                end.left().unwrap_or("Goodbye.")
            }
            Err(goodbye) => goodbye,
        };
        timeout(Duration::from_secs(1), tell(&mut writer, goodbye)).await;
    })
}

async fn log_in(
    lines: &Source<Result<String, Goodbye>>,
    writer: &mut OwnedWriteHalf,
    room: &Room,
) -> Result<String, Goodbye> {
    let mut question = "What is your name?";
    loop {
        tell(writer, question).await.map_err(|_| "Goodbye.")?;
        let name = printable(lines.next().await?.trim());
        if !name.is_empty() && !room.members.get().contains(&name) {
            return Ok(name);
        }
        question = "That name is taken. What is your name?";
    }
}

async fn talk(lines: &Source<Result<String, Goodbye>>, name: &str, room: &Room) -> Goodbye {
    loop {
        match timeout(room.patience.idle, lines.next()).await.unwrap_or(Err("Idle for too long.")) {
            Ok(line) => room.said.send(format!("{name}: {}", printable(&line))),
            Err(goodbye) => return goodbye,
        }
    }
}

/// Passes on what is said and who is there, until the socket fails.
async fn listen(writer: &mut OwnedWriteHalf, room: &Room) -> io::Result<()> {
    let said = room.said.subscribe(BACKLOG).signal();
    let said = said.map(|line| line.unwrap_or_else(|lag| format!("* you missed {}", lag.missed)));
    let members = room.members.map(|names| format!("* members: {}", names.join(", ")));
    let mut news = said.merge(members);
    while let Some(line) = news.next().await {
        tell(writer, &line).await?;
    }
    Ok(())
}

async fn tell(writer: &mut OwnedWriteHalf, line: &str) -> io::Result<()> {
    writer.write_all(format!("{line}\n").as_bytes()).await
}

/// Control characters would be commands to the other members' terminals.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{fffd}")
}
