use meanwhile::prelude::*;

use crate::paddleball;

/// The large view's and the small view's.
fn both_views(gui: &Harness, role: Role, label: &str) -> [Rect; 2] {
    let found = gui.widgets().into_iter().filter(|it| it.role() == role && it.name() == label);
    Vec::from_iter(found.map(|it| it.bounds())).try_into().unwrap()
}

fn is_lost(gui: &Harness) -> bool {
    gui.find(Role::Button, "Play again").is_enabled()
}

/// The ball first comes down after 2 s, at x = 300.
const PAST_THE_FIRST_RETURN: Duration = Duration::from_millis(2500);

#[test]
fn a_lost_game_can_be_restarted_from_either_view() {
    let mut gui = Harness::gui(paddleball());
    for button in both_views(&gui, Role::Button, "Play again") {
        assert!(!is_lost(&gui));
        gui.advance(PAST_THE_FIRST_RETURN);
        assert!(is_lost(&gui) && !gui.requests().wants_frame());
        gui.click(Left, button.center());
    }
    assert!(!is_lost(&gui));
}

#[test]
fn the_paddle_follows_the_pointer_in_either_view() {
    for (view, scale) in [(0, 1.0), (1, 0.5)] {
        let mut gui = Harness::gui(paddleball());
        let courts = both_views(&gui, Role::Canvas, "Court");
        assert_eq!(courts[view].width(), 360.0 * scale);
        gui.move_to(courts[view].origin() + Vec2::new(300.0, 100.0) * scale)
            .advance(PAST_THE_FIRST_RETURN);
        assert!(!is_lost(&gui));
        assert_eq!(gui.color_at(courts[0].origin() + (300.0, 261.0)), Theme::LIGHT.accent);
        assert_eq!(gui.color_at(courts[1].origin() + (150.0, 130.5)), Theme::LIGHT.accent);
    }
}

#[test]
fn each_press_adds_a_label() {
    let mut gui = Harness::gui(crate::growing_labels());
    gui.click_on(Role::Button, "Press me").key(Key::Space).key(Key::Space);
    assert_eq!(gui.names(Role::Label), ["1", "2", "3"]);
}

#[test]
fn a_fork_in_mid_flight_shows_the_same_game() {
    let game = meanwhile::Forkable::new(|| gui(paddleball()));
    let mut gui = Harness::new(Sig::new(async move |out| {
        out.run(game.signal().during(key('f'))).await;
        out.run(game.fork().unwrap()).await;
    }));
    let before = gui.move_to((330.0, 100.0)).advance(PAST_THE_FIRST_RETURN).screenshot();
    assert!(gui.key('f').screenshot() == before && !is_lost(&gui));
    assert!(is_lost(gui.advance(4 * PAST_THE_FIRST_RETURN)));
}
