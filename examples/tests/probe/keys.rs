//! Two fields under a menu, for the tests of keyboard layouts and input methods.

use meanwhile::input::{KeyPosition, key_at, preedit};
use meanwhile::prelude::*;

/// F5 prints `mark`, so that a test can tell that nothing else came.
pub(crate) fn form() -> Sig<Picture> {
    let (first, second) = (TextField::new(), TextField::new());
    let save = MenuItem::new("Save").shortcut(Modifiers::COMMAND, 's');
    let control = |key| repeat(move || shortcut(Modifiers::CONTROL, key));
    let mut reports =
        Vec::from(['+', '1', 'w'].map(|it| control(it).map(move |()| format!("ctrl {it}"))));
    reports.extend([
        first.text().map(|text| format!("first {text}")),
        second.text().map(|text| format!("second {text}")),
        save.clicks().map(|()| "save".into()),
        repeat(|| shortcut(Modifiers::ALT, 'x')).map(|()| "alt x".into()),
        repeat(|| key_at(KeyPosition::KeyW)).map(|()| "at W".into()),
        repeat(preedit).map(|it| format!("preedit {}", it.text)),
        repeat(|| key(Key::Function(5))).map(|()| "mark".into()),
        window_focused().map(|is_focused| format!("focused {is_focused}")),
    ]);
    let printing = all(reports.into_iter().map(|lines| lines.for_each(|line| println!("{line}"))));
    let menus = menu_bar([("File", Menu::new().item(&save))]);
    gui(column((menus, first.autofocus(), second))
        .gap(2.0)
        .meanwhile(async { drop(printing.await) }))
}
