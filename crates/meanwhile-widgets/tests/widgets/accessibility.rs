use accesskit_consumer::Tree;
use meanwhile_core::{Var, always};
use meanwhile_input::Harness;
use meanwhile_picture::{Image, Picture};
use meanwhile_widgets::accesskit::{Action, ActionData};
use meanwhile_widgets::*;

/// The library behind every platform's adapter panics on a tree that is malformed.
fn is_well_formed<R>(gui: &Harness<R>) -> bool {
    let update = gui.window().accessibility_tree();
    let count = update.nodes.len();
    drop(Tree::new(update, true));
    count == gui.widgets().len()
}

#[test]
fn every_widget_is_in_the_tree_and_can_be_operated_through_it() {
    let (button, item, other) =
        (PushButton::new("Button"), MenuItem::new("Item"), MenuItem::new("Other"));
    let presses = button.clicks().merge(item.clicks()).merge(other.clicks()).scan(0, |n, ()| n + 1);
    let share = Var::new(0.5);
    let everything = column((
        menu_bar([("Menu", Menu::new().item(&item))]),
        row((
            &button,
            Checkbox::new("Check"),
            RadioGroup::new(["One", "Two"]),
            DropDown::new(["Up", "Down"]).named("Drop"),
        )),
        row((
            Slider::new(0.0..=9.0).step(1.0).named("Slider"),
            Gauge::new(0.5).named("Gauge"),
            TextField::new().named("Field"),
        )),
        row((
            TextEditor::new().named("Editor"),
            ListBox::generated(99, |n| format!("Line {n}")).named("List"),
            Table::new(vec!["Cell"]).column("Title", 60.0, |it| *it),
            TreeView::new(1, u32::to_string, |n| [n * 2]),
        )),
        row((
            canvas(always(Picture::empty())).named("Canvas"),
            image(Image::from_rgba(1, 1, vec![0; 4]).unwrap()).named("Image"),
        )),
        Split::row(
            Tabs::new().page("First", label("")).page("Second", label("Page")),
            scroll(label("Tall").height(999.0))
                .named("Area")
                .context_menu(Menu::new().item(&other))
                .tooltip("Help"),
        )
        .bind(&share),
        label(presses),
    ));
    let mut gui = Harness::gui(everything);
    let value = |text: &str| Some(ActionData::Value(text.into()));
    for (role, label, action, data) in [
        (Role::Button, "Button", Action::Click, None),
        (Role::MenuItem, "Menu", Action::Click, None),
        (Role::MenuItem, "Item", Action::Click, None),
        (Role::CheckBox, "Check", Action::Click, None),
        (Role::RadioButton, "Two", Action::Click, None),
        (Role::ComboBox, "Drop", Action::Click, None),
        (Role::ListBoxOption, "Down", Action::Click, None),
        (Role::Slider, "Slider", Action::SetValue, Some(ActionData::NumericValue(4.2))),
        (Role::Slider, "Slider", Action::Increment, None),
        (Role::TextInput, "Field", Action::SetValue, value("old")),
        (Role::TextInput, "Field", Action::SetValue, value("new")),
        (Role::MultilineTextInput, "Editor", Action::ReplaceSelectedText, value("a\nb\n")),
        (Role::ListBox, "List", Action::ScrollDown, None),
        (Role::ListBoxOption, "Line 7", Action::Click, None),
        (Role::Cell, "Cell", Action::Click, None),
        (Role::TreeItem, "2", Action::Expand, None),
        (Role::Tab, "Second", Action::Click, None),
        (Role::Splitter, "Divider", Action::Decrement, None),
        (Role::ScrollView, "Area", Action::ScrollDown, None),
        (Role::Group, "", Action::ShowContextMenu, None),
        (Role::MenuItem, "Other", Action::Click, None),
        (Role::Canvas, "Canvas", Action::Focus, None),
    ] {
        assert!(gui.find(role, label).node().supports_action(action), "{role:?} {action:?}");
        assert!(is_well_formed(gui.act(role, label, action, data)));
    }
    assert_eq!(gui.names(Role::Label), ["Page", "Tall", "3"]);
    assert!(
        gui.find(Role::CheckBox, "Check").is_checked()
            && gui.find(Role::RadioButton, "Two").is_checked()
    );
    assert_eq!(gui.find(Role::ComboBox, "Drop").value(), "Down");
    assert_eq!(gui.find(Role::Slider, "Slider").number(), Some(5.0));
    assert_eq!(gui.find(Role::ProgressIndicator, "Gauge").number(), Some(0.5));
    assert_eq!(gui.find(Role::TextInput, "Field").value(), "new");
    assert_eq!(gui.find(Role::MultilineTextInput, "Editor").value(), "a\nb\n");
    assert!(
        gui.find(Role::ListBoxOption, "Line 7").is_selected()
            && gui.find(Role::Cell, "Cell").is_selected()
    );
    assert_eq!(gui.names(Role::TreeItem), ["1", "2", "4"]);
    assert_eq!(share.get(), 0.48);
    let area = gui.find(Role::ScrollView, "Area");
    assert!(area.node().scroll_y() > Some(0.0) && area.node().description() == Some("Help"));
    assert!(gui.find(Role::Canvas, "Canvas").is_focused());
    gui.find(Role::Image, "Image");
}

#[test]
fn what_is_disabled_or_behind_a_dialog_cannot_be_operated() {
    let (check, open) = (Checkbox::new("Check"), PushButton::new("Open"));
    let off = Checkbox::new("Off");
    let mut gui = Harness::gui(row((&check, off.enabled(false), &open)).meanwhile(async move {
        open.click().await;
        modal(confirm("Sure?")).await
    }));
    gui.act(Role::CheckBox, "Off", Action::Click, None).act(
        Role::Button,
        "Open",
        Action::Click,
        None,
    );
    gui.act(Role::CheckBox, "Check", Action::Click, None);
    assert!(!off.checked().get() && !check.checked().get());
    assert_eq!(gui.act(Role::Button, "OK", Action::Click, None).result(), Some(&true));
}

#[test]
fn a_gui_in_two_views_has_a_well_formed_tree() {
    let form = row((TextField::new(), ListBox::generated(3, |n| n))).share();
    let gui = Harness::gui(column((&form, &form, form.passive())));
    assert!(is_well_formed(&gui));
    assert_eq!(gui.names(Role::ListBoxOption).len(), 6);
}

#[test]
fn a_dialog_is_named_by_what_is_in_it() {
    let form = || column((TextField::new(), heading("Settings"), label("Size")));
    for (dialog, name) in [
        (confirm("Delete it?").map_result(drop), "Delete it?"),
        (ask("Your name?").map_result(drop), "Your name?"),
        (column((label(""), form().card())), "Settings"),
        (form().named("Options").padding(4.0), "Options"),
        (row([PushButton::new("OK")]), ""),
    ] {
        let gui = Harness::gui(label("Behind").meanwhile(modal(dialog)));
        assert_eq!(gui.names(Role::Dialog), [name]);
    }
}

#[test]
fn a_label_names_nothing_across_a_spacer_or_divider() {
    for (between, name) in [(spacer(), ""), (divider(), ""), (spacer().visible(false), "Size")] {
        let gui = Harness::gui(row((label("Size:"), between, TextField::new())));
        assert_eq!(gui.names(Role::TextInput), [name]);
    }
}

#[test]
fn a_label_does_not_name_a_popup() {
    let mut gui = Harness::gui(row((DropDown::new(["Up"]).named("Way"), label("Behind"))));
    assert_eq!(gui.click_on(Role::ComboBox, "Way").names(Role::ListBox), [""]);
}
