//! Widgets, for the tests of typing, the clipboard, screen readers and second windows.

use meanwhile::prelude::*;

pub(crate) fn form() -> Sig<Picture> {
    let (from, to, more) = (TextField::new(), TextField::new(), PushButton::new("More"));
    let reports = [
        from.text().map(|text| format!("from {text}")),
        to.text().map(|text| format!("to {text}")),
        window_focused().map(|is_focused| format!("focused {is_focused}")),
    ];
    let printing = all(reports.map(|lines| lines.for_each(|line| println!("{line}"))));
    let count = label(more.clicks().scan(0, |n, ()| n + 1).map(|n| format!("Pressed {n}")));
    let layout = column((from.named("From").autofocus(), to.named("To"), row((&more, count))));
    gui(layout.gap(2.0).meanwhile(async move {
        let windows = async {
            loop {
                more.click().await;
                let red = always(Picture::fill(Rect::new(0.0, 0.0, 300.0, 200.0), colors::RED));
                let answer = red.until(typed()).and_then(|(_, text)| wait_for(text));
                println!("answer {:?}", open_window("Second", (300.0, 200.0), answer).await);
            }
        };
        both(printing, windows).await;
    }))
}
