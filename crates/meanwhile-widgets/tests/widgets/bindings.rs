use std::time::Duration;

use meanwhile_core::{Driver, Sig, Var, combine};
use meanwhile_input::{Harness, Key};
use meanwhile_widgets::*;

#[test]
fn a_computed_binding_is_read_and_written_by_widgets() {
    let flags = Var::new(0b01_u8);
    let bit = |mask: u8| {
        Binding::computed(
            &flags,
            move |flags| flags & mask != 0,
            move |flags, _| Some(flags ^ mask),
        )
    };
    let mut gui =
        Harness::gui(row((Checkbox::new("Low").bind(bit(1)), Checkbox::new("High").bind(bit(2)))));
    assert!(gui.click_on(Role::CheckBox, "High").find(Role::CheckBox, "Low").is_checked());
    assert_eq!(flags.get(), 0b11);
}

#[test]
fn writes_to_two_views_of_one_variable_in_one_instant_both_count() {
    let size = Var::new((1, 2));
    let width = Binding::computed(&size, |size| size.0, |size, width| Some((width, size.1)));
    let height = Binding::part(&size, |size| &mut size.1);
    let mut driver = Driver::new(&size);
    width.set(10);
    height.set(20);
    width.update(|width| *width += 1);
    assert_eq!(driver.settle().emissions(), [(1, 2), (11, 20)]);
}

#[test]
fn a_refused_write_wakes_no_reader() {
    let count = Var::new(1_u8);
    let text = Binding::computed(&count, u8::to_string, |_, text| text.parse().ok());
    let mut driver = Driver::new(&count);
    Binding::computed(text, String::clone, |_, text| Some(text)).set("many".into());
    assert_eq!(driver.settle().emissions(), [1]);
}

type Task = (&'static str, bool);

fn task(task: Binding<Task>) -> Sig<View> {
    let (title, remove) = (task.get().0, PushButton::new("Remove"));
    let done = Checkbox::new(title).bind(Binding::part(&task, |task| &mut task.1));
    row((done, remove.named(format!("Remove {title}")))).meanwhile(remove.click())
}

fn to_do(tasks: impl Into<Binding<Vec<Task>>>) -> Harness {
    Harness::gui(column(bound_list(tasks, |task| task.0, task)))
}

#[test]
fn a_row_follows_its_item_and_keeps_the_focus_when_that_moves() {
    let tasks = Var::new(vec![("Wash", false), ("Cook", false)]);
    let mut gui = to_do(&tasks);
    gui.click_on(Role::CheckBox, "Cook");
    tasks.update(|tasks| tasks.reverse());
    assert_eq!(gui.advance(Duration::ZERO).names(Role::CheckBox), ["Cook", "Wash"]);
    assert!(gui.find(Role::CheckBox, "Cook").is_checked());
    gui.key(Key::Space).click_on(Role::Button, "Remove Wash");
    assert_eq!((tasks.get(), gui.names(Role::CheckBox).len()), (vec![("Cook", false)], 1));
}

#[test]
fn items_with_equal_keys_are_edited_and_removed_one_by_one() {
    let tasks = Var::new(vec![("Wash", false); 3]);
    let mut gui = to_do(&tasks);
    gui.key(Key::Tab).key(Key::Tab).key(Key::Tab).key(Key::Space);
    assert_eq!(Vec::from_iter(tasks.get().iter().map(|task| task.1)), [false, true, false]);
    gui.click_on(Role::Button, "Remove Wash");
    assert_eq!(tasks.get(), [("Wash", true), ("Wash", false)]);
    assert!(gui.names(Role::CheckBox).len() == 2 && gui.find(Role::CheckBox, "Wash").is_checked());
    gui.click_on(Role::Button, "Remove Wash").click_on(Role::Button, "Remove Wash");
    assert!(tasks.get().is_empty() && gui.names(Role::CheckBox).is_empty());
}

#[test]
fn a_row_whose_removal_is_refused_stays_and_works() {
    let tasks = Var::new(vec![("Wash", false)]);
    let keep_one = |_: &_, tasks: Vec<Task>| (!tasks.is_empty()).then_some(tasks);
    let mut gui = to_do(Binding::computed(&tasks, Vec::clone, keep_one));
    gui.click_on(Role::Button, "Remove Wash").click_on(Role::CheckBox, "Wash");
    assert_eq!(tasks.get(), [("Wash", true)]);
}

#[test]
fn rows_that_end_together_are_all_removed() {
    let (numbers, clear) = (Var::new(vec![1, 2, 3, 4]), PushButton::new("Clear the even"));
    let button = clear.clone();
    let line = move |number: Binding<u8>| {
        let clearing = combine((button.clicks(), &number)).find(|(_, number)| number % 2 == 0);
        label(number).meanwhile(clearing)
    };
    let mut gui = Harness::gui(column((clear, row(bound_list(&numbers, |&it| it, line)))));
    assert_eq!(gui.click_on(Role::Button, "Clear the even").names(Role::Label), ["1", "3"]);
    assert_eq!(numbers.get(), [1, 3]);
}

#[test]
fn the_binding_of_an_item_that_has_gone_keeps_its_value_and_writes_nothing() {
    let (names, kept) = (Var::new(vec!["Ann"]), Var::new(None));
    let keeper = kept.clone();
    let mut gui = Harness::gui(row(bound_list(
        &names,
        |&it| it,
        move |name| {
            keeper.set(Some(name.clone()));
            label(name)
        },
    )));
    let ann = kept.get().unwrap();
    names.set(vec!["Bob"]);
    gui.advance(Duration::ZERO);
    ann.set("Anne");
    assert_eq!(gui.advance(Duration::ZERO).names(Role::Label), ["Bob"]);
    assert_eq!((ann.get(), names.get()), ("Ann", vec!["Bob"]));
}

#[test]
fn a_binding_is_set_to_a_bare_literal_as_a_variable_is() {
    let size = RadioGroup::new(["Small", "Large"]);
    size.selection().set(1);
    assert!(Harness::gui(size).find(Role::RadioButton, "Large").is_checked());
}
