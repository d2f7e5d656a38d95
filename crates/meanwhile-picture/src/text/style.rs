//! How text looks.

use std::borrow::Cow;

use fontique::GenericFamily;
use peniko::Color;

/// The font, size, colour and line layout of [text](crate::Picture::text).
///
/// ```
/// use meanwhile_picture::{Picture, TextAlign, TextStyle, colors};
///
/// const TITLE: TextStyle = TextStyle::new(32.0).bold().color(colors::NAVY);
/// let style = TITLE.wrap(300.0).align(TextAlign::Center);
/// let title = Picture::text("A title that takes two lines", style);
/// assert!(title.bounds().height() > 64.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct TextStyle {
    pub(super) size: f64,
    pub(super) color: Color,
    pub(super) family: Option<Cow<'static, str>>,
    pub(super) generic: GenericFamily,
    pub(super) weight: u16,
    pub(super) is_italic: bool,
    pub(super) width: Option<f64>,
    pub(super) line_height: Option<f64>,
    pub(super) align: TextAlign,
}

/// Where a line lies within the width of its text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TextAlign {
    /// At the left, or at the right in a paragraph that is written from the right.
    #[default]
    Start,
    /// In the middle.
    Center,
    /// Opposite to the start.
    End,
}

impl TextStyle {
    /// Black sans-serif text with an em of `size`.
    ///
    /// A size that is not above zero and at most a million gives empty pictures.
    pub const fn new(size: f64) -> Self {
        Self {
            size,
            color: Color::BLACK,
            family: None,
            generic: GenericFamily::SansSerif,
            weight: 400,
            is_italic: false,
            width: None,
            line_height: None,
            align: TextAlign::Start,
        }
    }

    /// Sets the colour.
    pub const fn color(mut self, color: Color) -> Self {
        self.color = color;
        self
    }

    /// Prefers the font family of this name. If there is none, the style is as without it.
    pub fn family(mut self, name: impl Into<Cow<'static, str>>) -> Self {
        self.family = Some(name.into());
        self
    }

    /// Uses a font with serifs.
    pub const fn serif(mut self) -> Self {
        self.generic = GenericFamily::Serif;
        self
    }

    /// Uses a font whose characters are all equally wide.
    pub const fn monospace(mut self) -> Self {
        self.generic = GenericFamily::Monospace;
        self
    }

    /// Uses the family's nearest weight: 100 is thin, 400 regular and 900 black.
    pub const fn weight(mut self, weight: u16) -> Self {
        self.weight = weight;
        self
    }

    /// Uses weight 700.
    pub const fn bold(self) -> Self {
        self.weight(700)
    }

    /// Uses the family's italics, or slants a font that has none.
    pub const fn italic(mut self) -> Self {
        self.is_italic = true;
        self
    }

    /// Breaks lines to fit a width, inside a word if there is no other way.
    pub const fn wrap(mut self, width: f64) -> Self {
        self.width = Some(width);
        self
    }

    /// Sets the distance between lines, as a multiple of the size, in place of the font's own.
    pub const fn line_height(mut self, multiple: f64) -> Self {
        self.line_height = Some(multiple);
        self
    }

    /// Aligns lines within the wrapping width, or else within the longest line.
    pub const fn align(mut self, align: TextAlign) -> Self {
        self.align = align;
        self
    }

    /// The width that lines must fit. One that no text could fill is no limit.
    pub(super) fn room(&self) -> Option<f64> {
        self.width.map(|width| width.max(0.0)).filter(|&width| width <= f32::MAX.into())
    }
}

impl Default for TextStyle {
    /// Size 16.
    fn default() -> Self {
        Self::new(16.0)
    }
}
