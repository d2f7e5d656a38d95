//! What a widget inherits from those around it: a theme, and whether it is enabled.

use std::cell::RefCell;
use std::collections::{HashMap, VecDeque};
use std::mem;
use std::rc::Rc;

use meanwhile_core::{Sig, provided, wait_for};
use meanwhile_picture::{Color, Picture, Rect, Size};

use crate::paint::panel;
use crate::{IntoProperty, Property, Theme};

#[derive(Clone)]
pub(crate) struct Look {
    styling: Rc<Styling>,
    pub(crate) is_enabled: bool,
}

struct Styling {
    theme: Theme,
    /// Recently shaped text, so that hovering and scrolling shape nothing again. When the first
    /// table is full it replaces the second.
    captions: RefCell<[HashMap<CaptionKey, Caption>; 2]>,
    /// The latest, newest first. Buttons that share one take less memory, and less time to draw.
    panels: RefCell<VecDeque<(PanelKey, Picture)>>,
}

type CaptionKey = (String, [u8; 4], bool);

/// The place, the fill and the outline.
type PanelKey = (Rect, Color, Color);

const PANELS_KEPT: usize = 16;

const CAPTIONS_KEPT: usize = 1024;

/// More of a line than this fits on no screen, and shaping a megabyte would stall the program.
const LONGEST_CAPTION: usize = 4096;

/// Shaped text, and the room that it takes.
#[derive(Clone)]
pub(crate) struct Caption {
    pub(crate) picture: Picture,
    pub(crate) size: Size,
}

impl Caption {
    /// The text from `x` on, halfway down a box of this height.
    pub(crate) fn at(&self, x: f64, height: f64) -> Picture {
        self.picture.clone().translate((x.round(), ((height - self.size.height) / 2.0).round()))
    }

    /// Like [`at`](Self::at), and cut off where the box ends.
    pub(crate) fn within(&self, x: f64, size: Size) -> Picture {
        let picture = self.at(x, size.height);
        if x + self.size.width <= size.width {
            return picture;
        }
        let shown = Rect { x1: size.width, ..picture.bounds() };
        if shown.width() > 0.0 { picture.clip(shown) } else { Picture::empty() }
    }
}

impl Look {
    pub(crate) fn new(theme: Theme, is_enabled: bool) -> Self {
        Self {
            styling: Rc::new(Styling {
                theme,
                captions: RefCell::default(),
                panels: RefCell::default(),
            }),
            is_enabled,
        }
    }

    pub(crate) fn theme(&self) -> &Theme {
        &self.styling.theme
    }

    pub(crate) fn with_enabled(self, is_enabled: bool) -> Self {
        Self { is_enabled, ..self }
    }

    /// Fades a colour if the widget is disabled.
    pub(crate) fn ink(&self, color: Color) -> Color {
        if self.is_enabled { color } else { color.multiply_alpha(0.42) }
    }

    pub(crate) fn caption(&self, text: &str, color: Color) -> Caption {
        self.shaped(text, color, false)
    }

    pub(crate) fn shaped(&self, text: &str, color: Color, is_bold: bool) -> Caption {
        let (text, color) = (&text[..text.floor_char_boundary(LONGEST_CAPTION)], self.ink(color));
        let key = (text.to_owned(), color.to_rgba8().to_u8_array(), is_bold);
        let [recent, older] = &mut *self.styling.captions.borrow_mut();
        if recent.len() >= CAPTIONS_KEPT {
            *older = mem::take(recent);
        }
        let caption = recent.entry(key).or_insert_with_key(|key| {
            older.remove(key).unwrap_or_else(|| {
                let style = self.theme().text_style().color(color);
                let picture = Picture::text(text, if is_bold { style.bold() } else { style });
                let height = self.theme().line() * text.lines().count().max(1) as f64;
                Caption { size: Size::new(picture.bounds().x1.ceil(), height), picture }
            })
        });
        caption.clone()
    }

    /// A [`panel`] with the theme's corners.
    pub(crate) fn panel(&self, rect: Rect, fill: Color, outline: Color) -> Picture {
        let (key, panels) = ((rect, fill, outline), &mut *self.styling.panels.borrow_mut());
        if let Some((_, picture)) = panels.iter().find(|(kept, _)| *kept == key) {
            return picture.clone();
        }
        let picture = panel(rect, self.theme().radius, fill, outline);
        panels.truncate(PANELS_KEPT - 1);
        panels.push_front((key, picture.clone()));
        picture
    }
}

/// The look around the place where this starts, now and at each change.
pub(crate) fn look() -> Sig<Look> {
    wait_for(async { inherited() }).and_then(|look| look.signal())
}

fn inherited() -> Property<Look> {
    provided().unwrap_or_else(|| Look::new(Theme::default(), true).into_property())
}

/// Runs `signal` with the look that `change` makes of the one around it.
pub(crate) fn with_look<A, R, S>(
    signal: Sig<A, R>,
    change: impl FnOnce(Sig<Look>) -> Sig<Look, S> + 'static,
) -> Sig<A, R>
where
    S: 'static,
{
    wait_for(async { inherited() }).and_then(|outer| {
        let inner: Property<Look> = change(outer.signal()).into_property();
        signal.provide(inner)
    })
}

/// The theme around the place where this starts, now and at each change. It never ends.
///
/// It is for what a [`canvas`](crate::canvas) draws.
///
/// ```
/// # use meanwhile_input::Harness;
/// # use meanwhile_picture::{Picture, Circle};
/// # use meanwhile_widgets::*;
/// let dot = theme().map(|theme| Picture::fill(Circle::new((50.0, 50.0), 9.0), theme.accent));
/// let mut gui = Harness::gui(canvas(dot).themed(Theme::DARK));
/// assert_eq!(gui.color_at((50.0, 50.0)), Theme::DARK.accent);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn theme() -> Sig<Theme> {
    look().map(|look| *look.theme()).dedup()
}
