//! Playing a recording in an open window, and then handing the program over to the user.

use std::mem::discriminant;
use std::time::Duration;

use meanwhile_input::{Event, Recording, WindowId};
use meanwhile_picture::Size;
use meanwhile_render::Viewport;

use super::Stage;
use crate::Result;
use crate::dev_tools::warn_if_cut_off;
use crate::launch::whole;

pub(super) struct Replay {
    recording: Recording,
    /// The real windows' latest size, focus and modifiers, for when the recording has ended.
    held_back: Vec<(WindowId, Event)>,
}

impl Replay {
    pub(super) fn new(recording: Recording, size: Size, scale_factor: f64) -> Self {
        Self { recording, held_back: vec![(WindowId::MAIN, Event::Resize { size, scale_factor })] }
    }

    pub(super) fn hold_back(&mut self, window: WindowId, event: Event) {
        if matches!(event, Event::Resize { .. } | Event::Focus(_) | Event::Modifiers(_)) {
            let kind = (window, discriminant(&event));
            self.held_back.retain(|(window, event)| (*window, discriminant(event)) != kind);
            self.held_back.push((window, event));
        }
    }

    /// At the end, the handing over is due at once.
    pub(super) fn next_time(&self) -> Duration {
        self.recording.next_time().unwrap_or_default()
    }

    /// The program has the recording's size, and the surface must have the window's.
    pub(super) fn real_viewport(&self, window: WindowId) -> Option<Viewport> {
        self.held_back.iter().find_map(|(id, event)| match *event {
            Event::Resize { size, scale_factor } if *id == window => {
                let (width, height) = whole(size * scale_factor);
                Some(Viewport::new(width, height).scale_factor(scale_factor))
            }
            _ => None,
        })
    }
}

impl Stage {
    /// Plays what is due of the recording, or hands the program over if that has ended.
    pub(super) fn play_recording(&mut self) -> Result<()> {
        if let Some(ended) = self.replay.take_if(|replay| replay.recording.next_time().is_none()) {
            return self.hand_over(ended);
        }
        let Some(Replay { recording, .. }) = &mut self.replay else { return Ok(()) };
        Ok(self.scheduler.play_due(&mut self.router, recording)?)
    }

    fn hand_over(&mut self, Replay { recording, held_back }: Replay) -> Result<()> {
        self.pastes.set_replaying(false);
        warn_if_cut_off(&recording);
        eprintln!("dev tools: the replay has ended, and the window takes input again");
        // This lets go of the buttons and keys that the recording left down.
        let windows = self.screens.iter().map(|screen| (screen.id, Event::Focus(false)));
        let events: Vec<_> = windows.chain(held_back).collect();
        events.into_iter().try_for_each(|(window, event)| self.feed(window, event))
    }
}
