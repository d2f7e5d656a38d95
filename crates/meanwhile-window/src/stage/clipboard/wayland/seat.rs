//! What the clipboard must know of a keyboard and a pointer: the focus, the latest input, and what
//! is on offer.

use std::io::{self, PipeReader};
use std::os::fd::AsFd;
use std::sync::{Mutex, PoisonError};

use wayland_client::protocol::wl_data_device::{self, WlDataDevice};
use wayland_client::protocol::wl_data_device_manager::WlDataDeviceManager;
use wayland_client::protocol::wl_data_offer::{self, WlDataOffer};
use wayland_client::protocol::wl_data_source::WlDataSource;
use wayland_client::protocol::wl_keyboard::{self, WlKeyboard};
use wayland_client::protocol::wl_pointer::{self, WlPointer};
use wayland_client::protocol::wl_seat::{self, Capability, WlSeat};
use wayland_client::{Connection, Dispatch, Proxy, QueueHandle, WEnum, event_created_child};

use super::selection::{MIME_TYPES, Selection};

/// Each of its objects has the seat's index in [`Selection::seats`] as its data.
pub(super) struct Seat {
    seat: WlSeat,
    device: Option<WlDataDevice>,
    keyboard: Option<WlKeyboard>,
    pointer: Option<WlPointer>,
    /// A compositor takes a copy only with the number of some recent input.
    serial: u32,
    offer: Option<WlDataOffer>,
    has_been_told: bool,
    /// Without the focus, a client is not told when `offer` is replaced.
    has_lost_focus: bool,
}

/// The MIME types of an offer.
type Offered = Mutex<Vec<String>>;

impl Seat {
    pub(super) fn new(seat: WlSeat) -> Self {
        Self {
            seat,
            device: None,
            keyboard: None,
            pointer: None,
            serial: 0,
            offer: None,
            has_been_told: false,
            has_lost_focus: false,
        }
    }

    pub(super) fn join(
        &mut self,
        manager: &WlDataDeviceManager,
        queue: &QueueHandle<Selection>,
        index: usize,
    ) {
        self.device.get_or_insert_with(|| manager.get_data_device(&self.seat, queue, index));
    }

    pub(super) fn select(&self, source: &WlDataSource) {
        if let Some(device) = &self.device {
            device.set_selection(Some(source), self.serial);
        }
    }

    pub(super) fn knows_selection(&self) -> bool {
        self.has_been_told && !self.has_lost_focus
    }

    /// The first of the `wanted` types that is on offer, as the owner spells it.
    pub(super) fn offered_as(&self, wanted: &[&str]) -> Option<String> {
        let offered = self.offer.as_ref()?.data::<Offered>()?;
        let offered = offered.lock().unwrap_or_else(PoisonError::into_inner);
        let find = |wanted: &&str| offered.iter().find(|it| it.eq_ignore_ascii_case(wanted));
        wanted.iter().find_map(find).cloned()
    }

    /// The pipe that the text will come through, if there is text.
    pub(super) fn ask_for_text(&self) -> Option<PipeReader> {
        let (offer, mime_type) = (self.offer.as_ref()?, self.offered_as(&MIME_TYPES)?);
        let (reader, writer) = io::pipe().ok()?;
        offer.receive(mime_type, writer.as_fd());
        Some(reader)
    }

    pub(super) fn release(&mut self) {
        self.release_all_but(Capability::empty());
        self.set_offer(None);
        if let Some(device) = self.device.take().filter(|it| it.version() >= 2) {
            device.release();
        }
        if self.seat.version() >= 5 {
            self.seat.release();
        }
    }

    fn release_all_but(&mut self, kept: Capability) {
        let can_release = self.seat.version() >= 3;
        if let Some(keyboard) = self.keyboard.take_if(|_| !kept.contains(Capability::Keyboard)) {
            // A keyboard that is unplugged leaves, and the window keeps the focus all the same.
            self.has_lost_focus = false;
            if can_release {
                keyboard.release();
            }
        }
        if let Some(pointer) = self.pointer.take_if(|_| !kept.contains(Capability::Pointer))
            && can_release
        {
            pointer.release();
        }
    }

    fn set_offer(&mut self, offer: Option<WlDataOffer>) {
        if let Some(old) = std::mem::replace(&mut self.offer, offer) {
            old.destroy();
        }
    }
}

impl Selection {
    fn note_input(&mut self, index: usize, serial: u32) {
        (self.active, self.seats[index].serial) = (index, serial);
    }
}

impl Dispatch<WlSeat, usize> for Selection {
    fn event(
        selection: &mut Self,
        proxy: &WlSeat,
        event: wl_seat::Event,
        &index: &usize,
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        let wl_seat::Event::Capabilities { capabilities: WEnum::Value(present) } = event else {
            return;
        };
        let seat = &mut selection.seats[index];
        seat.release_all_but(present);
        if present.contains(Capability::Keyboard) {
            seat.keyboard.get_or_insert_with(|| proxy.get_keyboard(queue, index));
        }
        if present.contains(Capability::Pointer) {
            seat.pointer.get_or_insert_with(|| proxy.get_pointer(queue, index));
        }
    }
}

impl Dispatch<WlKeyboard, usize> for Selection {
    fn event(
        selection: &mut Self,
        _: &WlKeyboard,
        event: wl_keyboard::Event,
        &index: &usize,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match event {
            wl_keyboard::Event::Enter { serial, .. } => {
                selection.seats[index].has_lost_focus = false;
                selection.note_input(index, serial);
            }
            wl_keyboard::Event::Leave { .. } => selection.seats[index].has_lost_focus = true,
            wl_keyboard::Event::Key { serial, .. } => selection.note_input(index, serial),
            _ => {}
        }
    }
}

impl Dispatch<WlPointer, usize> for Selection {
    fn event(
        selection: &mut Self,
        _: &WlPointer,
        event: wl_pointer::Event,
        &index: &usize,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let wl_pointer::Event::Button { serial, .. } = event {
            selection.note_input(index, serial);
        }
    }
}

impl Dispatch<WlDataDevice, usize> for Selection {
    fn event(
        selection: &mut Self,
        _: &WlDataDevice,
        event: wl_data_device::Event,
        &index: &usize,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        match event {
            wl_data_device::Event::Selection { id } => {
                selection.is_copy_latest = false;
                let seat = &mut selection.seats[index];
                seat.set_offer(id);
                (seat.has_been_told, seat.has_lost_focus) = (true, false);
            }
            // Something is being dragged over a window.
            wl_data_device::Event::Enter { id: Some(offer), .. } => offer.destroy(),
            _ => {}
        }
    }

    event_created_child!(Selection, WlDataDevice, [
        wl_data_device::EVT_DATA_OFFER_OPCODE => (WlDataOffer, Offered::default()),
    ]);
}

impl Dispatch<WlDataOffer, Offered> for Selection {
    fn event(
        _: &mut Self,
        _: &WlDataOffer,
        event: wl_data_offer::Event,
        offered: &Offered,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let wl_data_offer::Event::Offer { mime_type } = event {
            offered.lock().unwrap_or_else(PoisonError::into_inner).push(mime_type);
        }
    }
}
