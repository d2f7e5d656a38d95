//! From SDL's events to ours.

use std::mem;

use meanwhile_input::{Button, Event, Modifiers, Preedit, Wheel};
use meanwhile_picture::{Point, Vec2};
use sdl2::event::{Event as SdlEvent, WindowEvent};
use sdl2::keyboard::{Mod, Scancode};
use sdl2::mouse::MouseButton;

use super::keys::{is_for_typing, modifiers, stroke};
use crate::host::keys::Keys;

#[derive(Default)]
pub(super) struct SdlInput {
    /// Before version 2.26, SDL does not say where the wheel was turned.
    position: Point,
    modifiers: Modifiers,
    keys: Keys,
}

impl SdlInput {
    /// `take_text` is called for a key that types, and gives what the next event says it did.
    pub(super) fn translate(
        &mut self,
        event: SdlEvent,
        take_text: impl FnOnce() -> Option<String>,
    ) -> Vec<Event> {
        let mut events = Vec::new();
        if let SdlEvent::KeyDown { keymod, .. } | SdlEvent::KeyUp { keymod, .. } = event {
            if mem::replace(&mut self.modifiers, modifiers(keymod)) != self.modifiers {
                events.push(Event::Modifiers(self.modifiers));
            }
            if !keymod.contains(Mod::RALTMOD) {
                self.keys.release_right_alt();
            }
        }
        if let SdlEvent::KeyDown { keycode, scancode, keymod, .. } = event {
            let bare = stroke(keycode, scancode, keymod, None);
            let text = is_for_typing(bare.position, bare.key).then(take_text).flatten();
            let stroke = stroke(keycode, scancode, keymod, text.as_deref());
            events.extend(self.keys.press(stroke, number(scancode), self.modifiers));
        } else if let Some(event) = self.other(event) {
            if matches!(event, Event::Text(_) | Event::Preedit(_) | Event::Focus(false)) {
                self.keys.interrupt();
            }
            events.push(event);
        }
        events
    }

    fn other(&mut self, event: SdlEvent) -> Option<Event> {
        Some(match event {
            SdlEvent::MouseMotion { x, y, .. } => Event::PointerMove(self.place(x, y)),
            SdlEvent::MouseButtonDown { mouse_btn, x, y, .. } => {
                Event::Press(button(mouse_btn), self.place(x, y))
            }
            SdlEvent::MouseButtonUp { mouse_btn, x, y, .. } => {
                Event::Release(button(mouse_btn), self.place(x, y))
            }
            SdlEvent::MouseWheel { precise_x, precise_y, .. } => {
                let notches = Vec2::new(precise_x.into(), 0.0 - f64::from(precise_y));
                Event::Wheel { delta: notches * Wheel::NOTCH, position: self.position }
            }
            SdlEvent::KeyUp { scancode, .. } => Event::KeyUp { scancode: number(scancode) },
            SdlEvent::TextInput { text, .. } => Event::Text(text),
            SdlEvent::TextEditing { text, start, length, .. } => {
                // SDL counts characters, and has -1 for what the input method does not say.
                let byte =
                    |at: i32| text.char_indices().nth(at as usize).map_or(text.len(), |(at, _)| at);
                let selection = Some(byte(start)..byte(start.saturating_add(length.max(0))));
                Event::Preedit(Preedit::new(text, selection))
            }
            SdlEvent::Window { win_event, .. } => match win_event {
                WindowEvent::Leave => Event::PointerLeave,
                WindowEvent::FocusGained => Event::Focus(true),
                WindowEvent::FocusLost => {
                    self.modifiers = Modifiers::empty();
                    Event::Focus(false)
                }
                WindowEvent::Close => Event::Close,
                _ => return None,
            },
            SdlEvent::Quit { .. } => Event::Close,
            _ => return None,
        })
    }

    fn place(&mut self, x: i32, y: i32) -> Point {
        self.position = Point::new(x.into(), y.into());
        self.position
    }
}

fn number(scancode: Option<Scancode>) -> u32 {
    scancode.map_or(0, |scancode| scancode as u32)
}

fn button(button: MouseButton) -> Button {
    match button {
        MouseButton::Left => Button::Left,
        MouseButton::Middle => Button::Middle,
        MouseButton::Right => Button::Right,
        MouseButton::X1 => Button::Back,
        MouseButton::X2 => Button::Forward,
        MouseButton::Unknown => Button::Other(0),
    }
}
