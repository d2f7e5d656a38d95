//! Reading the clipboard of X11.
//!
//! arboard's reader sets no bound on a text that comes in pieces, and drops one if a piece is 10 ms
//! late.

use std::time::Instant;

use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::{
    Atom, AtomEnum, ConnectionExt, CreateWindowAux, EventMask, GetPropertyReply, Property, Window,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::{CURRENT_TIME, NONE};

use super::MOST_BYTES;
use super::transfer::wait_to_read;

/// The names under which text is asked for, best first. All are UTF-8 but `STRING`.
const TARGETS: [&str; 6] = [
    "UTF8_STRING",
    "text/plain;charset=utf-8",
    "text/plain;charset=UTF-8",
    "STRING",
    "TEXT",
    "text/plain",
];

pub(super) fn read(deadline: Instant) -> Option<String> {
    let reader = Reader::connect(deadline)?;
    let targets = TARGETS.iter().map(|name| reader.atom(name)).collect::<Option<Vec<_>>>()?;
    for &target in &targets {
        let Some(property) = reader.ask_for(target)? else { continue };
        let (kind, bytes) = reader.receive(property)?;
        // Some owners send an image, whatever they are asked for.
        return if kind == Atom::from(AtomEnum::STRING) {
            Some(bytes.into_iter().map(char::from).collect())
        } else {
            String::from_utf8(bytes).ok().filter(|_| targets.contains(&kind))
        };
    }
    None
}

/// Each paste has a connection and a window of its own, so that an answer to another cannot reach
/// it. The methods give `None` once the time is up or the connection is broken.
struct Reader {
    connection: RustConnection,
    window: Window,
    deadline: Instant,
}

impl Reader {
    fn connect(deadline: Instant) -> Option<Self> {
        let (connection, screen) = x11rb::connect(None).ok()?;
        let (window, root) =
            (connection.generate_id().ok()?, connection.setup().roots[screen].root);
        let events = CreateWindowAux::new().event_mask(EventMask::PROPERTY_CHANGE);
        let class = WindowClass::INPUT_ONLY;
        connection.create_window(0, window, root, 0, 0, 1, 1, 0, class, 0, &events).ok()?;
        Some(Self { connection, window, deadline })
    }

    fn atom(&self, name: &str) -> Option<Atom> {
        Some(self.connection.intern_atom(false, name.as_bytes()).ok()?.reply().ok()?.atom)
    }

    /// The property in which the owner has put its answer, unless it has refused.
    fn ask_for(&self, target: Atom) -> Option<Option<Atom>> {
        let (clipboard, property) = (self.atom("CLIPBOARD")?, self.atom("MEANWHILE_PASTE")?);
        self.connection
            .convert_selection(self.window, clipboard, target, property, CURRENT_TIME)
            .ok()?;
        loop {
            if let Event::SelectionNotify(answer) = self.next_event()? {
                return Some((answer.property != NONE).then_some(answer.property));
            }
        }
    }

    /// The type and the bytes of an answer, which comes in pieces if it is long.
    fn receive(&self, property: Atom) -> Option<(Atom, Vec<u8>)> {
        let (in_pieces, first) = (self.atom("INCR")?, self.take(property)?);
        if first.type_ != in_pieces {
            return Some((first.type_, first.value));
        }
        let mut bytes = Vec::new();
        while bytes.len() <= MOST_BYTES {
            if let Event::PropertyNotify(change) = self.next_event()?
                && (change.atom, change.state) == (property, Property::NEW_VALUE)
            {
                let piece = self.take(property)?;
                if piece.value.is_empty() {
                    return Some((piece.type_, bytes));
                }
                bytes.extend(piece.value);
            }
        }
        None
    }

    /// Reads a property and deletes it, which asks the owner for the next piece.
    fn take(&self, property: Atom) -> Option<GetPropertyReply> {
        let words = (MOST_BYTES / 4) as u32;
        let asked =
            self.connection.get_property(true, self.window, property, AtomEnum::ANY, 0, words);
        asked.ok()?.reply().ok().filter(|reply| reply.bytes_after == 0)
    }

    fn next_event(&self) -> Option<Event> {
        self.connection.flush().ok()?;
        while Instant::now() < self.deadline {
            match self.connection.poll_for_event().ok()? {
                Some(event) => return Some(event),
                None => wait_to_read(self.connection.stream(), self.deadline)?,
            }
        }
        None
    }
}
