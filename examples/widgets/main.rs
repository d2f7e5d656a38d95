//! Every widget, with a theme switch and a zoom slider. An argument from 1 to 3 opens that page.

mod controls;
mod data;
mod drawing;
#[cfg(test)]
mod tests;

use meanwhile::prelude::*;

fn main() -> meanwhile::Result<()> {
    let page = std::env::args().nth(1).and_then(|page| page.parse().ok()).unwrap_or(1_usize);
    Window::new("Widgets")
        .size((900.0, 680.0))
        .dev_tools()
        .run(move || gui(gallery(Theme::preferred(), page.clamp(1, 3) - 1)))
}

fn gallery(theme: Theme, page: usize) -> Sig<View> {
    let (is_dark, zoom) = (Var::new(theme == Theme::DARK), Var::new(1.0));
    let (title, notes) = (Var::new("Widgets".to_owned()), TextEditor::new().starting_with(NOTES));
    let rename = MenuItem::new("Rename…").shortcut(Modifiers::empty(), Key::Function(2));
    let detach = MenuItem::new("Notes in a window").shortcut(Modifiers::COMMAND, 'n');
    let quit = MenuItem::new("Quit").shortcut(Modifiers::COMMAND, 'q');
    let menus = menu_bar([
        ("File", Menu::new().item(&rename).item(&detach).separator().item(&quit)),
        ("View", Menu::new().item(&MenuItem::new("Dark theme").bind(&is_dark))),
    ]);
    let settings = row((
        Label::new(&title).muted(),
        spacer(),
        Checkbox::new("Dark").bind(&is_dark).padding((12.0, 0.0)),
        label("Zoom"),
        Slider::new(0.5..=2.0).step(0.05).bind(&zoom),
        label(zoom.map(|zoom| format!("{:.0}%", zoom * 100.0))).width(40.0),
    ));
    let pages = Tabs::new()
        .page("Controls", controls::page(&notes))
        .page("Data", data::page())
        .page("Drawing", drawing::page())
        .starting_with(page);

    let layout =
        column((menus, pages.scaled(&zoom).grow(), divider(), settings.padding((16.0, 8.0))));
    let themes = is_dark.map(|is_dark| if is_dark { Theme::DARK } else { Theme::LIGHT });
    let commands = async move {
        let windows = async {
            loop {
                detach.click().await;
                let editor = TextEditor::new().bind(notes.text());
                open_window("Notes", (420.0, 300.0), gui(editor.named("Notes").padding(12.0)))
                    .await;
            }
        };
        let dialogs = async {
            loop {
                if before(rename.click(), quit.click()).await {
                    title.set(modal(ask("A new title")).await.unwrap_or(title.get()));
                } else if modal(confirm("Close the gallery?")).await {
                    return;
                }
            }
        };
        race(windows, dialogs).await;
    };
    layout.gap(0.0).meanwhile(commands).themed(themes)
}

const NOTES: &str = "This editor wraps its lines, and has selection, undo and the clipboard.\n\
                     It mixes directions: שלום עולם and مرحبا بالعالم.";
