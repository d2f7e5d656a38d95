//! The instants that each event becomes.

use meanwhile_core::{Interpreter, Occurrences, ProgramError};
use meanwhile_picture::{Picture, Point};

use super::aim::Held;
use super::{WindowState, set_if_changed};
use crate::keyboard::HeldKey;
use crate::pointer::Release;
use crate::{Button, Event, Key, KeyDetails, KeyPress, Modifiers, Region, Wheel, WindowId};

/// A program, and the window that an event came to.
pub(super) struct Route<'a, R: 'static> {
    pub(super) interpreter: &'a mut Interpreter<Picture, R>,
    pub(super) state: &'a mut WindowState,
}

/// Who released a button.
#[derive(PartialEq)]
enum Cause {
    User,
    /// It makes up for a release that the window will never hear of.
    Router,
}

impl<R> Route<'_, R> {
    pub(super) fn route(&mut self, event: Event) -> Result<(), ProgramError> {
        self.route_once(event)?;
        while let Some(event) = self.state.window.handed_back.take() {
            self.route_once(event)?;
        }
        Ok(())
    }

    fn route_once(&mut self, event: Event) -> Result<(), ProgramError> {
        let Self { interpreter, state } = self;
        let (keyboard, window) = (&state.keyboard, &state.window);
        let now = interpreter.now();
        match event {
            Event::PointerMove(position) => {
                self.state.aim.move_to(position);
                self.point(|_, _, _| {})
            }
            Event::PointerLeave => {
                self.state.aim.leave();
                self.point(|_, _, _| {})
            }
            Event::Press(button, position) => self.press(button, position),
            Event::Release(button, position) => {
                self.state.aim.move_to(position);
                self.release(button, Cause::User)
            }
            Event::Wheel { delta, position } => {
                self.state.aim.move_to(position);
                self.point(|instant, Region(region), position| {
                    instant.fire(&region.turns, Wheel { delta, position });
                })
            }
            Event::KeyDown { key, scancode } => self.key_down(key, scancode),
            Event::KeyDetails(details) => {
                state.key_details = Some(details);
                Ok(())
            }
            Event::KeyUp { scancode } => self.key_up(scancode),
            Event::Modifiers(modifiers) => interpreter
                .feed(now, |instant| set_if_changed(instant, &keyboard.modifiers, modifiers)),
            Event::Text(text) => {
                interpreter.feed(now, |instant| instant.fire(&keyboard.text, text))
            }
            Event::Preedit(preedit) => {
                interpreter.feed(now, |instant| instant.fire(&keyboard.preedits, preedit))
            }
            Event::Accessibility(request) => {
                interpreter.feed(now, |instant| instant.fire(&window.actions, request))
            }
            Event::Focus(true) => {
                interpreter.feed(now, |instant| set_if_changed(instant, &window.focused, true))
            }
            Event::Focus(false) => self.lose_focus(),
            Event::Resize { size, scale_factor } => {
                state.is_aim_stale = true;
                interpreter.feed(now, |instant| {
                    set_if_changed(instant, &window.size, size);
                    set_if_changed(instant, &window.scale_factor, scale_factor);
                })
            }
            Event::Close => {
                let is_guarded = window.closing.is_guarded(interpreter.requests());
                let source = if is_guarded { &window.closing.requests } else { &state.closed };
                interpreter.feed(now, |instant| instant.fire(source, ()))
            }
        }
    }

    pub(super) fn take_picture(&mut self) {
        let picture = match self.state.id() {
            WindowId::MAIN => self.interpreter.emissions().next_back(),
            _ => self.state.window.outlet.picture.take(),
        };
        picture.into_iter().for_each(|picture| self.state.show(picture));
    }

    /// Tells the regions that have moved under the pointer or away from it. It does so only once,
    /// since a region that flees from the pointer would never settle.
    pub(super) fn follow_picture(&mut self) -> Result<(), ProgramError> {
        self.take_picture();
        if std::mem::take(&mut self.state.is_aim_stale) {
            let contacts = self.state.aim.contacts(&self.state.picture, self.state.size());
            if contacts.are_news() {
                self.interpreter.feed(self.interpreter.now(), |instant| contacts.tell(instant))?;
                self.take_picture();
            }
        }
        Ok(())
    }

    /// One instant, in which the regions learn where the pointer is and `fire` is called for each.
    fn point(
        &mut self,
        fire: impl Fn(&mut Occurrences<'_>, &Region, Point),
    ) -> Result<(), ProgramError> {
        self.take_picture();
        let contacts = self.state.aim.contacts(&self.state.picture, self.state.size());
        self.state.is_aim_stale = false;
        self.interpreter.feed(self.interpreter.now(), |instant| {
            contacts.tell(instant);
            contacts.reached().for_each(|(region, position)| fire(instant, region, position));
        })
    }

    fn press(&mut self, button: Button, position: Point) -> Result<(), ProgramError> {
        // A host can miss a release, and a program can rely on there being one.
        self.release(button, Cause::Router)?;
        self.state.aim.move_to(position);
        self.point(|instant, Region(region), at| instant.fire(&region.presses, (button, at)))?;
        self.state.aim.hold(button);
        Ok(())
    }

    fn release(&mut self, button: Button, cause: Cause) -> Result<(), ProgramError> {
        if let Some(held) = self.state.aim.held().iter().find(|held| held.button == button) {
            let is_click = cause == Cause::User && !held.has_strayed;
            self.point(|instant, Region(region), position| {
                instant.fire(&region.releases, Release { button, position, is_click });
            })?;
            self.state.aim.let_go(button);
        }
        self.state.is_aim_stale = true;
        Ok(())
    }

    fn key_down(&mut self, key: Key, scancode: u32) -> Result<(), ProgramError> {
        let modifiers = self.state.keyboard.modifiers.get();
        let KeyDetails { position, shortcuts } =
            self.state.key_details.take().unwrap_or_else(|| KeyDetails::usual(modifiers, key));
        let is_repeat = self.state.held_keys.iter().any(|held| held.scancode == scancode);
        if !is_repeat {
            self.state.held_keys.push(HeldKey { scancode, key, position });
        }
        let press = KeyPress { key, modifiers, is_repeat, position, shortcuts };
        let held = self.state.held_keys.clone();
        self.interpreter.feed(self.interpreter.now(), |instant| {
            set_if_changed(instant, &self.state.keyboard.held, held);
            instant.fire(&self.state.keyboard.presses, press);
        })
    }

    fn key_up(&mut self, scancode: u32) -> Result<(), ProgramError> {
        let Some(index) = self.state.held_keys.iter().position(|held| held.scancode == scancode)
        else {
            return Ok(());
        };
        let key = self.state.held_keys.remove(index);
        let held = self.state.held_keys.clone();
        self.interpreter.feed(self.interpreter.now(), |instant| {
            instant.set(&self.state.keyboard.held, held);
            instant.fire(&self.state.keyboard.releases, key);
        })
    }

    /// The focus goes first, so that a program can tell these releases from the user's.
    fn lose_focus(&mut self) -> Result<(), ProgramError> {
        self.state.key_details = None;
        self.interpreter.feed(self.interpreter.now(), |instant| {
            set_if_changed(instant, &self.state.window.focused, false);
            set_if_changed(instant, &self.state.keyboard.modifiers, Modifiers::empty());
        })?;
        while let Some(&Held { button, .. }) = self.state.aim.held().last() {
            self.release(button, Cause::Router)?;
        }
        while let Some(&HeldKey { scancode, .. }) = self.state.held_keys.last() {
            self.key_up(scancode)?;
        }
        Ok(())
    }
}
