//! Editing text.

mod document;
mod entry;
mod history;
mod keys;
mod page;
mod position;
mod runs;
mod selection;
mod words;

use meanwhile_core::{Next, Sig};

use crate::handle::handle;
use crate::{Binding, IntoProperty, IntoText, View};
use document::Kind;
use entry::Entry;

/// One line of text to edit, with selection, the clipboard, undo and input methods. Clones are the
/// same field.
///
/// The text, caret, selection and history belong to the handle, so they outlast any one phase in
/// which it is shown. Line breaks that are pasted become spaces.
///
/// # Examples
///
/// A field that is bound to a computed view keeps what the user typed, even if that is refused:
///
/// ```
/// use meanwhile_core::Var;
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{Binding, GuiHarness, Role, TextField, Widget};
///
/// let age = Var::new(30);
/// let as_text = Binding::computed(&age, u8::to_string, |_, text| text.parse().ok());
/// let mut gui = Harness::gui(TextField::new().bind(as_text).named("Age"));
/// assert_eq!(gui.fill("Age", "41x").find(Role::TextInput, "Age").value(), "41x");
/// assert_eq!(age.get(), 41);
/// ```
#[derive(Clone)]
#[must_use]
pub struct TextField(Entry);

/// Like a [`TextField`], for any number of lines, which wrap and scroll. Clones are the same
/// editor.
///
/// Tab leaves it, as it does any other widget.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, TextEditor};
///
/// let notes = TextEditor::new();
/// Harness::gui(&notes).type_text("\tEggs\nMilk");
/// assert_eq!(notes.text().get(), "Eggs\nMilk");
/// ```
#[derive(Clone)]
#[must_use]
pub struct TextEditor(Entry);

macro_rules! entry {
    ($name:ident, $kind:expr) => {
        handle!($name);

        impl $name {
            /// One that is empty.
            pub fn new() -> Self {
                Self(Entry::new($kind))
            }

            /// Gives it its first text. This takes the place of an earlier [`bind`](Self::bind).
            ///
            /// ```
            /// # use meanwhile_widgets::*;
            #[doc = concat!("let title = ", stringify!($name), "::new().starting_with(\"Untitled\");")]
            /// assert_eq!(title.text().get(), "Untitled");
            /// ```
            pub fn starting_with(self, text: impl Into<String>) -> Self {
                self.bind(Binding::new(text.into()))
            }

            /// Keeps its text in a variable or binding of yours. Call this before you place, clone
            /// or read it: what was made earlier keeps the old binding.
            pub fn bind(mut self, text: impl Into<Binding<String>>) -> Self {
                self.0.text = text.into();
                self
            }

            /// Sets the hint that shows while it is empty.
            ///
            /// ```
            /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
            #[doc = concat!("let date = ", stringify!($name), "::new().placeholder(\"dd.mm.yyyy\");")]
            /// let found = Harness::gui(date.autofocus()).focused().unwrap();
            /// assert_eq!(found.node().placeholder(), Some("dd.mm.yyyy"));
            /// ```
            pub fn placeholder(mut self, hint: impl IntoText) -> Self {
                self.0.placeholder = hint.into_text();
                self
            }

            /// Marks it as wrong while `is_invalid`.
            ///
            /// ```
            /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
            #[doc = concat!("let email = ", stringify!($name), "::new();")]
            /// let lacks_at = email.text().map(|text| !text.contains('@'));
            /// let mut gui = Harness::gui(email.invalid(lacks_at).named("Email"));
            /// assert!(gui.fill("Email", "ada").focused().unwrap().is_invalid());
            /// ```
            pub fn invalid(mut self, is_invalid: impl IntoProperty<bool>) -> Self {
                self.0.is_invalid = is_invalid.into_property();
                self
            }

            /// Its text, without what is still being composed. Writing other text clears the
            /// history.
            pub fn text(&self) -> &Binding<String> {
                &self.0.text
            }

            /// Short for `self.text().set(text.into())`.
            ///
            /// ```
            /// # use meanwhile_widgets::*;
            #[doc = concat!("let title = ", stringify!($name), "::new().starting_with(\"Draft\");")]
            /// title.set_text("");
            /// assert_eq!(title.text().get(), "");
            /// ```
            pub fn set_text(&self, text: impl Into<String>) {
                self.0.text.set(text.into());
            }

            /// Gives it the focus. See [`Control::focus`](crate::Control::focus).
            pub fn focus(&self) {
                self.0.control.focus();
            }

            /// Whether it has the focus, now and at each change. It never ends.
            #[must_use = "it does nothing until you run it, for example with `out.run`"]
            pub fn focused(&self) -> Sig<bool> {
                self.0.control.focused()
            }

            fn views(self) -> Sig<View, impl Sized> {
                self.0.views()
            }
        }

        impl Default for $name {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}

entry!(TextField, Kind::Line);
entry!(TextEditor, Kind::Paragraphs);

impl TextField {
    /// An empty field that shows bullets, also to screen readers, and cannot be copied from.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let mut gui = Harness::gui(TextField::password().named("PIN"));
    /// assert_eq!(gui.fill("PIN", "1234").find(Role::PasswordInput, "PIN").value(), "••••");
    /// ```
    pub fn password() -> Self {
        Self(Entry::new(Kind::Password))
    }

    /// Waits for Enter, and gives the text as the user sees it.
    ///
    /// On a tie, all who wait see it.
    ///
    /// ```
    /// # use {meanwhile_input::Harness, meanwhile_widgets::*};
    /// let search = TextField::new();
    /// let mut gui = Harness::gui(search.autofocus().meanwhile(search.submission()));
    /// assert_eq!(gui.type_text("owls\n").result().unwrap(), "owls");
    /// ```
    ///
    /// # Cancel safety
    ///
    /// Dropping it affects neither the widget nor any other wait. A submission that comes while the
    /// wait is frozen, or between one wait and the next, is missed. The text stays in the field.
    pub fn submission(&self) -> Next<String> {
        self.0.submissions.next()
    }

    /// Emits each [`submission`](Self::submission), and never ends.
    #[must_use = "it does nothing until you run it, for example with `out.run`"]
    pub fn submissions(&self) -> Sig<String> {
        self.0.submissions.occurrences()
    }
}
