//! Which control has the keyboard, and where each key goes.

use meanwhile_input::{Key, KeyPress, Modifiers, TextInput};
use meanwhile_picture::Point;

use super::scene::{Path, Scene};
use crate::view::Placed;
use crate::{Control, ControlInput};

#[derive(Default)]
pub(super) struct Focus {
    now: Standing,
    /// How things stood in each layer that a popup has taken the keyboard from.
    suspended: Vec<Standing>,
    is_by_keyboard: bool,
}

#[derive(Clone, Default)]
struct Standing {
    /// The backdrop of the layer, if it is a popup.
    captor: Option<Control>,
    control: Option<Control>,
    /// It outlasts the control, so that Tab goes on from where that was.
    path: Option<Path>,
}

impl Focus {
    pub(super) fn control(&self) -> Option<&Control> {
        self.now.control.as_ref()
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.now.control.as_ref().and(self.now.path.as_ref())
    }

    /// Finds the control again in a new scene, and follows popups as they come and go.
    pub(super) fn follow(&mut self, scene: &Scene) {
        let mut next = self.now.clone();
        if next.captor.as_ref() != scene.captor() {
            match self.suspended.iter().position(|it| it.captor.as_ref() == scene.captor()) {
                Some(depth) => next = self.suspended.split_off(depth).swap_remove(0),
                None => {
                    let (control, path) = first_focusable(scene, None).unzip();
                    self.suspended.push(next);
                    next = Standing { captor: scene.captor().cloned(), control, path };
                }
            }
        }
        if let Some(control) = next.control.take() {
            let has_it = |placed: &Placed| placed.conduct().focusable_control() == Some(&control);
            let is_there = |path: &Path| {
                scene.is_in_scope(path)
                    && scene.trail(path).last().is_some_and(|(placed, _)| has_it(placed))
            };
            let kept = next.path.clone().filter(is_there);
            if let Some(path) =
                kept.or_else(|| Some(scene.find(|it, _, _| has_it(it).then_some(()))?.1))
            {
                (next.control, next.path) = (Some(control), Some(path));
            }
        }
        self.stand(next);
    }

    fn stand(&mut self, next: Standing) {
        if next.control != self.now.control {
            self.now.control.iter().for_each(|control| control.set_focus(false, false));
            next.control.iter().for_each(|control| control.set_focus(true, self.is_by_keyboard));
        }
        self.now = next;
    }

    fn move_to(&mut self, control: Control, path: Path) {
        self.stand(Standing {
            captor: self.now.captor.clone(),
            control: Some(control),
            path: Some(path),
        });
    }

    fn set_by_keyboard(&mut self, is_by_keyboard: bool) {
        if std::mem::replace(&mut self.is_by_keyboard, is_by_keyboard) != is_by_keyboard {
            self.now.control.iter().for_each(|control| control.set_focus(true, is_by_keyboard));
        }
    }

    /// Moves to a control, or to the first in it that can have the focus.
    pub(super) fn request(&mut self, scene: &Scene, wanted: &Control) {
        let found =
            scene.find(|it, _, _| (it.conduct().enabled_control() == Some(wanted)).then_some(()));
        if let Some((control, path)) =
            found.and_then(|((), path)| first_focusable(scene, Some(&path)))
        {
            scene.reveal(&path);
            self.move_to(control, path);
        }
    }

    pub(super) fn press(&mut self, scene: &Scene, point: Point) {
        self.set_by_keyboard(false);
        let Some(mut path) = scene.reach(point).filter(|path| scene.is_in_scope(path)) else {
            return;
        };
        let mut trail = scene.trail(&path).into_iter().enumerate().rev();
        if let Some((depth, control)) =
            trail.find_map(|(at, (it, _))| Some((at, it.conduct().focusable_control()?)))
        {
            path.steps.truncate(depth);
            self.move_to(control.clone(), path);
        }
    }

    pub(super) fn key(&mut self, scene: &Scene, press: KeyPress) {
        let trail = self.path().map(|path| scene.trail(path)).unwrap_or_default();
        let taker = trail.iter().rev().find_map(|(placed, _)| {
            let conduct = placed.conduct();
            conduct.enabled_control().filter(|_| conduct.keys.is_some_and(|takes| takes(press)))
        });
        if let Some(control) = taker {
            self.set_by_keyboard(true);
            return control.send(ControlInput::Key(press));
        }
        let shortcut = press.shortcuts.iter().find_map(|pressed| {
            scene.find(|placed, _, _| {
                let mut shortcuts = placed.conduct().shortcuts.as_ref()?.iter();
                let index = shortcuts.position(|&shortcut| shortcut == pressed)?;
                Some((placed.conduct().enabled_control()?, index))
            })
        });
        match shortcut {
            Some(((control, index), _)) => control.send(ControlInput::Shortcut(index)),
            None if press.key == Key::Tab && (press.modifiers - Modifiers::SHIFT).is_empty() => {
                self.set_by_keyboard(true);
                self.tab(scene, press.modifiers.is_empty());
            }
            None => {}
        }
    }

    fn tab(&mut self, scene: &Scene, is_forward: bool) {
        let mut seen = std::collections::HashSet::new();
        let mut stops = Vec::new();
        scene.find(|placed, layer, steps| {
            // A control that shows in several views is one stop.
            let control =
                placed.conduct().focusable_control().filter(|it| seen.insert(it.number()))?;
            stops.push((control, Path { layer, steps: steps.to_vec() }));
            None::<()>
        });
        let current = stops.iter().position(|(control, _)| Some(*control) == self.control());
        let gap = stops.partition_point(|(_, path)| Some(path) < self.now.path.as_ref());
        let next = match is_forward {
            true => current.map_or(gap, |current| current + 1),
            false => (current.unwrap_or(gap) + stops.len()).saturating_sub(1),
        };
        if let Some(index) = next.checked_rem(stops.len()) {
            let (control, path) = stops.swap_remove(index);
            scene.reveal(&path);
            self.move_to(control.clone(), path);
        }
    }

    pub(super) fn text_input(&self, scene: &Scene) -> Option<TextInput> {
        let (placed, transform) = scene.trail(self.path()?).pop()?;
        let caret = placed.conduct().caret.as_ref()?;
        Some(TextInput::new(caret.field, transform.transform_rect_bbox(caret.area?)))
    }
}

fn first_focusable(scene: &Scene, within: Option<&Path>) -> Option<(Control, Path)> {
    scene.find(|placed, layer, steps| {
        let is_within = within.is_none_or(|it| it.layer == layer && steps.starts_with(&it.steps));
        placed.conduct().focusable_control().filter(|_| is_within).cloned()
    })
}
