//! From a widget to the pictures of a window.

mod access;
mod focus;
mod scene;

use std::cell::RefCell;
use std::rc::Rc;

use meanwhile_core::{IntoSig, Sig, Source, always, provided, repeat};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::accesskit::{Action, ActionData, ActionRequest};
use meanwhile_input::{
    KeyPress, Region, Wheel, accessibility_action, key_presses, preedit, press,
    set_accessibility_tree, set_text_input, typed, wheel, window_size,
};
use meanwhile_picture::{Picture, Point, Size};

use crate::look::{Look, look, with_look};
use crate::signals::{beside, once_an_instant};
use crate::widgets::dialog::hosting_dialogs;
use crate::{Control, ControlInput, Property, Theme, View};
use access::{Description, Target};
use focus::Focus;
use scene::Scene;

#[derive(Clone)]
pub(crate) struct FocusRequests(pub(crate) Source<Control>);

/// Makes a widget a program for a window, which it fills. It ends when the widget does.
///
/// This is what lays views out, keeps the keyboard focus, shows popups and describes it all to
/// screen readers. The theme is the one around it if there is one, as for a window that a widget
/// opens. Otherwise it is the [preferred](Theme::preferred) one.
///
/// # Examples
///
/// ```
/// use meanwhile_input::Harness;
/// use meanwhile_widgets::{gui, label};
///
/// let harness = Harness::new(gui(label("Hello")));
/// assert_eq!(harness.picture().bounds().width(), 800.0);
/// ```
#[must_use = "it does nothing until you run it, for example with `out.run`"]
pub fn gui<W: IntoSig<Form = View>>(widget: W) -> Sig<Picture, W::Output> {
    let (region, requests) = (Region::new(), Source::new());
    let (id, root) = (region.id(), Rc::new(RefCell::new(Root::default())));
    let (listener, events) = (root.clone(), events(&requests));
    let views = once_an_instant(hosting_dialogs(widget.into_sig()));
    let pictures = beside(views, window_size().zip(look())).map(move |(view, (size, look))| {
        let picture = root.borrow_mut().show(&view, size);
        publish(&root);
        picture
            .over(Picture::fill(size.to_rect(), look.theme().background))
            .region(id, size.to_rect())
    });
    let listen = events.for_each(move |event| listener.borrow_mut().handle(event));
    let program = pictures.alongside(listen).provide(region).provide(FocusRequests(requests));
    with_look(program, |outer| match provided::<Property<Look>>() {
        Some(_) => outer.map(|look| look.with_enabled(true)),
        None => always(Look::new(Theme::preferred(), true)),
    })
}

enum Event {
    Press(Point),
    RightPress(Point),
    Wheel(Wheel),
    Key(KeyPress),
    /// For the control that has the focus.
    Typing(ControlInput),
    Request(Control),
    Action(ActionRequest),
}

fn events(requests: &Source<Control>) -> Sig<Event> {
    let kinds = [
        repeat(|| press(Right)).map(Event::RightPress),
        repeat(wheel).map(Event::Wheel),
        key_presses().map(Event::Key),
        repeat(typed).map(|text| Event::Typing(ControlInput::Text(text))),
        repeat(preedit).map(|preedit| Event::Typing(ControlInput::Preedit(preedit))),
        requests.occurrences().map(Event::Request),
        repeat(accessibility_action).map(Event::Action),
    ];
    let presses = repeat(|| press(Left)).map(Event::Press);
    kinds.into_iter().fold(presses, |all, kind| all.merge(kind).map_result(drop))
}

#[derive(Default)]
struct Root {
    scene: Scene,
    focus: Focus,
}

fn publish(root: &Rc<RefCell<Root>>) {
    let Root { scene, focus } = &*root.borrow();
    set_text_input(focus.text_input(scene));
    let root = Rc::downgrade(root);
    set_accessibility_tree(move || {
        let root = root.upgrade().unwrap_or_default();
        let Root { scene, focus } = &*root.borrow();
        Description::of(scene, focus).into_update()
    });
}

impl Root {
    fn show(&mut self, view: &View, size: Size) -> Picture {
        self.scene.update(view, size);
        self.focus.follow(&self.scene);
        self.scene.picture.clone()
    }

    fn handle(&mut self, event: Event) {
        let Self { scene, focus } = self;
        match event {
            Event::Press(point) => focus.press(scene, point),
            Event::RightPress(point) => {
                let trail = scene.reach(point).map(|path| scene.trail(&path)).unwrap_or_default();
                let mut owners =
                    trail.iter().map(|(it, _)| it.conduct()).filter(|it| it.takes_right_clicks);
                if let Some(control) = owners.next_back().and_then(|it| it.enabled_control()) {
                    control.send(ControlInput::RightClick);
                }
            }
            Event::Key(press) => focus.key(scene, press),
            Event::Typing(input) => {
                focus.control().into_iter().for_each(|it| it.send(input.clone()))
            }
            Event::Request(control) => focus.request(scene, &control),
            Event::Wheel(Wheel { delta, position, .. }) => {
                let trail =
                    scene.reach(position).map(|path| scene.trail(&path)).unwrap_or_default();
                let mut areas =
                    trail.iter().rev().filter_map(|(it, _)| it.conduct().scrolling.as_ref());
                // What has reached its end leaves the wheel to the area around it.
                areas.any(|area| area.scroller.scroll_by(delta));
            }
            Event::Action(ActionRequest { action, target_node, data, .. }) => {
                let mut description = Description::of(scene, focus);
                if let Some(ActionData::SetTextSelection(selection)) = data {
                    description.select(target_node, selection);
                }
                let target = description.targets.remove(&target_node);
                match (action, target) {
                    (Action::ScrollIntoView, Some(target)) => scene.reveal(&target.path),
                    (Action::Focus, Some(Target { control: Some(control), .. })) => {
                        focus.request(scene, &control)
                    }
                    (_, Some(Target { control: Some(control), part, .. })) => {
                        control.send(ControlInput::Action { action, part, data });
                    }
                    _ => {}
                }
            }
        }
    }
}

impl Drop for Root {
    fn drop(&mut self) {
        self.focus.control().into_iter().for_each(|control| control.set_focus(false, false));
    }
}
