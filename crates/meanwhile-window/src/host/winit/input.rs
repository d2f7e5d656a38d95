//! From winit's events to ours.

use meanwhile_input::{Button, Event, Key, Modifiers, Preedit, Wheel};
use meanwhile_picture::{Point, Size, Vec2};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{ElementState, Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, KeyLocation, ModifiersState, NamedKey};
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;
use winit::platform::scancode::PhysicalKeyExtScancode;
use winit::window::Window;

/// Translates one winit window's events, for an application that has its own event loop.
///
/// ```no_run
/// # use std::time::Instant;
/// use meanwhile_input::Router;
/// use meanwhile_window::{Result, WinitInput, winit::event::WindowEvent};
///
/// fn forward(input: &mut WinitInput, event: &WindowEvent, router: &mut Router, start: Instant) -> Result<()> {
///     for event in input.translate(event) {
///         router.feed(start.elapsed(), event)?;
///     }
///     Ok(())
/// }
/// ```
#[derive(Debug)]
pub struct WinitInput {
    size: PhysicalSize<u32>,
    scale_factor: f64,
    /// winit does not say where a button was pressed.
    cursor: PhysicalPosition<f64>,
    modifiers: Modifiers,
}

impl WinitInput {
    /// A translator for this window, which must be given all of its events from now on.
    pub fn new(window: &Window) -> Self {
        Self {
            size: window.inner_size(),
            scale_factor: window.scale_factor(),
            cursor: PhysicalPosition::default(),
            modifiers: Modifiers::empty(),
        }
    }

    /// The window's size in logical pixels.
    pub fn size(&self) -> Size {
        Size::new(self.size.width.into(), self.size.height.into()) / self.scale_factor
    }

    /// What a program is to be told of `event`, which is often nothing.
    pub fn translate(&mut self, event: &WindowEvent) -> impl Iterator<Item = Event> + use<> {
        let text = match event {
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => self.text(event),
            _ => None,
        };
        self.principal(event).into_iter().chain(text)
    }

    fn principal(&mut self, event: &WindowEvent) -> Option<Event> {
        Some(match *event {
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor = position;
                Event::PointerMove(self.position())
            }
            WindowEvent::CursorLeft { .. } => Event::PointerLeave,
            WindowEvent::MouseInput { state, button: which, .. } => match state {
                ElementState::Pressed => Event::Press(button(which), self.position()),
                ElementState::Released => Event::Release(button(which), self.position()),
            },
            WindowEvent::MouseWheel { delta, .. } => {
                // winit gives the way that the content moves, which is against the scrolling.
                let delta = match delta {
                    MouseScrollDelta::LineDelta(x, y) => {
                        Vec2::new(x.into(), y.into()) * Wheel::NOTCH
                    }
                    MouseScrollDelta::PixelDelta(by) => Vec2::new(by.x, by.y) / self.scale_factor,
                };
                Event::Wheel { delta: Vec2::ZERO - delta, position: self.position() }
            }
            // The synthetic ones are keys that were down as the focus came, such as Alt+Tab's.
            WindowEvent::KeyboardInput { ref event, is_synthetic: false, .. } => {
                let scancode = event.physical_key.to_scancode().unwrap_or_default();
                match event.state {
                    ElementState::Pressed => Event::KeyDown { key: key(event), scancode },
                    ElementState::Released => Event::KeyUp { scancode },
                }
            }
            WindowEvent::ModifiersChanged(changed) => {
                self.modifiers = modifiers(changed.state());
                Event::Modifiers(self.modifiers)
            }
            WindowEvent::Ime(Ime::Preedit(ref text, selection)) => {
                let selection = selection.map(|(start, end)| start..end);
                Event::Preedit(Preedit::new(text, selection))
            }
            WindowEvent::Ime(Ime::Commit(ref text)) => Event::Text(text.clone()),
            WindowEvent::Focused(is_focused) => Event::Focus(is_focused),
            WindowEvent::Resized(size) => {
                self.size = size;
                self.resize()
            }
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
                self.scale_factor = scale_factor;
                self.resize()
            }
            WindowEvent::CloseRequested => Event::Close,
            _ => return None,
        })
    }

    /// winit gives a key's text for shortcuts and for keys such as Enter too.
    fn text(&self, event: &KeyEvent) -> Option<Event> {
        let is_shortcut = !(self.modifiers & (Modifiers::CONTROL | Modifiers::META)).is_empty();
        let text = event.text.as_deref().filter(|_| event.state.is_pressed() && !is_shortcut)?;
        (!text.is_empty() && !text.contains(char::is_control)).then(|| Event::Text(text.into()))
    }

    fn position(&self) -> Point {
        Point::new(self.cursor.x / self.scale_factor, self.cursor.y / self.scale_factor)
    }

    fn resize(&self) -> Event {
        Event::Resize { size: self.size(), scale_factor: self.scale_factor }
    }
}

fn button(button: MouseButton) -> Button {
    match button {
        MouseButton::Left => Button::Left,
        MouseButton::Middle => Button::Middle,
        MouseButton::Right => Button::Right,
        MouseButton::Back => Button::Back,
        MouseButton::Forward => Button::Forward,
        MouseButton::Other(number) => Button::Other(number),
    }
}

fn modifiers(state: ModifiersState) -> Modifiers {
    let keys = [
        (Modifiers::SHIFT, state.shift_key()),
        (Modifiers::CONTROL, state.control_key()),
        (Modifiers::ALT, state.alt_key()),
        (Modifiers::META, state.super_key()),
    ];
    keys.into_iter().filter_map(|(key, is_held)| is_held.then_some(key)).collect()
}

fn key(event: &KeyEvent) -> Key {
    // Num Lock counts as a modifier, and the keypad has digits only with it.
    let is_keypad = event.location == KeyLocation::Numpad;
    match if is_keypad { event.logical_key.clone() } else { event.key_without_modifiers() } {
        keyboard::Key::Character(text) => text.chars().next().map_or(Key::Other, Key::from),
        keyboard::Key::Named(name) => named(name),
        keyboard::Key::Dead(_) | keyboard::Key::Unidentified(_) => Key::Other,
    }
}

fn named(name: NamedKey) -> Key {
    use NamedKey::{F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12};
    match name {
        NamedKey::Space => Key::Space,
        NamedKey::Enter => Key::Enter,
        NamedKey::Tab => Key::Tab,
        NamedKey::Backspace => Key::Backspace,
        NamedKey::Delete => Key::Delete,
        NamedKey::Insert => Key::Insert,
        NamedKey::Escape => Key::Escape,
        NamedKey::ArrowLeft => Key::ArrowLeft,
        NamedKey::ArrowRight => Key::ArrowRight,
        NamedKey::ArrowUp => Key::ArrowUp,
        NamedKey::ArrowDown => Key::ArrowDown,
        NamedKey::Home => Key::Home,
        NamedKey::End => Key::End,
        NamedKey::PageUp => Key::PageUp,
        NamedKey::PageDown => Key::PageDown,
        NamedKey::Shift => Key::Shift,
        NamedKey::Control => Key::Control,
        NamedKey::Alt => Key::Alt,
        NamedKey::ContextMenu => Key::ContextMenu,
        NamedKey::Super | NamedKey::Meta => Key::Meta,
        _ => (1..)
            .zip([F1, F2, F3, F4, F5, F6, F7, F8, F9, F10, F11, F12])
            .find(|&(_, function)| function == name)
            .map_or(Key::Other, |(number, _)| Key::Function(number)),
    }
}

#[cfg(test)]
mod tests {
    use meanwhile_core::wait_for;
    use meanwhile_input::{Router, press};
    use meanwhile_render::Viewport;
    use winit::event::DeviceId;

    use super::*;

    #[test]
    fn logical_sizes_and_positions_come_back_to_the_same_pixels() {
        let (size, cursor) = (PhysicalSize::new(1001, 703), PhysicalPosition::new(150.0, 30.0));
        let mut input =
            WinitInput { size, scale_factor: 1.5, cursor, modifiers: Modifiers::empty() };
        let mut router = Router::new(wait_for(press(Button::Left)), input.size(), 1.5);
        assert_eq!(router.main_window().viewport(), Viewport::new(1001, 703).scale_factor(1.5));

        let (device_id, state) = (DeviceId::dummy(), ElementState::Pressed);
        let click = WindowEvent::MouseInput { device_id, state, button: MouseButton::Left };
        input.translate(&click).for_each(|event| router.feed(router.now(), event).unwrap());
        assert_eq!(router.result(), Some(&Point::new(100.0, 20.0)));
    }
}
