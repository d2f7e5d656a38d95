use std::time::Duration;

use meanwhile_core::{Var, timeout};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::{Harness, Key, Modifiers};
use meanwhile_picture::Size;
use meanwhile_widgets::*;

#[test]
fn a_dialog_keeps_input_to_itself_and_gives_the_focus_back() {
    let (open, check) = (PushButton::new("Open"), Checkbox::new("Behind"));
    let mut gui = Harness::gui(column((&open, &check)).meanwhile(async move {
        loop {
            open.click().await;
            timeout(Duration::from_secs(5), modal(ask("Name?"))).await;
        }
    }));
    gui.click_on(Role::Button, "Open").click_on(Role::CheckBox, "Behind").type_text("\t\t\tAda");
    assert_eq!(gui.find(Role::TextInput, "Name?").value(), "Ada");
    assert!(!check.checked().get());
    gui.key(Key::Escape);
    assert!(gui.names(Role::Dialog).is_empty() && gui.find(Role::Button, "Open").is_focused());

    gui.key(Key::Space);
    assert_eq!(gui.names(Role::Dialog).len(), 1);
    gui.advance(Duration::from_secs(5));
    assert!(gui.names(Role::Dialog).is_empty());
}

#[test]
fn a_drop_down_opens_inside_a_dialog_and_stays_in_the_window() {
    let drop = DropDown::new(0..1000).bind(Binding::new(500));
    let mut gui = Harness::gui(label("").meanwhile(modal(drop.named("Number"))));
    gui.resize((300.0, 320.0));
    let list = gui.click_on(Role::ComboBox, "Number").find(Role::ListBox, "").bounds();
    assert!(Size::new(300.0, 320.0).to_rect().contains_rect(list), "{list:?}");
    gui.click(Left, (2.0, 2.0));
    assert!(gui.names(Role::ListBox).is_empty() && gui.find(Role::ComboBox, "Number").is_focused());
    gui.click_on(Role::ComboBox, "Number").click_on(Role::ListBoxOption, "498");
    assert_eq!(drop.selection().get(), 498);
}

#[test]
fn menus_follow_keys_and_the_pointer_and_skip_what_is_disabled() {
    let can_save = Var::new(false);
    let save = MenuItem::new("Save").enabled(&can_save).shortcut(Modifiers::COMMAND, 's');
    let [quit, copy] = ["Quit", "Copy"].map(MenuItem::new);
    let chosen = save
        .clicks()
        .map(|()| 's')
        .merge(quit.clicks().map(|()| 'q'))
        .merge(copy.clicks().map(|()| 'c'));
    let log = label(chosen.scan(String::new(), |log, letter| format!("{log}{letter}")));
    let bar = menu_bar([
        ("File", Menu::new().item(&save).separator().item(&quit)),
        ("Edit", Menu::new().item(&copy)),
    ]);
    let mut gui = Harness::gui(column((bar, log)));

    gui.shortcut(Modifiers::COMMAND, 's')
        .key(Key::Function(10))
        .key(Key::ArrowDown)
        .key(Key::Enter);
    gui.shortcut(Modifiers::ALT, 'f').key(Key::ArrowLeft).key(Key::Space);
    gui.click_on(Role::MenuItem, "File").click_on(Role::MenuItem, "Save");
    gui.hover_on(Role::MenuItem, "Edit").click_on(Role::MenuItem, "Copy");
    can_save.set(true);
    gui.shortcut(Modifiers::COMMAND, 's');
    gui.click_on(Role::MenuItem, "File").click_on(Role::MenuItem, "File");
    assert_eq!((gui.names(Role::Label), gui.names(Role::Menu).len()), (vec!["qccs".into()], 0));
}

#[test]
fn the_innermost_context_menu_opens_by_pointer_or_key() {
    let [inner, outer] = ["Inner", "Outer"].map(|text| Menu::new().item(&MenuItem::new(text)));
    let mut gui =
        Harness::gui(column([PushButton::new("Thing").context_menu(inner)]).context_menu(outer));
    gui.click(Right, (50.0, 10.0));
    assert_eq!(gui.names(Role::MenuItem), ["Inner"]);
    gui.key(Key::Escape).click(Right, (799.0, 599.0));
    assert_eq!(gui.names(Role::MenuItem), ["Outer"]);
    assert!(gui.find(Role::Menu, "").bounds().x1 < 800.0);
    gui.key(Key::Escape).key(Key::Tab).shortcut(Modifiers::SHIFT, Key::Function(10));
    assert_eq!(gui.names(Role::MenuItem), ["Inner"]);
}

#[test]
fn a_tooltip_comes_after_a_rest_and_goes_with_a_press_or_the_pointer() {
    let mut gui = Harness::gui(column([PushButton::new("Go").tooltip("Starts it")]));
    let after = |gui: &mut Harness, millis| {
        gui.advance(Duration::from_millis(millis));
        gui.names(Role::Tooltip)
    };
    assert!(after(gui.hover_on(Role::Button, "Go"), 499).is_empty());
    assert_eq!(after(&mut gui, 1), ["Starts it"]);
    gui.move_to((5.0, 500.0));
    assert!(after(&mut gui, 900).is_empty());
    assert_eq!(after(gui.hover_on(Role::Button, "Go"), 900), ["Starts it"]);
    assert!(after(gui.click_on(Role::Button, "Go"), 900).is_empty());
}

#[test]
fn only_the_action_that_asks_for_a_context_menu_opens_it() {
    use accesskit::Action::{Click, ShowContextMenu};

    let mut gui = Harness::gui(label("Note").context_menu(Menu::new().item(&MenuItem::new("Cut"))));
    assert!(gui.act(Role::Group, "", Click, None).names(Role::MenuItem).is_empty());
    assert_eq!(gui.act(Role::Group, "", ShowContextMenu, None).names(Role::MenuItem), ["Cut"]);
}
