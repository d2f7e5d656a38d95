use std::cell::Cell;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{Sig, Var};
use meanwhile_input::Button::Left;
use meanwhile_input::{Harness, Key};
use meanwhile_widgets::*;

#[test]
fn a_list_makes_only_the_rows_in_view_and_its_bar_reaches_the_end() {
    let made = Rc::new(Cell::new(0));
    let counter = made.clone();
    let list = ListBox::generated(1_000_000_000, move |n| {
        counter.set(counter.get() + 1);
        n
    });
    let mut gui = Harness::gui(&list);
    gui.drag(Left, (795.0, 5.0), (795.0, 9000.0));
    assert_eq!(gui.names(Role::ListBoxOption).last().unwrap(), "999999999");
    assert_eq!(list.selection().get(), None);
    assert!(made.get() < 500, "{} rows were made", made.get());
}

#[test]
fn typing_finds_an_item_and_a_double_click_activates_it() {
    let list = ListBox::new(vec!["Apple", "Banana", "Blueberry", "Cherry"]);
    let mut gui = Harness::gui(list.meanwhile(list.activation()));
    gui.type_text("\tbl");
    assert_eq!(list.selection().get(), Some(2));
    gui.advance(Duration::from_secs(2)).type_text("b");
    assert_eq!(list.selection().get(), Some(1));
    assert!(!gui.click_on(Role::ListBoxOption, "Cherry").is_done());
    assert_eq!(gui.press(Left).result(), Some(&3));
}

#[test]
fn a_keyed_selection_follows_its_item_and_never_shows_another() {
    let items = Var::new(vec![1, 2, 3]);
    let list = ListBox::new(&items).keyed(|&n| n);
    let seen = list.selected().dedup().scan(String::new(), |log, item| format!("{log}{item:?} "));
    let mut gui = Harness::gui(column((list, label(seen))));
    gui.click_on(Role::ListBoxOption, "2");
    items.set(vec![2, 9]);
    gui.advance(Duration::ZERO);
    assert!(gui.find(Role::ListBoxOption, "2").is_selected());
    items.set(vec![7]);
    gui.advance(Duration::ZERO);
    assert_eq!(gui.names(Role::Label), ["None Some(2) None "]);
}

#[test]
fn empty_data_take_every_key_and_click_calmly() {
    let none = Vec::<u8>::new;
    let (list, drop) = (ListBox::new(none()), DropDown::new(none()));
    let mut gui = Harness::gui(column((
        &list,
        &drop,
        Table::new(none()),
        RadioGroup::new(none()),
        Tabs::new(),
        row(Vec::<Sig<View>>::new()),
        menu_bar([("Bare", Menu::new())]),
        menu_bar::<&str>([]),
    )));
    for y in (5..400).step_by(15) {
        gui.click(Left, (20.0, f64::from(y))).key(Key::Escape).key(Key::Tab);
        for key in [
            Key::ArrowDown,
            Key::End,
            Key::ArrowLeft,
            Key::PageUp,
            Key::Enter,
            Key::Function(10),
            Key::ArrowUp,
            Key::Escape,
        ] {
            gui.key(key).type_text("a");
        }
    }
    assert_eq!((list.selection().get(), drop.selection().get()), (None, 0));
    assert!(gui.names(Role::Menu).is_empty());
}

#[test]
fn a_tree_asks_once_for_the_children_of_what_shows_and_is_walked_by_arrows() {
    let asked = Rc::new(Cell::new(0));
    let counter = asked.clone();
    let tree = TreeView::new(1, u32::to_string, move |n| {
        counter.set(counter.get() + 1);
        [2 * n, 2 * n + 1]
    });
    let mut gui =
        Harness::gui(column((tree.grow(), label(tree.selected().map(|it| format!("{it:?}"))))));
    assert_eq!(asked.get(), 3);
    for key in [Key::Tab, Key::End, Key::ArrowRight, Key::ArrowRight, Key::Enter] {
        gui.key(key);
    }
    assert_eq!(gui.names(Role::TreeItem), ["1", "2", "3", "6", "12", "13", "7"]);
    gui.key(Key::ArrowLeft).key(Key::ArrowLeft).key(Key::ArrowLeft);
    assert_eq!(
        (gui.names(Role::TreeItem).len(), gui.names(Role::Label)),
        (3, vec!["Some(3)".into()])
    );
    let row = gui.find(Role::TreeItem, "3").bounds();
    gui.click(Left, (row.x0 + 30.0, row.center().y));
    assert_eq!((gui.names(Role::TreeItem).len(), asked.get()), (5, 7));
}
