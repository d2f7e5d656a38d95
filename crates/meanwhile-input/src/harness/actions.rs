//! What a user does, as events.

use meanwhile_picture::{Point, Size, Vec2};

use super::Harness;
use crate::{Button, Event, Key, Modifiers};

impl<R> Harness<R> {
    /// Moves the pointer.
    #[track_caller]
    pub fn move_to(&mut self, position: impl Into<Point>) -> &mut Self {
        self.feed(Event::PointerMove(position.into()))
    }

    /// Presses a button where the pointer is, and keeps it down.
    #[track_caller]
    pub fn press(&mut self, button: Button) -> &mut Self {
        self.feed(Event::Press(button, self.position))
    }

    /// Releases a button where the pointer is.
    #[track_caller]
    pub fn release(&mut self, button: Button) -> &mut Self {
        self.feed(Event::Release(button, self.position))
    }

    /// Moves the pointer, and presses and releases a button there.
    #[track_caller]
    pub fn click(&mut self, button: Button, position: impl Into<Point>) -> &mut Self {
        self.move_to(position).press(button).release(button)
    }

    /// Moves the pointer, presses a button, makes one more move, and releases the button.
    #[track_caller]
    pub fn drag(
        &mut self,
        button: Button,
        from: impl Into<Point>,
        to: impl Into<Point>,
    ) -> &mut Self {
        self.move_to(from).press(button).move_to(to).release(button)
    }

    /// Turns the wheel where the pointer is. See [`Wheel::delta`](crate::Wheel::delta).
    #[track_caller]
    pub fn wheel(&mut self, delta: impl Into<Vec2>) -> &mut Self {
        self.feed(Event::Wheel { delta: delta.into(), position: self.position })
    }

    /// Presses a key and keeps it down. Doing so again is a repeat.
    #[track_caller]
    pub fn key_down(&mut self, key: impl Into<Key>) -> &mut Self {
        let key = key.into();
        let scancode = self.scancode(key);
        self.feed(Event::KeyDown { key, scancode })
    }

    /// Releases a key.
    #[track_caller]
    pub fn key_up(&mut self, key: impl Into<Key>) -> &mut Self {
        let scancode = self.scancode(key.into());
        self.feed(Event::KeyUp { scancode })
    }

    /// Presses and releases a key. It types no text.
    #[track_caller]
    pub fn key(&mut self, key: impl Into<Key>) -> &mut Self {
        let key = key.into();
        self.key_down(key).key_up(key)
    }

    /// Presses and releases a key with these modifiers, and then clears them.
    #[track_caller]
    pub fn shortcut(&mut self, modifiers: Modifiers, key: impl Into<Key>) -> &mut Self {
        self.feed(Event::Modifiers(modifiers)).key(key).feed(Event::Modifiers(Modifiers::empty()))
    }

    /// Types each character as a keyboard would: its key goes down, its text comes, and the key
    /// goes up. `\n` and `\t` are the keys Enter and Tab, with no text.
    #[track_caller]
    pub fn type_text(&mut self, text: &str) -> &mut Self {
        for character in text.chars() {
            self.key_down(character);
            if !character.is_control() {
                self.feed(Event::Text(character.into()));
            }
            self.key_up(character);
        }
        self
    }

    /// Changes the window's logical size.
    #[track_caller]
    pub fn resize(&mut self, size: impl Into<Size>) -> &mut Self {
        self.feed(Event::Resize { size: size.into(), scale_factor: self.window().scale_factor() })
    }

    /// Changes the scale factor, and keeps the logical size.
    #[track_caller]
    pub fn rescale(&mut self, scale_factor: f64) -> &mut Self {
        self.feed(Event::Resize { size: self.window().size(), scale_factor })
    }

    /// Asks to close the window, as its close button does.
    #[track_caller]
    pub fn close(&mut self) -> &mut Self {
        self.feed(Event::Close)
    }

    fn scancode(&mut self, key: Key) -> u32 {
        let known = self.keys.iter().position(|&known| known == key);
        known.unwrap_or_else(|| {
            self.keys.push(key);
            self.keys.len() - 1
        }) as u32
    }
}
