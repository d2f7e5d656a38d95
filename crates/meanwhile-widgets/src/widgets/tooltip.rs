//! Tooltips.

use std::time::Duration;

use meanwhile_core::{Sig, race};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::{hovered, key_presses, pointer, press};
use meanwhile_picture::Size;

use crate::look::look;
use crate::paint::floating;
use crate::popup::{Anchor, Popup, Popups};
use crate::signals::beside;
use crate::{Control, Property, Role, View};

/// How long the pointer rests before a tooltip shows.
const REST: Duration = Duration::from_millis(500);

/// Room for the pointer's arrow.
const CLEARANCE: f64 = 20.0;

pub(crate) fn attach<R>(views: Sig<View, R>, text: Property<String>) -> Sig<View, R> {
    let popups = Popups::default();
    let described = beside(views, text.signal_or(String::new()));
    let draw = |(view, text): (View, String), _: &_| {
        view.amended(move |node| node.set_description(&*text)).wrapped_if(true)
    };
    let shown = popups.clone();
    popups.over(Control::unfocusable().run(described, draw, async move |_| {
        loop {
            hovered().find(|&is_hovered| is_hovered).await;
            let showing = async {
                if let Some(place) = pointer().debounce(REST).find(|_| true).await {
                    shown
                        .show(bubble(&text).map(move |view| Popup {
                            view,
                            anchor: Anchor::At(place, CLEARANCE),
                            backdrop: None,
                        }))
                        .await;
                }
            };
            let interruption = race(race(press(Left), press(Right)), key_presses().find(|_| true));
            let departure = || hovered().find(|&is_hovered| !is_hovered);
            race(race(showing, interruption), departure()).await;
            departure().await;
        }
    }))
}

fn bubble(text: &Property<String>) -> Sig<View, impl Sized + use<>> {
    text.signal().zip(look()).map(|(text, look)| {
        let caption = look.caption(&text, look.theme().text);
        let view = View::painted(caption.size + Size::new(18.0, 10.0), move |size| {
            caption.at(9.0, size.height).over(floating(
                look.theme(),
                size.to_rect(),
                look.theme().radius,
            ))
        });
        view.described(Role::Tooltip, move |node| node.set_label(&*text))
    })
}
