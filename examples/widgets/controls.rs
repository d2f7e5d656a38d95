//! Buttons, choices and text.

use meanwhile::prelude::*;

pub(crate) fn page(notes: &TextEditor) -> Sig<View> {
    let is_enabled = Var::new(true);
    let cards = (
        section("Buttons", buttons()).grow(),
        section("Choices", choices()).grow(),
        section("Fields", fields()),
        section("Ranges", ranges()),
        section("Editor", notes.named("Notes").height(84.0)).span(2),
    );
    let cards = grid(2, cards).gap(12.0).align_items(Align::Stretch).enabled(&is_enabled);
    scroll(
        column((cards, Checkbox::new("Enable all of these").bind(&is_enabled)))
            .gap(12.0)
            .padding(16.0),
    )
}

pub(crate) fn section(title: &str, content: Sig<View>) -> Sig<View> {
    column((Label::new(title).bold(), content.grow())).gap(10.0).card()
}

fn buttons() -> Sig<View> {
    let (save, cancel) = (PushButton::new("Save").primary(), PushButton::new("Cancel"));
    let presses = save.clicks().map(|()| "Saved.").merge(cancel.clicks().map(|()| "Cancelled."));
    let status = presses.starting_with("Rest the pointer on a button for its tooltip.");
    let buttons = (
        save.tooltip("Keeps your changes"),
        cancel.tooltip("Forgets your changes"),
        PushButton::new("Publish").enabled(false),
    );
    column((row(buttons), Label::new(status).muted().paragraph()))
}

fn choices() -> Sig<View> {
    let form = (
        label("Size"),
        RadioGroup::new(["Small", "Medium", "Large"]).horizontal(),
        label("Extras"),
        row((Checkbox::new("Milk").starting_with(true), Checkbox::new("Sugar"))).gap(16.0),
        label("Drink"),
        DropDown::new(["Coffee", "Green tea", "Hot chocolate", "Lemonade"]).grow(),
    );
    grid(2, form).gap(10.0)
}

fn fields() -> Sig<View> {
    let address = TextField::new().starting_with("ada.example.org");
    let lacks_at = address.text().map(|text| !text.contains('@'));
    column((
        labelled_entry("Name", &TextField::new().placeholder("Your full name")),
        labelled_entry("Password", &TextField::password().starting_with("open sesame")),
        labelled_entry("Email", &address.invalid(lacks_at)),
    ))
}

/// A widget of our own. The entry's handle still gives its text and events.
fn labelled_entry(title: impl IntoText, entry: &TextField) -> Sig<View> {
    row((label(title).width(72.0), entry.grow()))
}

fn ranges() -> Sig<View> {
    let level = Var::new(60.0);
    let form = (
        label("Level"),
        Slider::new(0.0..=100.0).step(1.0).bind(&level).grow(),
        label("In tens"),
        Slider::new(0.0..=100.0).step(10.0).bind(&level),
        label("Progress"),
        Gauge::new(level.map(|level| level / 100.0)).height(24.0),
    );
    grid(2, form).gap(12.0)
}
