//! The menu bar.

use meanwhile_core::{Sig, Source, Var, Winner, all, both, race};
use meanwhile_input::Button::Left;
use meanwhile_input::accesskit::{Action, HasPopup};
use meanwhile_input::{Key, Modifiers, hovered, press};
use meanwhile_picture::internal::Snapped;
use meanwhile_picture::{Picture, Size};

use crate::paint::{block, underline};
use crate::popup::{Anchor, Popups};
use crate::{Control, ControlInput, ControlState, Menu, Role, View, row};

const MARGIN: f64 = 4.0;

/// What happened to the title of a menu.
#[derive(Clone, Copy)]
enum Touch {
    Pressed(usize),
    Entered(usize),
}

/// A row of titles that open menus. It never ends.
///
/// F10 opens the first, and Alt with a title's first letter opens that one. The left and right
/// arrows then go from one to the next.
///
/// # Examples
///
/// ```
/// use meanwhile_input::{Harness, Modifiers};
/// use meanwhile_widgets::{GuiHarness, Menu, MenuItem, Role, column, label, menu_bar};
///
/// let save = MenuItem::new("Save").shortcut(Modifiers::COMMAND, 's');
/// let saves = label(save.clicks().scan(0, |n, ()| n + 1));
/// let mut gui = Harness::gui(column((menu_bar([("File", Menu::new().item(&save))]), saves)));
/// gui.click_on(Role::MenuItem, "File").click_on(Role::MenuItem, "Save");
/// gui.shortcut(Modifiers::COMMAND, 's');
/// assert_eq!(gui.names(Role::Label), ["2"]);
/// ```
#[must_use = "a widget does nothing until it is placed or run"]
pub fn menu_bar<S: Into<String>>(menus: impl IntoIterator<Item = (S, Menu)>) -> Sig<View> {
    let (names, menus): (Vec<String>, Vec<Menu>) =
        menus.into_iter().map(|(name, menu)| (name.into(), menu)).unzip();
    let (popups, open, touches) = (Popups::default(), Var::new(None), Source::new());
    let controls = Vec::from_iter(names.iter().map(|_| Control::unfocusable()));
    let items = Vec::from_iter(
        menus.iter().flat_map(Menu::items).filter(|it| it.shortcut.is_some()).cloned(),
    );
    let initial =
        |name: &String| (Modifiers::ALT, name.chars().next().map_or(Key::Other, Key::from));
    let keys = items.iter().filter_map(|item| item.shortcut).chain(names.iter().map(initial));
    let shortcuts = Vec::from_iter(keys.chain([(Modifiers::empty(), Key::Function(10))]));
    let titles = names.into_iter().zip(&controls).enumerate();
    let titles =
        titles.map(|(index, (name, control))| title(name, index, control, &open, touches.clone()));
    let draw = move |view: View, state: &ControlState| {
        let theme = *state.theme();
        let paint = move |size: Size| {
            underline(size, theme.rule)
                .over(Picture::fill(Snapped::area(size.to_rect()), theme.surface))
        };
        let view =
            view.gap(0.0).padding((MARGIN, 3.0)).behind(paint).described(Role::MenuBar, |_| {});
        view.takes_shortcuts(shortcuts.iter().copied())
    };
    let (shown, titles) = (popups.clone(), row(Vec::from_iter(titles)));
    popups.over(Control::unfocusable().run(titles, draw, async move |bar| {
        let opening = async {
            loop {
                open.set(None);
                let (mut index, mut is_by_keyboard) = match race(touches.next(), bar.input()).await
                {
                    Winner::Left(Touch::Pressed(index)) => (index, false),
                    Winner::Right(ControlInput::Shortcut(index)) if index < items.len() => {
                        items[index].choose().await;
                        continue;
                    }
                    Winner::Right(ControlInput::Shortcut(index)) if !menus.is_empty() => {
                        ((index - items.len()) % menus.len(), true)
                    }
                    _ => continue,
                };
                loop {
                    open.set(Some(index));
                    let x = MARGIN
                        + controls[..index].iter().map(|title| title.size().width).sum::<f64>();
                    let elsewhere = touches
                        .occurrences()
                        .find(move |touch| !matches!(touch, Touch::Entered(at) if *at == index));
                    (index, is_by_keyboard) = match race(
                        menus[index].open(&shown, Anchor::Along(x), is_by_keyboard),
                        elsewhere,
                    )
                    .await
                    {
                        Winner::Left(Some(Key::ArrowLeft)) => {
                            ((index + menus.len() - 1) % menus.len(), true)
                        }
                        Winner::Left(Some(_)) => ((index + 1) % menus.len(), true),
                        Winner::Right(Some(Touch::Entered(at) | Touch::Pressed(at)))
                            if at != index =>
                        {
                            (at, false)
                        }
                        _ => break,
                    };
                }
            }
        };
        both(opening, all(menus.iter().map(Menu::upkeep))).await;
    }))
}

fn title(
    name: String,
    index: usize,
    control: &Control,
    open: &Var<Option<usize>>,
    touches: Source<Touch>,
) -> Sig<View> {
    let draw = move |is_open: bool, state: &ControlState| {
        let (theme, name) = (state.theme(), name.clone());
        let caption = state.look.caption(&name, theme.text);
        let fill = theme.text.multiply_alpha(if is_open {
            0.12
        } else if state.is_hovered {
            0.06
        } else {
            0.0
        });
        let view = View::painted((caption.size.width + 20.0, theme.row_height()), move |size| {
            caption.at(10.0, size.height).over(block(size.to_rect(), 4.0, fill))
        });
        view.described(Role::MenuItem, move |node| {
            node.set_label(&*name);
            node.set_has_popup(HasPopup::Menu);
            node.set_expanded(is_open);
            node.add_action(Action::Click);
        })
    };
    control.run(open.map(move |open| open == Some(index)).dedup(), draw, async move |control| {
        let entries = touches.clone();
        let pointing =
            hovered().filter(|&is_on| is_on).for_each(move |_| entries.send(Touch::Entered(index)));
        let pressing = async {
            loop {
                race(press(Left), control.input()).await;
                touches.send(Touch::Pressed(index));
            }
        };
        both(pointing, pressing).await;
    })
}
