//! Booking a flight, which needs dates that make sense.

use meanwhile::prelude::*;

const RETURN: usize = 1;

pub(crate) fn booker() -> Sig<View> {
    let (kind, out, back) = (DropDown::new(["One way", "Return"]), date_field(), date_field());
    let can_book = combine((kind.selection(), out.text(), back.text())).map(|(kind, out, back)| {
        let last = if kind == RETURN { &back } else { &out };
        date(&out).zip(date(last)).is_some_and(|(out, back)| out <= back)
    });
    let book = PushButton::new("Book").primary();
    let form = (
        label("Flight"),
        &kind,
        label("Departure"),
        &out,
        label("Return"),
        back.enabled(kind.selection().map(|kind| kind == RETURN)),
        book.enabled(can_book).span(2),
    );
    grid(2, form).gap(12.0).meanwhile(async move {
        loop {
            book.click().await;
            let (out, back) = (out.text().get(), back.text().get());
            let message = match kind.selection().get() {
                RETURN => format!("You fly on {out} and return on {back}."),
                _ => format!("You fly on {out}."),
            };
            let ok = PushButton::new("OK");
            let notice = column((heading("Booked"), label(message), ok.align(Align::End)));
            modal(notice.meanwhile(ok.click())).await;
        }
    })
}

fn date_field() -> TextField {
    let field = TextField::new().starting_with("27.03.2027").placeholder("dd.mm.yyyy");
    let is_malformed = field.text().map(|text| date(&text).is_none());
    field.invalid(is_malformed)
}

/// The year, month and day.
fn date(text: &str) -> Option<[u16; 3]> {
    let parts: Option<Vec<u16>> = text.trim().split('.').map(|part| part.parse().ok()).collect();
    let [day, month, year @ 1000..=9999] = parts?[..] else { return None };
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        1..=12 => 31,
        _ => return None,
    };
    (1..=days).contains(&day).then_some([year, month, day])
}
