//! Text that cannot be edited.

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::{IntoSig, Sig};
use meanwhile_picture::{Color, Picture, Size, TextStyle};

use crate::handle::handle;
use crate::look::{Look, look};
use crate::view::{Layout, Rope};
use crate::{IntoProperty, IntoText, Property, Role, Theme, View};

/// Text in the theme's usual style. It never ends. See [`Label`] for other styles.
///
/// # Examples
///
/// ```
/// use meanwhile_core::Var;
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, Role, label, row};
///
/// let score = Var::new(42);
/// let gui = Harness::gui(row((label("Score"), label(&score))));
/// assert_eq!(gui.names(Role::Label), ["Score", "42"]);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn label(text: impl IntoText) -> Sig<View> {
    Label::new(text).into_sig()
}

/// Large, bold text. It never ends.
///
/// ```
/// # use {meanwhile_input::Harness, meanwhile_widgets::*};
/// let gui = Harness::gui(column((heading("Large"), label("Small"))));
/// let [large, small] = ["Large", "Small"].map(|it| gui.find(Role::Label, it).bounds().height());
/// assert!(large > small);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn heading(text: impl IntoText) -> Sig<View> {
    Label::new(text).bold().text_scale(1.3).into_sig()
}

/// Text, with a style of its own. Unless it wraps, only its first 4,096 bytes are drawn.
///
/// ```
/// # use {meanwhile_input::Harness, meanwhile_widgets::*};
/// let gui = Harness::gui(Label::new("Optional").muted().bold());
/// assert_eq!(gui.names(Role::Label), ["Optional"]);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Label {
    text: Property<String>,
    color: Property<Option<Color>>,
    style: Style,
}

#[derive(Clone, Copy)]
struct Style {
    scale: f64,
    is_bold: bool,
    is_muted: bool,
    wraps: bool,
}

handle!(Label);

impl Label {
    /// A label in the usual style.
    pub fn new(text: impl IntoText) -> Self {
        let style = Style { scale: 1.0, is_bold: false, is_muted: false, wraps: false };
        Self { text: text.into_text(), color: None.into_property(), style }
    }

    /// Makes it bold.
    pub fn bold(self) -> Self {
        Self { style: Style { is_bold: true, ..self.style }, ..self }
    }

    /// Uses the theme's colour for text that matters less.
    pub fn muted(self) -> Self {
        Self { style: Style { is_muted: true, ..self.style }, ..self }
    }

    /// Uses a colour that is not the theme's.
    pub fn color(self, color: impl IntoProperty<Color>) -> Self {
        Self { color: color.into_property().signal().map(Some).into_property(), ..self }
    }

    /// Sets the size of its text, as a multiple of the theme's.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let gui = Harness::gui(column([Label::new("Big").text_scale(2.0)]));
    /// assert_eq!(gui.find(Role::Label, "Big").bounds().height(), 36.0);
    /// ```
    pub fn text_scale(self, scale: f64) -> Self {
        Self { style: Style { scale, ..self.style }, ..self }
    }

    /// Breaks its lines to fit the room that it gets.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let text = "word ".repeat(100);
    /// let gui = Harness::gui(column([Label::new(&text).paragraph()]));
    /// assert!(gui.find(Role::Label, &text).bounds().height() > 50.0);
    /// ```
    pub fn paragraph(self) -> Self {
        Self { style: Style { wraps: true, ..self.style }, ..self }
    }

    fn views(self) -> Sig<View, impl Sized> {
        let text = self.text.signal_or(String::new()).dedup();
        text.zip(look().zip(self.color.signal_or(None))).map(move |(text, (look, color))| {
            self.style
                .view(&text, &look, color)
                .described(Role::Label, move |node| node.set_value(&*text))
        })
    }
}

impl Style {
    fn view(self, text: &str, look: &Look, color: Option<Color>) -> View {
        let theme = look.theme();
        let color = color.unwrap_or(if self.is_muted { theme.muted } else { theme.text });
        let scaled = Theme { font_size: theme.font_size * self.scale, ..*theme };
        if self.wraps {
            let style = scaled.text_style().color(look.ink(color));
            return paragraph(
                text.into(),
                if self.is_bold { style.bold() } else { style },
                scaled.line(),
            );
        }
        let mut caption = look.shaped(text, color, self.is_bold);
        if self.scale != 1.0 {
            (caption.picture, caption.size) =
                (caption.picture.scale(self.scale), (caption.size * self.scale).ceil());
        }
        View::painted(caption.size, move |size| caption.within(0.0, size))
    }
}

fn paragraph(text: String, style: TextStyle, line: f64) -> View {
    /// It does not ask to be narrower than this many times the height of a line.
    const NARROWEST: f64 = 5.0;
    let last = RefCell::new((f64::NAN, Picture::empty()));
    let shape = Rc::new(move |width: f64| {
        let (width, last) = (width.max(NARROWEST * line), &mut *last.borrow_mut());
        if last.0 != width {
            *last = (width, Picture::text(&text, style.clone().wrap(width)));
        }
        last.1.clone()
    });
    let paint = shape.clone();
    let measure = move |width| {
        let bounds = shape(width).bounds();
        Size::new(bounds.x1.ceil(), bounds.y1.round().max(line))
    };
    View::new(Layout::Flowing(Rc::new(measure)), Rope::EMPTY).behind(move |size| paint(size.width))
}
