//! What menus and drop-downs share: a list that floats until it is dismissed.

use meanwhile_core::{Sig, provide, race};
use meanwhile_input::Button::{Left, Right};
use meanwhile_input::{Key, press};
use meanwhile_picture::{Color, Size};

use crate::keys::bare;
use crate::look::look;
use crate::paint::floating;
use crate::popup::{Anchor, Backdrop, Popup, Popups};
use crate::signals::beside;
use crate::{Control, View};

/// Shows a list that has the keyboard, until `outcome` or else Escape, Tab or a press outside it.
pub(super) async fn floating_over<T>(
    popups: &Popups,
    anchor: Anchor,
    views: Sig<View>,
    outcome: impl Future<Output = T>,
) -> Option<T> {
    let (backdrop, frame) = (Control::unfocusable(), Control::unfocusable());
    let (outside, drawn) =
        (provide(backdrop.region(), race(press(Left), press(Right))), frame.clone());
    let popup = beside(views, look()).map(move |(view, look)| {
        let body =
            move |size: Size| floating(look.theme(), size.to_rect(), look.theme().radius + 2.0);
        let view = view
            .wrapped_if(true)
            .behind(body)
            .takes_keys(|press| press.key == Key::Tab || bare(press) == Some(Key::Escape));
        let backdrop = Backdrop { control: backdrop.clone(), shade: Color::TRANSPARENT };
        Popup { view: drawn.attach(view, true), anchor, backdrop: Some(backdrop) }
    });
    let dismissal = race(race(outside, frame.input()), look().find(|look| !look.is_enabled));
    race(race(popups.show(popup), dismissal), outcome).await.right()
}
