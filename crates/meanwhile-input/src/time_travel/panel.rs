//! How the controls of time travel look, and what input to them means.

use std::cell::Cell;
use std::rc::Rc;

use meanwhile_core::{Winner, race};
use meanwhile_picture::{Circle, Color, Picture, Point, Rect, Size, TextStyle, colors};

use super::HOT_KEY;
use super::timeline::Timeline;
use crate::surroundings::surrounding;
use crate::window::Window;
use crate::{Button, Key, KeyPress, Region, key_press, pointer, press, release};

const BACKGROUND: Color = Color::from_rgba8(28, 30, 38, 235);
const CONTROL: Color = Color::from_rgb8(74, 78, 94);
const ACCENT: Color = Color::from_rgb8(110, 180, 255);
const MARGIN: f64 = 12.0;
const KNOB: f64 = 7.0;
const KEYS: &str = "← → step    F12 go on from here    Esc go on from the present";

#[derive(Clone, Copy)]
pub(super) enum Command {
    Show(usize),
    Forward,
    GoOnFrom(usize),
}

#[derive(Clone, Default)]
pub(super) struct Panel {
    /// Covers the window, so that the pointer reaches no region of the paused program.
    shield: Region,
    /// The stop that the pointer is at, while it drags along the timeline.
    scrub: Rc<Cell<Option<usize>>>,
}

/// The controls, in a row along the bottom of the window.
struct Layout {
    back: Rect,
    forward: Rect,
    go_on: Rect,
    track: Rect,
}

impl Layout {
    fn new(Size { width, height }: Size) -> Self {
        let slot = |left, right| Rect::new(left, height - 38.0, right, height - MARGIN);
        Self {
            back: slot(MARGIN, 42.0),
            forward: slot(46.0, 76.0),
            go_on: slot(80.0, 140.0),
            track: slot(160.0, (width - 20.0).max(161.0)),
        }
    }

    fn current() -> Self {
        Self::new(surrounding::<Window>().size.get())
    }

    fn stop_at(&self, point: Point, last: usize) -> usize {
        let part = ((point.x - self.track.x0) / self.track.width()).clamp(0.0, 1.0);
        (part * last as f64).round() as usize
    }
}

impl Panel {
    /// Draws the timeline as it is now, over its picture, in a window of any size.
    pub(super) fn painter(&self, timeline: &Timeline) -> impl Fn(Size) -> Picture + use<> {
        let (picture, shield) = (timeline.picture(), self.shield.id());
        let (caption, obstacle) = (timeline.caption(), timeline.obstacle.clone());
        let part = (timeline.last() > 0).then(|| timeline.wanted as f64 / timeline.last() as f64);
        move |size| {
            let Layout { back, forward, go_on, track } = Layout::new(size);
            let mut parts = vec![button(back, "←"), button(forward, "→"), button(go_on, "Go on")];
            parts.extend(part.map(|part| slider(track, part)));

            let mut top = track.y0 - 6.0;
            let status = Some((format!("{caption}      {KEYS}"), colors::WHITE));
            for (text, color) in status.into_iter().chain(obstacle.clone().zip(Some(colors::GOLD)))
            {
                let style = TextStyle::new(13.0).color(color).wrap(size.width - 2.0 * MARGIN);
                let text = Picture::text(text, style);
                top -= text.bounds().y1 + 4.0;
                parts.push(text.translate((MARGIN, top)));
            }
            let ground = Rect::new(0.0, top - 8.0, size.width, size.height);
            let panel = Picture::stack(parts).over(Picture::fill(ground, BACKGROUND));
            panel.region(shield, size.to_rect()).over(picture.clone())
        }
    }

    /// Waits for a command, on a timeline that is at stop `at` of `0..=last`.
    pub(super) async fn command(self, at: usize, last: usize) -> Command {
        let by_key = async {
            loop {
                if let Some(command) = key_command(key_press().await, at, last) {
                    return command;
                }
            }
        };
        race(by_key, self.pointer_command(at, last)).await.either()
    }

    async fn pointer_command(&self, at: usize, last: usize) -> Command {
        let stop_at = move |point| Layout::current().stop_at(point, last);
        if let Some(held_at) = self.scrub.get() {
            // Compared with the pointer's last stop, since `at` springs back from one that fails.
            let moved = pointer().map(stop_at).find(move |&stop| stop != held_at);
            let (stop, is_held) = match race(moved, release(Button::Left)).await {
                Winner::Left(stop) => (stop.unwrap_or(at), true),
                Winner::Right(point) | Winner::Tie(_, point) => (stop_at(point), false),
            };
            self.scrub.set(is_held.then_some(stop));
            return Command::Show(stop);
        }
        loop {
            let point = press(Button::Left).await;
            let Layout { back, forward, go_on, track } = Layout::current();
            if track.inflate(KNOB, 0.0).contains(point) {
                self.scrub.set(Some(stop_at(point)));
                return Command::Show(stop_at(point));
            }
            let buttons = [
                (back, Command::Show(at.saturating_sub(1))),
                (forward, Command::Forward),
                (go_on, Command::GoOnFrom(at)),
            ];
            if let Some(&(_, command)) = buttons.iter().find(|(rect, _)| rect.contains(point)) {
                if let Command::GoOnFrom(_) = command {
                    // Otherwise the program would see half of the click.
                    release(Button::Left).await;
                }
                return command;
            }
        }
    }
}

fn key_command(press: KeyPress, at: usize, last: usize) -> Option<Command> {
    Some(match press.key {
        Key::ArrowLeft => Command::Show(at.saturating_sub(1)),
        Key::ArrowRight => Command::Forward,
        _ if press.is_repeat => return None,
        Key::Home => Command::Show(0),
        Key::End => Command::Show(last),
        HOT_KEY | Key::Enter => Command::GoOnFrom(at),
        Key::Escape => Command::GoOnFrom(last),
        _ => return None,
    })
}

fn button(rect: Rect, label: &str) -> Picture {
    let label = Picture::text(label, TextStyle::new(13.0).color(colors::WHITE));
    label.center_at(rect.center()).over(Picture::fill(rect.to_rounded_rect(4.0), CONTROL))
}

fn slider(track: Rect, part: f64) -> Picture {
    let knob = Point::new(track.x0 + part * track.width(), track.center().y);
    let rail_to = |x| Rect::new(track.x0, knob.y - 2.0, x, knob.y + 2.0);
    let done =
        Picture::fill(rail_to(knob.x), ACCENT).over(Picture::fill(rail_to(track.x1), CONTROL));
    Picture::fill(Circle::new(knob, KNOB), ACCENT).over(done)
}
