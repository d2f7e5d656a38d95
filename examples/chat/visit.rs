//! The life of one connection: it emits the lines to send.

use std::convert::Infallible;

use meanwhile::prelude::*;

use crate::room::Room;

#[derive(Clone, Copy)]
pub(crate) struct Patience {
    pub(crate) login: Duration,
    pub(crate) idle: Duration,
}

type Lines = Source<Option<String>>;

/// Why a connection ends, as it is told.
type Goodbye = &'static str;

pub(crate) fn visit(lines: Lines, room: Room) -> Sig<String> {
    Sig::new(async move |out| {
        let Err(goodbye) = stay(&lines, &room, out).await;
        out.emit(goodbye.into()).await;
    })
}

async fn stay(lines: &Lines, room: &Room, out: &Emitter<String>) -> Result<Infallible, Goodbye> {
    let log_in = async {
        out.emit("What is your name?".into()).await;
        loop {
            match room.enter(read(lines).await?.trim().into()) {
                Some(entered) => return Ok(entered),
                None => out.emit("That name is taken. What is your name?".into()).await,
            }
        }
    };
    let (seat, heard) = timeout(room.patience.login, log_in).await.unwrap_or(Err("Too slow."))?;
    let heard = heard.map(|line| line.unwrap_or_else(|lag| format!("* you missed {}", lag.missed)));
    let talk = async {
        loop {
            seat.say(&timeout(room.patience.idle, read(lines)).await.ok_or("Idle for too long.")??);
        }
    };
    race(talk, out.run(heard)).await.left().unwrap_or(Err("Goodbye."))
}

async fn read(lines: &Lines) -> Result<String, Goodbye> {
    let line = race(lines.next(), lines.ended()).await.left().ok_or("Goodbye.")?;
    // Control characters would be commands to the other members' terminals.
    Ok(line.ok_or("That was not a line of text that fits.")?.replace(char::is_control, "\u{fffd}"))
}
