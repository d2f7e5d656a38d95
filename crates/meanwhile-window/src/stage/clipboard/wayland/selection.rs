//! Offering text to other applications, and asking for theirs.

use std::hash::{BuildHasher, RandomState};
use std::sync::{Arc, LazyLock};

use wayland_client::protocol::wl_callback::{self, WlCallback};
use wayland_client::protocol::wl_data_device_manager::WlDataDeviceManager;
use wayland_client::protocol::wl_data_source::{self, WlDataSource};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::{Connection, Dispatch, QueueHandle, delegate_noop};

use super::seat::Seat;
use crate::stage::clipboard::transfer;
use crate::stage::pastes::Answer;

/// The names that text goes by, best first.
pub(super) const MIME_TYPES: [&str; 3] = ["text/plain;charset=utf-8", "UTF8_STRING", "text/plain"];

/// A type that marks this process's own copies, which are pasted without the compositor. weston
/// answers only the first data device of a client, and under SDL that is SDL's.
static OWN_TYPE: LazyLock<String> =
    LazyLock::new(|| format!("application/x-meanwhile-{:x}", RandomState::new().hash_one(())));

pub(super) enum Request {
    Copy(Arc<str>),
    Paste(Answer),
    /// A paste, once the compositor has dealt with the copies before it.
    Receive(Answer),
    Close,
}

#[derive(Default)]
pub(super) struct Selection {
    manager: Option<WlDataDeviceManager>,
    pub(super) seats: Vec<Seat>,
    /// The index of the seat that was last used.
    pub(super) active: usize,
    /// Those that the compositor has not cancelled. It may refuse one without a word.
    sources: Vec<WlDataSource>,
    /// Every source gives this, since weston keeps the first of two that one key press led to.
    copied: Arc<str>,
    /// Whether the compositor has said nothing of the clipboard since `copied` was. Only then is
    /// that given to a paste that cannot ask the compositor, which so never gets a stale text.
    pub(super) is_copy_latest: bool,
    is_closed: bool,
}

impl Selection {
    pub(super) fn is_closed(&self) -> bool {
        self.is_closed
    }

    fn copy(&mut self, text: Arc<str>, queue: &QueueHandle<Self>) {
        (self.copied, self.is_copy_latest) = (text, true);
        let Some((manager, seat)) = self.manager.as_ref().zip(self.seats.get(self.active)) else {
            return;
        };
        let source = manager.create_data_source(queue, ());
        for mime_type in MIME_TYPES.into_iter().chain([OWN_TYPE.as_str()]) {
            source.offer(mime_type.into());
        }
        seat.select(&source);
        self.sources.push(source);
    }

    fn receive(&self, answer: Answer) {
        let Some(seat) = self.seats.get(self.active).filter(|seat| seat.knows_selection()) else {
            return answer.give(self.is_copy_latest.then(|| self.copied.to_string()));
        };
        if !self.sources.is_empty() && seat.offered_as(&[&OWN_TYPE]).is_some() {
            return answer.give(Some(self.copied.to_string()));
        }
        let Some(pipe) = seat.ask_for_text() else { return answer.give(None) };
        // A refusal is a pipe that closes with nothing in it.
        answer.give_from_thread(|deadline| {
            transfer::receive(pipe, deadline).filter(|text| !text.is_empty())
        });
    }

    /// The connection may serve another window after this one.
    fn close(&mut self) {
        for source in self.sources.drain(..) {
            source.destroy();
        }
        for seat in &mut self.seats {
            seat.release();
        }
        self.is_closed = true;
    }
}

impl Dispatch<WlCallback, Request> for Selection {
    fn event(
        selection: &mut Self,
        _: &WlCallback,
        _: wl_callback::Event,
        request: &Request,
        connection: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        match request {
            Request::Copy(text) => selection.copy(text.clone(), queue),
            Request::Paste(answer) => {
                connection.display().sync(queue, Request::Receive(answer.clone()));
            }
            Request::Receive(answer) => selection.receive(answer.clone()),
            Request::Close => selection.close(),
        }
    }
}

impl Dispatch<WlRegistry, ()> for Selection {
    fn event(
        selection: &mut Self,
        registry: &WlRegistry,
        event: wl_registry::Event,
        (): &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        let wl_registry::Event::Global { name, interface, version } = event else { return };
        let Self { manager, seats, .. } = selection;
        match &*interface {
            "wl_data_device_manager" => {
                *manager = Some(registry.bind(name, version.min(3), queue, ()));
            }
            "wl_seat" => {
                seats.push(Seat::new(registry.bind(name, version.min(5), queue, seats.len())));
            }
            _ => return,
        }
        if let Some(manager) = manager {
            for (index, seat) in seats.iter_mut().enumerate() {
                seat.join(manager, queue, index);
            }
        }
    }
}

impl Dispatch<WlDataSource, ()> for Selection {
    fn event(
        selection: &mut Self,
        source: &WlDataSource,
        event: wl_data_source::Event,
        (): &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match event {
            wl_data_source::Event::Send { fd, .. } => transfer::send(selection.copied.clone(), fd),
            wl_data_source::Event::Cancelled => {
                selection.sources.retain(|other| other != source);
                source.destroy();
            }
            _ => {}
        }
    }
}

delegate_noop!(Selection: WlDataDeviceManager);
