//! Booking a flight, which needs dates that make sense.

use meanwhile::prelude::*;

const RETURN: usize = 1;

pub(crate) fn booker() -> Sig<View> {
    let (kind, out, back) = (Var::new(0), Var::new(TODAY.into()), Var::new(TODAY.into()));
    let can_book = derive((&kind, &out, &back), |(kind, out, back): (_, String, String)| {
        let last = if kind == RETURN { &back } else { &out };
        date(&out).zip(date(last)).is_some_and(|(out, back)| out <= back)
    });
    let book = PushButton::new("Book").primary();
    let form = (
        label("Flight"),
        DropDown::new(["One way", "Return"]).bind(&kind),
        label("Departure"),
        date_field(&out),
        label("Return"),
        date_field(&back).enabled(kind.map(|kind| kind == RETURN)),
        book.enabled(can_book).span(2),
    );
    grid(2, form).gap(12.0).meanwhile(async move {
        loop {
            book.click().await;
            let message = match kind.get() {
                RETURN => format!("You fly on {} and return on {}.", out.get(), back.get()),
                _ => format!("You fly on {}.", out.get()),
            };
            let ok = PushButton::new("OK");
            let notice = column((heading("Booked"), label(message), ok.align(Align::End)));
            modal(notice.meanwhile(ok.click())).await;
        }
    })
}

const TODAY: &str = "27.03.2027";

fn date_field(text: &Var<String>) -> TextField {
    let is_malformed = text.map(|text| date(&text).is_none());
    TextField::new().bind(text).placeholder("dd.mm.yyyy").invalid(is_malformed)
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
