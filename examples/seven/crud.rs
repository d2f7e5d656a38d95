//! Creating, updating and deleting people, in a list that is filtered as you type.

use std::collections::BTreeMap;

use meanwhile::prelude::*;

/// A name and a surname.
type Person = [String; 2];

enum Edit {
    Create,
    Update,
    Delete,
}

const KNOWN: [[&str; 2]; 3] = [["Ada", "Lovelace"], ["Grace", "Hopper"], ["Barbara", "Liskov"]];

pub(crate) fn crud() -> Sig<View> {
    let people = Var::new(BTreeMap::from_iter((0..).zip(KNOWN.map(|it| it.map(String::from)))));
    let (prefix, person) = (Var::new(String::new()), Var::new(Person::default()));
    let shown = derive((&people, &prefix), matching);
    let list = ListBox::labelled(shown, |(_, [name, surname])| format!("{surname}, {name}"));
    let list = list.keyed(|&(id, _)| id);
    let selected = list.selected().dedup().share();
    let [create, update, delete] = ["Create", "Update", "Delete"].map(PushButton::new);

    let search = TextField::new().bind(&prefix).placeholder("Surname starts with");
    let left = column((row((label("Filter"), search.grow())), list.named("People").grow()));
    let field = |at: usize| TextField::new().bind(Binding::part(&person, move |it| &mut it[at]));
    let right = grid(2, (label("Name"), field(0), label("Surname"), field(1)));
    let panes = row((left.grow(), right)).gap(20.0).align_items(Align::Stretch);
    let buttons = row((&create, row((&update, &delete)).enabled(selected.map(|it| it.is_some()))));

    let form = person.clone();
    let filling = selected.signal().filter_map(|it| it).for_each(move |(_, it)| form.set(it));
    column((panes.grow(), buttons)).gap(12.0).alongside(filling).meanwhile(async move {
        for fresh_id in KNOWN.len().. {
            let edits = [(&create, Edit::Create), (&update, Edit::Update), (&delete, Edit::Delete)];
            let edit = choice(edits.map(|(button, edit)| (button.click(), edit))).await;
            people.update(|people| match (edit, selected.form().flatten()) {
                (Edit::Create, _) => _ = people.insert(fresh_id, person.get()),
                (Edit::Update, Some((id, _))) => _ = people.insert(id, person.get()),
                (Edit::Delete, Some((id, _))) => _ = people.remove(&id),
                (_, None) => {}
            });
        }
    })
}

fn matching((people, prefix): (BTreeMap<usize, Person>, String)) -> Vec<(usize, Person)> {
    let matches = |surname: &str| surname.to_lowercase().starts_with(&prefix.to_lowercase());
    people.into_iter().filter(|(_, [_, surname])| matches(surname)).collect()
}
