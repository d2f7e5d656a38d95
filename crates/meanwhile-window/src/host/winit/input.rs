//! From winit's events to ours.

use meanwhile_input::{Button, Event, Modifiers, Preedit, Wheel};
use meanwhile_picture::{Point, Size, Vec2};
use winit::dpi::{PhysicalPosition, PhysicalSize};
use winit::event::{ElementState, Ime, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{self, NamedKey};
use winit::platform::scancode::PhysicalKeyExtScancode;
use winit::window::Window;

use super::keys::{modifiers, stroke};
use crate::host::keys::{AltGr, Keys, Platform, is_from_shortcut};

/// The size that Windows gives a minimised window.
pub(super) const MINIMISED: PhysicalSize<u32> = PhysicalSize::new(0, 0);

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
    /// A new scale factor waits for the size that goes with it, which winit reports next if it is new.
    next_scale_factor: Option<f64>,
    /// winit does not say where a button was pressed.
    cursor: PhysicalPosition<f64>,
    modifiers: Modifiers,
    /// The scancode of AltGr while it is down. winit does not count it as a modifier.
    alt_gr: Option<u32>,
    keys: Keys,
}

impl WinitInput {
    /// A translator for this window, which must be given all of its events from now on.
    pub fn new(window: &Window) -> Self {
        Self::of_size(window.inner_size(), window.scale_factor())
    }

    fn of_size(size: PhysicalSize<u32>, scale_factor: f64) -> Self {
        Self {
            size,
            scale_factor,
            next_scale_factor: None,
            cursor: PhysicalPosition::default(),
            modifiers: Modifiers::empty(),
            alt_gr: None,
            keys: Keys::default(),
        }
    }

    /// The window's size in logical pixels.
    pub fn size(&self) -> Size {
        Size::new(self.size.width.into(), self.size.height.into()) / self.scale_factor
    }

    /// What a program is to be told of `event`, which is often nothing.
    pub fn translate(&mut self, event: &WindowEvent) -> impl Iterator<Item = Event> + use<> {
        let events = match *event {
            WindowEvent::KeyboardInput { ref event, is_synthetic, .. } => {
                self.key(event, is_synthetic)
            }
            // If these come first, the window has kept its physical size.
            WindowEvent::RedrawRequested | WindowEvent::CursorMoved { .. } => {
                let resize = self.next_scale_factor.is_some().then(|| self.resize(self.size));
                resize.into_iter().chain(self.other(event)).collect()
            }
            _ => Vec::from_iter(self.other(event)),
        };
        events.into_iter()
    }

    fn key(&mut self, event: &KeyEvent, is_synthetic: bool) -> Vec<Event> {
        let scancode = event.physical_key.to_scancode().unwrap_or_default();
        if !event.state.is_pressed() {
            self.alt_gr.take_if(|held| *held == scancode);
        } else if event.logical_key == keyboard::Key::Named(NamedKey::AltGraph) {
            self.alt_gr = Some(scancode);
        }
        match event.state {
            // These are keys that were down as the focus came, such as Alt+Tab's.
            _ if is_synthetic => Vec::new(),
            ElementState::Pressed => {
                let alt_gr = self.alt_gr.map_or(AltGr::Up, |_| AltGr::Down);
                self.keys.press(stroke(event, self.modifiers, alt_gr), scancode, self.modifiers)
            }
            ElementState::Released => vec![Event::KeyUp { scancode }],
        }
    }

    fn other(&mut self, event: &WindowEvent) -> Option<Event> {
        if matches!(event, WindowEvent::Ime(Ime::Commit(_)) | WindowEvent::Focused(false)) {
            self.keys.interrupt();
        }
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
            WindowEvent::ModifiersChanged(changed) => {
                self.modifiers = modifiers(changed.state());
                Event::Modifiers(self.modifiers)
            }
            WindowEvent::Ime(Ime::Preedit(ref text, selection)) => {
                let selection = selection.map(|(start, end)| start..end);
                Event::Preedit(Preedit::new(text, selection))
            }
            WindowEvent::Ime(Ime::Commit(ref text))
                if is_from_shortcut(Platform::CURRENT, text, self.modifiers) =>
            {
                return None;
            }
            WindowEvent::Ime(Ime::Commit(ref text)) => Event::Text(text.clone()),
            WindowEvent::Ime(Ime::Disabled) => Event::Preedit(Preedit::default()),
            WindowEvent::Focused(is_focused) => {
                self.alt_gr.take_if(|_| !is_focused);
                Event::Focus(is_focused)
            }
            WindowEvent::Resized(size) if size != MINIMISED => self.resize(size),
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => {
                self.next_scale_factor = Some(scale_factor);
                return None;
            }
            WindowEvent::CloseRequested => Event::Close,
            _ => return None,
        })
    }

    fn position(&self) -> Point {
        Point::new(self.cursor.x / self.scale_factor, self.cursor.y / self.scale_factor)
    }

    fn resize(&mut self, size: PhysicalSize<u32>) -> Event {
        (self.size, self.scale_factor) =
            (size, self.next_scale_factor.take().unwrap_or(self.scale_factor));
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
        let mut input = WinitInput { cursor, ..WinitInput::of_size(size, 1.5) };
        let mut router = Router::new(wait_for(press(Button::Left)), input.size(), 1.5);
        assert_eq!(router.main_window().viewport(), Viewport::new(1001, 703).scale_factor(1.5));

        let (device_id, state) = (DeviceId::dummy(), ElementState::Pressed);
        let click = WindowEvent::MouseInput { device_id, state, button: MouseButton::Left };
        input.translate(&click).for_each(|event| router.feed(router.now(), event).unwrap());
        assert_eq!(router.result(), Some(&Point::new(100.0, 20.0)));
    }

    /// winit's event for this cannot be made outside it.
    fn rescaled_from_1_to_2() -> WinitInput {
        WinitInput { next_scale_factor: Some(2.0), ..WinitInput::of_size((800, 600).into(), 1.0) }
    }

    fn resize(width: f64, height: f64) -> Event {
        Event::Resize { size: Size::new(width, height), scale_factor: 2.0 }
    }

    #[test]
    fn a_new_scale_factor_comes_with_the_size_that_goes_with_it() {
        let mut input = rescaled_from_1_to_2();
        assert_eq!(input.translate(&WindowEvent::Moved((0, 0).into())).count(), 0);
        let events = Vec::from_iter(input.translate(&WindowEvent::Resized((1600, 1200).into())));
        assert_eq!(events, [resize(800.0, 600.0)]);
        assert_eq!(input.translate(&WindowEvent::RedrawRequested).count(), 0);

        let maximised = rescaled_from_1_to_2().translate(&WindowEvent::RedrawRequested);
        assert_eq!(Vec::from_iter(maximised), [resize(400.0, 300.0)]);
    }

    #[test]
    fn a_minimised_window_keeps_its_size() {
        let mut input = WinitInput::of_size((800, 600).into(), 1.0);
        assert_eq!(input.translate(&WindowEvent::Resized((0, 0).into())).count(), 0);
        assert_eq!(input.size(), Size::new(800.0, 600.0));
    }
}
