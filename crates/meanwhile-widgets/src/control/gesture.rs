//! What a control's behaviour can wait for.

use std::time::Duration;

use meanwhile_core::{Next, Sig, combine, now, provide, race};
use meanwhile_input::Button::Left;
use meanwhile_input::accesskit::Action;
use meanwhile_input::{Key, KeyPress, hovered, pointer, press, release, window_focused};
use meanwhile_picture::Point;

use super::{Control, ControlInput};
use crate::keys::bare;
use crate::look::look;

impl Control {
    /// Waits for the next [`ControlInput`].
    ///
    /// Inputs never tie: each has an instant of its own.
    ///
    /// ```
    /// # use {meanwhile_core::always, meanwhile_input::Harness, meanwhile_widgets::*};
    /// let control = Control::new();
    /// let pad = control.run(always(()), |(), _| View::space((9.0, 9.0)), async |_| {});
    /// let mut gui = Harness::gui(pad.autofocus().meanwhile(control.input()));
    /// assert_eq!(gui.type_text("a").result(), Some(&ControlInput::Text("a".into())));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects no other wait. Input that comes while it is frozen, or between one wait
    /// and the next, is missed.
    pub fn input(&self) -> Next<ControlInput> {
        self.0.inputs.next()
    }

    /// Waits for a [`click`](Self::click), an [activation key](Self::is_activation_key) that is not
    /// a repeat, a shortcut, or a screen reader's click.
    ///
    /// A tie counts once.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::{Harness, Button::Left};
    /// # use meanwhile_widgets::*;
    /// let control = Control::new();
    /// let pad = control.run(always(()), |(), _| View::space((9.0, 9.0)), async |_| {});
    /// let mut gui = Harness::gui(pad.meanwhile(async move { control.activation().await }));
    /// assert!(!gui.move_to((5.0, 6.0)).press(Left).is_done() && gui.release(Left).is_done());
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it forgets a press that has not been released, so that click is lost. Freezing it
    /// keeps such a press, but it misses any click, key or shortcut that comes meanwhile.
    pub async fn activation(&self) {
        let by_input = self.0.inputs.occurrences().find(|input| match *input {
            ControlInput::Key(press) => Self::is_activation_key(press) && !press.is_repeat,
            ControlInput::Action { action, .. } => action == Action::Click,
            _ => matches!(input, ControlInput::Shortcut(_)),
        });
        race(self.click(), by_input).await;
    }

    /// Whether a key is a bare Space or Enter. It is for [`View::takes_keys`](crate::View::takes_keys).
    pub fn is_activation_key(press: KeyPress) -> bool {
        matches!(bare(press), Some(Key::Space | Key::Enter))
    }

    /// Waits for the left button to go down and up on it, and gives the place where it went up.
    ///
    /// A release that ties with the pointer leaving, or with the window losing the focus, is no
    /// click.
    ///
    /// ```
    /// # use meanwhile_core::always;
    /// # use meanwhile_input::{Harness, Button::Left};
    /// # use meanwhile_widgets::*;
    /// let control = Control::new();
    /// let pad = control.run(always(()), |(), _| View::space((9.0, 9.0)), async |_| {});
    /// let mut gui = Harness::gui(pad.padding(10.0).meanwhile(async move { control.click().await }));
    /// assert_eq!(gui.click(Left, (15.0, 16.0)).result(), Some(&(5.0, 6.0).into()));
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it forgets a press that has not been released, so that click is lost. Freezing it
    /// keeps such a press, but it misses any press or release that comes meanwhile.
    pub async fn click(&self) -> Point {
        let clicks = async {
            loop {
                press(Left).await;
                let release = combine((hovered(), window_focused(), pointer())).at(release(Left));
                if let Some((true, true, place)) = release.await {
                    return place;
                }
            }
        };
        provide(self.region(), clicks).await
    }

    /// After a press, calls `follow` with each place of the pointer, until the left button is
    /// released or the control is disabled.
    ///
    /// On a tie it sees the last place.
    ///
    /// ```
    /// # use meanwhile_core::Var;
    /// # use meanwhile_input::{Harness, Button::Left};
    /// # use meanwhile_widgets::*;
    /// let x = Var::new(0.0);
    /// let moved = x.clone();
    /// let pad = Control::new().run(&x, |_, _| View::space((9.0, 9.0)), async move |control| {
    ///     meanwhile_input::press(Left).await;
    ///     let moved = moved.clone();
    ///     control.drag(move |to| moved.set(to.x)).await;
    /// });
    /// Harness::gui(pad).drag(Left, (5.0, 5.0), (40.0, 5.0)).move_to((90.0, 5.0));
    /// assert_eq!(x.get(), 40.0);
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it ends the drag where it is, and undoes nothing that `follow` has done. If it is
    /// frozen during the release, it goes on following the pointer until the next one.
    pub async fn drag(&self, follow: impl FnMut(Point) + 'static) {
        let end = race(release(Left), look().find(|look| !look.is_enabled));
        provide(self.region(), race(pointer().for_each(follow), end)).await;
    }

    /// Where the pointer is while it is on the control.
    pub(crate) fn hover(&self) -> Sig<Option<Point>> {
        let places = combine((pointer(), hovered())).map(|(place, is_on)| is_on.then_some(place));
        places.starting_with(None).provide(self.region())
    }
}

/// Counts the clicks of a double or triple click.
#[derive(Default)]
pub(crate) struct ClickRun(Option<(Point, Duration, u64)>);

impl ClickRun {
    const LONGEST_PAUSE: Duration = Duration::from_millis(400);
    const FURTHEST: f64 = 5.0;

    /// Which click of its run this is, from 1.
    pub(crate) fn count(&mut self, place: Point) -> u64 {
        let last = self.0.filter(|&(at, time, _)| {
            at.distance(place) < Self::FURTHEST && now().saturating_sub(time) < Self::LONGEST_PAUSE
        });
        self.0.insert((place, now(), last.map_or(1, |(_, _, count)| count + 1))).2
    }
}
