//! The instants that each event becomes.

use meanwhile_core::{Error, Occurrences};
use meanwhile_picture::Point;

use super::{Router, set_if_changed};
use crate::{Button, Event, Key, KeyPress, Modifiers, Region, Scroll};

impl<R> Router<R> {
    pub(super) fn route(&mut self, event: Event) -> Result<(), Error> {
        let Self { interpreter, keyboard, window, .. } = self;
        let now = interpreter.now();
        match event {
            Event::PointerMove(position) => {
                self.aim.move_to(position);
                self.point(|_, _, _| {})
            }
            Event::PointerLeave => {
                self.aim.leave();
                self.point(|_, _, _| {})
            }
            Event::Press(button, position) => self.press(button, position),
            Event::Release(button, position) => {
                self.aim.move_to(position);
                self.release(button)
            }
            Event::Wheel { delta, position } => {
                self.aim.move_to(position);
                self.point(|instant, Region(region), position| {
                    instant.fire(&region.scrolls, Scroll { delta, position });
                })
            }
            Event::KeyDown { key, scancode } => self.key_down(key, scancode),
            Event::KeyUp { scancode } => self.key_up(scancode),
            Event::Modifiers(modifiers) => interpreter
                .feed(now, |instant| set_if_changed(instant, &keyboard.modifiers, modifiers)),
            Event::Text(text) => {
                interpreter.feed(now, |instant| instant.fire(&keyboard.text, text))
            }
            Event::Focus(true) => {
                interpreter.feed(now, |instant| set_if_changed(instant, &window.focused, true))
            }
            Event::Focus(false) => self.lose_focus(),
            Event::Resize { size, scale_factor } => {
                self.is_aim_stale = true;
                interpreter.feed(now, |instant| {
                    set_if_changed(instant, &window.size, size);
                    set_if_changed(instant, &window.scale_factor, scale_factor);
                })
            }
            Event::Close => {
                let is_awaited = interpreter.requests().awaits(&window.close_requests);
                let source = if is_awaited { &window.close_requests } else { &self.closed };
                interpreter.feed(now, |instant| instant.fire(source, ()))
            }
        }
    }

    /// One instant, in which the regions learn where the pointer is and `fire` is called for each.
    fn point(&mut self, fire: impl Fn(&mut Occurrences<'_>, &Region, Point)) -> Result<(), Error> {
        self.take_pictures();
        let contacts = self.aim.contacts(&self.picture, self.size());
        self.is_aim_stale = false;
        self.interpreter.feed(self.now(), |instant| {
            contacts.tell(instant);
            contacts.reached().for_each(|(region, position)| fire(instant, region, position));
        })
    }

    fn press(&mut self, button: Button, position: Point) -> Result<(), Error> {
        // A host can miss a release, and a program can rely on there being one.
        self.release(button)?;
        self.aim.move_to(position);
        self.point(|instant, Region(region), at| instant.fire(&region.presses, (button, at)))?;
        self.aim.hold(button);
        Ok(())
    }

    fn release(&mut self, button: Button) -> Result<(), Error> {
        if self.aim.held().contains(&button) {
            self.point(|instant, Region(region), at| instant.fire(&region.releases, (button, at)))?;
            self.aim.let_go(button);
        }
        self.is_aim_stale = true;
        Ok(())
    }

    fn key_down(&mut self, key: Key, scancode: u32) -> Result<(), Error> {
        let is_repeat = self.held_keys.iter().any(|&(held, _)| held == scancode);
        if !is_repeat {
            self.held_keys.push((scancode, key));
        }
        let press = KeyPress { key, modifiers: self.keyboard.modifiers.get(), is_repeat };
        let held = self.keys();
        self.interpreter.feed(self.now(), |instant| {
            set_if_changed(instant, &self.keyboard.held, held);
            instant.fire(&self.keyboard.presses, press);
        })
    }

    fn key_up(&mut self, scancode: u32) -> Result<(), Error> {
        let Some(index) = self.held_keys.iter().position(|&(held, _)| held == scancode) else {
            return Ok(());
        };
        let (_, key) = self.held_keys.remove(index);
        let held = self.keys();
        self.interpreter.feed(self.now(), |instant| {
            instant.set(&self.keyboard.held, held);
            instant.fire(&self.keyboard.releases, key);
        })
    }

    fn keys(&self) -> Vec<Key> {
        self.held_keys.iter().map(|&(_, key)| key).collect()
    }

    /// The focus goes first, so that a program can tell these releases from the user's.
    fn lose_focus(&mut self) -> Result<(), Error> {
        self.interpreter.feed(self.now(), |instant| {
            set_if_changed(instant, &self.window.focused, false);
            set_if_changed(instant, &self.keyboard.modifiers, Modifiers::empty());
        })?;
        while let Some(&button) = self.aim.held().last() {
            self.release(button)?;
        }
        while let Some(&(scancode, _)) = self.held_keys.last() {
            self.key_up(scancode)?;
        }
        Ok(())
    }
}
