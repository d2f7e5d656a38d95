//! Two fields that are views of one temperature.

use meanwhile::prelude::*;

pub(crate) fn converter() -> Sig<View> {
    let celsius = Binding::new(20.0);
    let fahrenheit = Binding::computed(&celsius, |c| c * 1.8 + 32.0, |_, f| Some((f - 32.0) / 1.8));
    row((
        number(celsius).named("Celsius"),
        label("Celsius  ="),
        number(fahrenheit).named("Fahrenheit"),
        label("Fahrenheit"),
    ))
}

/// Text that is not a number stays in the field, and changes nothing else.
fn number(value: Binding<f64>) -> Sig<View> {
    let show = |value: &f64| ((value * 100.0).round() / 100.0 + 0.0).to_string();
    let read = |_: &f64, text: String| text.trim().parse().ok().filter(|&it| f64::is_finite(it));
    TextField::new().bind(Binding::computed(value, show, read)).width(90.0)
}
