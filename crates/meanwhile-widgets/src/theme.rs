//! Colours and sizes.

use std::env;

use meanwhile_picture::{Color, TextStyle};

/// How widgets look. Start from [`LIGHT`](Self::LIGHT) or [`DARK`](Self::DARK), change what you
/// like, and give it to [`Widget::themed`](crate::Widget::themed).
///
/// ```
/// # use {meanwhile_input::Harness, meanwhile_widgets::*};
/// let mut large = Theme::LIGHT;
/// large.font_size = 20.0;
/// let gui = Harness::gui(row([PushButton::new("OK").themed(large)]));
/// assert_eq!(gui.find(Role::Button, "OK").bounds().height(), large.control_height());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Theme {
    /// Behind everything.
    pub background: Color,
    /// Cards, menus and dialogs.
    pub surface: Color,
    /// The inside of fields, lists and canvases.
    pub field: Color,
    /// The face of a button.
    pub button: Color,
    /// The outline of a control.
    pub border: Color,
    /// Lines between things.
    pub rule: Color,
    /// Text.
    pub text: Color,
    /// Text that matters less.
    pub muted: Color,
    /// What is chosen or has the focus.
    pub accent: Color,
    /// Text on the accent.
    pub on_accent: Color,
    /// What is wrong.
    pub error: Color,
    /// Under what floats.
    pub shadow: Color,
    /// The size of text, which the heights of controls follow.
    pub font_size: f64,
    /// Of corners.
    pub radius: f64,
}

const fn rgb(hex: u32) -> Color {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color::from_rgb8(red, green, blue)
}

/// As a multiple of the font's size.
const LINE_HEIGHT: f64 = 1.4;

impl Theme {
    /// Dark on light, which is the default.
    pub const LIGHT: Self = Self {
        background: rgb(0xf3f4f6),
        surface: rgb(0xffffff),
        field: rgb(0xffffff),
        button: rgb(0xfdfdfe),
        border: rgb(0xc3c8d1),
        rule: rgb(0xe1e4e9),
        text: rgb(0x1c2028),
        muted: rgb(0x646c7a),
        accent: rgb(0x2563eb),
        on_accent: rgb(0xffffff),
        error: rgb(0xd12f2f),
        shadow: Color::from_rgba8(16, 24, 40, 80),
        font_size: 13.0,
        radius: 6.0,
    };

    /// Light on dark.
    pub const DARK: Self = Self {
        background: rgb(0x191b20),
        surface: rgb(0x24272e),
        field: rgb(0x14161a),
        button: rgb(0x31353e),
        border: rgb(0x474d59),
        rule: rgb(0x32363f),
        text: rgb(0xe7e9ee),
        muted: rgb(0x9aa2b1),
        accent: rgb(0x6ea2ff),
        on_accent: rgb(0x0d1526),
        error: rgb(0xff7b72),
        shadow: Color::from_rgba8(0, 0, 0, 150),
        ..Self::LIGHT
    };

    /// The theme that a [`gui`](crate::gui) starts in: [`DARK`](Self::DARK) if `MEANWHILE_THEME` is
    /// `dark`, and otherwise [`LIGHT`](Self::LIGHT).
    pub fn preferred() -> Self {
        match env::var("MEANWHILE_THEME") {
            Ok(name) if name.eq_ignore_ascii_case("dark") => Self::DARK,
            _ => Self::LIGHT,
        }
    }

    /// The style of ordinary text.
    pub fn text_style(&self) -> TextStyle {
        TextStyle::new(self.font_size).line_height(LINE_HEIGHT).color(self.text)
    }

    /// The height of a button or a field.
    pub fn control_height(&self) -> f64 {
        self.line() + 12.0
    }

    pub(crate) fn line(&self) -> f64 {
        (self.font_size * LINE_HEIGHT).round()
    }

    pub(crate) fn row_height(&self) -> f64 {
        self.line() + 8.0
    }
}

impl Default for Theme {
    fn default() -> Self {
        Self::LIGHT
    }
}
