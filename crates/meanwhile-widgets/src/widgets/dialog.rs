//! Dialogs: widgets that end with an answer.

use meanwhile_core::{IntoSig, React, Sig, choice, provided, race};
use meanwhile_input::{Key, Modifiers};
use meanwhile_picture::Size;

use crate::look::{look, with_look};
use crate::paint::floating;
use crate::popup::{Anchor, Backdrop, Popup, Popups};
use crate::signals::beside;
use crate::{
    Align, Control, IntoText, Label, PushButton, Role, TextField, View, Widget, column, row,
};

pub(crate) fn hosting_dialogs<R>(views: Sig<View, R>) -> Sig<View, R> {
    let popups = Popups::default();
    popups.over(views).provide(popups)
}

/// Shows a widget over the middle of the window until it ends, and gives its result.
///
/// Meanwhile the pointer and the focus stay within it. The focus then goes back to where it was. On
/// a tie, the dialog that opened last is on top.
///
/// Screen readers know it by its first heading or label, or by the [name](Widget::named) of a
/// container around that.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, PushButton, Role, Widget, confirm, modal};
///
/// let quit = PushButton::new("Quit");
/// let mut gui = Harness::gui(quit.width(80.0).meanwhile(async move {
///     loop {
///         quit.click().await;
///         if modal(confirm("Lose your changes?")).await {
///             return;
///         }
///     }
/// }));
/// assert!(!gui.click_on(Role::Button, "Quit").click_on(Role::Button, "Cancel").is_done());
/// assert!(gui.click_on(Role::Button, "Quit").click_on(Role::Button, "OK").is_done());
/// ```
///
/// # Cancel safety
///
/// Dropping it closes the dialog and drops `widget`, with no answer. Freezing it leaves the dialog
/// on show, where it does not respond but still blocks the rest of the window. So drop a `modal`
/// that [`first`](meanwhile_core::first) hands back, unless you resume it at once.
///
/// # Panics
///
/// If it is run outside a [`gui`](crate::gui).
pub async fn modal<W: IntoSig<Form = View>>(widget: W) -> W::Output {
    let popups: Popups = provided()
        .expect("a modal dialog was run outside a GUI: await it in a widget that `gui` runs");
    let control = Control::unfocusable();
    let dialog = beside(widget.into_sig(), look()).map(move |(view, look)| {
        let backdrop =
            Backdrop { control: control.clone(), shade: look.theme().shadow.multiply_alpha(0.6) };
        let body =
            move |size: Size| floating(look.theme(), size.to_rect(), look.theme().radius + 6.0);
        let view = View::column([view])
            .padding(20.0)
            .behind(body)
            .described(Role::Dialog, |node| node.set_modal());
        Popup { view, anchor: Anchor::Center, backdrop: Some(backdrop) }
    });
    popups.show(with_look(dialog, |outer| outer.map(|look| look.with_enabled(true)))).await
}

/// Asks for a line of text. It ends with that on OK or Enter, and with `None` on Cancel or Escape.
///
/// # Examples
///
/// A wizard is a sequence of awaits:
///
/// ```
/// use meanwhile_core::Sig;
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{GuiHarness, ask};
///
/// let wizard = Sig::new(async |out| {
///     let name = out.run(ask("Name?")).await?;
///     let town = out.run(ask(format!("Where do you live, {name}?"))).await?;
///     Some(format!("{name} of {town}"))
/// });
/// let mut gui = Harness::gui(wizard);
/// assert_eq!(gui.type_text("Joan\nArc\n").result(), Some(&Some("Joan of Arc".to_owned())));
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn ask(question: impl IntoText) -> Sig<View, Option<String>> {
    let (field, (buttons, answer)) = (TextField::new(), verdict());
    let form = column((Label::new(question).paragraph(), field.autofocus(), buttons)).gap(12.0);
    form.width(WIDTH).meanwhile(async move {
        let is_accepted = race(answer, field.submission()).await.left().unwrap_or(true);
        is_accepted.then(|| field.text().get())
    })
}

/// Asks a question, and ends with true on OK and with false on Cancel or Escape.
///
/// ```
/// # use {meanwhile_input::{Harness, Key}, meanwhile_widgets::*};
/// assert_eq!(Harness::gui(confirm("Delete it?")).key(Key::Escape).result(), Some(&false));
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn confirm(question: impl IntoText) -> Sig<View, bool> {
    let (buttons, answer) = verdict();
    column((Label::new(question).paragraph(), buttons.autofocus()))
        .gap(16.0)
        .width(WIDTH)
        .meanwhile(answer)
}

const WIDTH: f64 = 320.0;

fn verdict() -> (Sig<View>, React<bool>) {
    let cancel = PushButton::new("Cancel").shortcut(Modifiers::empty(), Key::Escape);
    let ok = PushButton::new("OK").primary();
    let buttons = row((cancel.width(80.0), ok.width(80.0))).justify(Align::End);
    (buttons, choice([(cancel.click(), false), (ok.click(), true)]))
}
