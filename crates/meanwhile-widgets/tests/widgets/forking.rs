use meanwhile_core::{Forkable, Sig};
use meanwhile_input::{Harness, Key, key};
use meanwhile_picture::Picture;
use meanwhile_widgets::*;

#[test]
fn a_fork_of_a_gui_has_its_text_and_focus_and_goes_on_working() {
    let original = Forkable::new(|| {
        let plus = PushButton::new("Count");
        let count = plus.clicks().scan(0, |n, ()| n + 1);
        gui(column((plus, label(count), TextField::new().named("Field"))))
    });
    let mut gui = Harness::new(Sig::new(async move |out| {
        out.run(original.signal().until(key(Key::Function(5)))).await;
        out.run(original.fork().unwrap().signal()).await;
    }));
    gui.click_on(Role::Button, "Count").fill("Field", "ab").key(Key::Function(5)).type_text("c");
    assert_eq!(gui.find(Role::TextInput, "Field").value(), "abc");
    assert_eq!(gui.click_on(Role::Button, "Count").names(Role::Label), ["2"]);
}

fn greeter() -> Sig<Picture> {
    let (name, greet) = (TextField::new(), PushButton::new("Greet"));
    let greetings = Binding::new(String::new());
    gui(column((name.named("Name"), &greet, label(&greetings))).meanwhile(async move {
        loop {
            greet.click().await;
            if let Some(greeting) = modal(ask("Greeting")).await {
                greetings.update(|all| *all += &format!("{greeting} {}!", name.text().get()));
            }
        }
    }))
}

/// All that a screen reader can tell.
fn state(gui: &Harness) -> Vec<String> {
    let describe = |it: Found| {
        format!("{:?}", (it.role(), it.name(), it.value(), it.bounds(), it.is_focused()))
    };
    gui.widgets().into_iter().map(describe).collect()
}

#[test]
fn a_gui_rewinds_to_before_during_and_after_a_dialog_and_goes_on_from_there() {
    let script: [fn(&mut Harness) -> &mut Harness; 6] = [
        |gui| gui.fill("Name", "Ada"),
        |gui| gui.key(Key::ArrowLeft).type_text("l"),
        |gui| gui.click_on(Role::Button, "Greet"),
        |gui| gui.type_text("Hel"),
        |gui| gui.type_text("lo").click_on(Role::Button, "OK"),
        |gui| gui.key(Key::Space).type_text("Bye\n"),
    ];
    for back_to in 0..script.len() {
        let original = Forkable::new(greeter);
        let moment = Binding::new(original.moment());
        let (shown, wanted) = (original.clone(), moment.clone());
        let mut gui = Harness::new(Sig::new(async move |out| {
            out.run(shown.signal().during(key(Key::Function(5)))).await;
            out.run(shown.rewind(wanted.get()).unwrap()).await;
        }));
        let mut states = Vec::new();
        for (index, step) in script.iter().enumerate() {
            states.push(state(step(&mut gui)));
            if index == back_to {
                moment.set(original.moment());
            }
        }
        assert_eq!(gui.names(Role::Label), ["Hello Adla!Bye Adla!"]);

        assert_eq!(state(gui.key(Key::Function(5))), states[back_to], "at step {back_to}");
        for (step, expected) in script.iter().zip(&states).skip(back_to + 1) {
            assert_eq!(&state(step(&mut gui)), expected, "going on from step {back_to}");
        }
    }
}
