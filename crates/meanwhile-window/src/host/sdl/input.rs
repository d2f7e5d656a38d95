//! From SDL's events to ours.

use std::mem;

use meanwhile_input::{Button, Event, Key, Modifiers, Preedit, Wheel};
use meanwhile_picture::{Point, Vec2};
use sdl2::event::{Event as SdlEvent, WindowEvent};
use sdl2::keyboard::{Keycode, Mod};
use sdl2::mouse::MouseButton;

#[derive(Default)]
pub(super) struct SdlInput {
    /// Before version 2.26, SDL does not say where the wheel was turned.
    position: Point,
    modifiers: Modifiers,
}

impl SdlInput {
    pub(super) fn translate(&mut self, event: SdlEvent) -> impl Iterator<Item = Event> + use<> {
        let changed = match event {
            SdlEvent::KeyDown { keymod, .. } | SdlEvent::KeyUp { keymod, .. } => {
                let new = modifiers(keymod);
                (mem::replace(&mut self.modifiers, new) != new).then_some(Event::Modifiers(new))
            }
            _ => None,
        };
        changed.into_iter().chain(self.principal(event))
    }

    fn principal(&mut self, event: SdlEvent) -> Option<Event> {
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
            SdlEvent::KeyDown { keycode, scancode, keymod, .. } => Event::KeyDown {
                key: keycode.map_or(Key::Other, |code| key(code, keymod.contains(Mod::NUMMOD))),
                scancode: scancode.map_or(0, |scancode| scancode as u32),
            },
            SdlEvent::KeyUp { scancode, .. } => {
                Event::KeyUp { scancode: scancode.map_or(0, |scancode| scancode as u32) }
            }
            SdlEvent::TextInput { text, .. } => Event::Text(text),
            SdlEvent::TextEditing { text, start, length, .. } => {
                // SDL counts characters.
                let byte =
                    |at: i32| text.char_indices().nth(at as usize).map_or(text.len(), |(at, _)| at);
                let selection = Some(byte(start)..byte(start.saturating_add(length)));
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

fn modifiers(held: Mod) -> Modifiers {
    let keys = [
        (Modifiers::SHIFT, held.intersects(Mod::LSHIFTMOD | Mod::RSHIFTMOD)),
        (Modifiers::CONTROL, held.intersects(Mod::LCTRLMOD | Mod::RCTRLMOD)),
        (Modifiers::ALT, held.intersects(Mod::LALTMOD | Mod::RALTMOD)),
        (Modifiers::META, held.intersects(Mod::LGUIMOD | Mod::RGUIMOD)),
    ];
    keys.into_iter().filter_map(|(key, is_held)| is_held.then_some(key)).collect()
}

fn key(code: Keycode, has_num_lock: bool) -> Key {
    let keypad =
        |character, unlocked| if has_num_lock { Key::Character(character) } else { unlocked };
    let function = code.into_i32() - Keycode::F1.into_i32();
    match code {
        Keycode::RETURN | Keycode::KP_ENTER => Key::Enter,
        Keycode::BACKSPACE => Key::Backspace,
        Keycode::DELETE => Key::Delete,
        Keycode::INSERT => Key::Insert,
        Keycode::ESCAPE => Key::Escape,
        Keycode::LEFT => Key::ArrowLeft,
        Keycode::RIGHT => Key::ArrowRight,
        Keycode::UP => Key::ArrowUp,
        Keycode::DOWN => Key::ArrowDown,
        Keycode::HOME => Key::Home,
        Keycode::END => Key::End,
        Keycode::PAGEUP => Key::PageUp,
        Keycode::PAGEDOWN => Key::PageDown,
        Keycode::LSHIFT | Keycode::RSHIFT => Key::Shift,
        Keycode::LCTRL | Keycode::RCTRL => Key::Control,
        Keycode::LALT | Keycode::RALT => Key::Alt,
        Keycode::LGUI | Keycode::RGUI => Key::Meta,
        Keycode::APPLICATION => Key::ContextMenu,
        Keycode::KP_PLUS => Key::Character('+'),
        Keycode::KP_MINUS => Key::Character('-'),
        Keycode::KP_MULTIPLY => Key::Character('*'),
        Keycode::KP_DIVIDE => Key::Character('/'),
        Keycode::KP_PERIOD => keypad('.', Key::Delete),
        Keycode::KP_0 => keypad('0', Key::Insert),
        Keycode::KP_1 => keypad('1', Key::End),
        Keycode::KP_2 => keypad('2', Key::ArrowDown),
        Keycode::KP_3 => keypad('3', Key::PageDown),
        Keycode::KP_4 => keypad('4', Key::ArrowLeft),
        Keycode::KP_5 => keypad('5', Key::Other),
        Keycode::KP_6 => keypad('6', Key::ArrowRight),
        Keycode::KP_7 => keypad('7', Key::Home),
        Keycode::KP_8 => keypad('8', Key::ArrowUp),
        Keycode::KP_9 => keypad('9', Key::PageUp),
        _ if (0..12).contains(&function) => Key::Function(function as u8 + 1),
        // The code of a key that types is its character. All others lie beyond Unicode.
        _ => char::from_u32(code.into_i32() as u32).map_or(Key::Other, Key::from),
    }
}
