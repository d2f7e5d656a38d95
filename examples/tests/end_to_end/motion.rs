//! The two motion examples, with no window.

use meanwhile::prelude::*;

#[path = "../../bounce/program.rs"]
mod bounce;
#[path = "../../motion/gallery.rs"]
mod gallery;

const SECOND: Duration = Duration::from_secs(1);

fn is_idle<R>(harness: &Harness<R>) -> bool {
    !harness.requests().wants_frame() && harness.requests().deadline().is_none()
}

#[test]
fn the_panes_of_the_gallery_react_to_their_own_input() {
    let mut harness = Harness::new(gallery::gallery());
    harness.resize((800.0, 630.0));
    assert_eq!(harness.color_at((664.0, 108.0)), colors::RED);
    assert_eq!(harness.click(Left, (664.0, 108.0)).color_at((664.0, 108.0)), colors::BLUE);
    assert_eq!(harness.move_to((200.0, 350.0)).color_at((200.0, 350.0)), colors::STEEL_BLUE);
    // By rate, 1 - 1/e of the way in a second.
    assert_eq!(
        harness.move_to((500.0, 315.0)).advance(SECOND).color_at((463.0, 315.0)),
        colors::STEEL_BLUE
    );
    // Exponentially, from a radius of 28 to 76 in a second.
    harness.move_to((400.0, 522.0)).press(Right).advance(SECOND).release(Right).advance(SECOND);
    assert_eq!(
        [474.0, 478.0].map(|x| harness.color_at((x, 522.0))),
        [colors::STEEL_BLUE, colors::WHITE_SMOKE]
    );
    // The ball has stopped bouncing, and rolls along the floor.
    harness.advance(10 * SECOND);
    let pixels = harness.screenshot();
    assert!((536..792).any(|x| pixels.get(x, 619) == Some([0, 128, 0, 255])));
}

#[test]
fn balls_pause_and_come_to_rest_on_the_floor() {
    let mut harness = Harness::new(bounce::balls_in_a_box());
    harness.advance(SECOND).key(Key::Space).click(Left, (400.0, 300.0)).advance(SECOND);
    assert!(is_idle(&harness));
    assert_eq!(harness.color_at((400.0, 300.0)), colors::GOLD);
    harness.key(Key::Space);
    for _ in 0..4 {
        harness.key(Key::ArrowUp);
    }
    assert!(is_idle(harness.advance(6 * SECOND)));
    assert_eq!(harness.color_at((400.0, 577.0)), colors::GOLD);
}

#[test]
fn slow_motion_shows_the_same_path() {
    let [plain, slow] = [(0, 2), (2, 8)].map(|(halvings, seconds)| {
        let mut harness = Harness::new(bounce::balls_in_a_box());
        for _ in 0..halvings {
            harness.key(Key::ArrowDown);
        }
        let pixels = harness.advance(seconds * SECOND).screenshot();
        (50..580)
            .flat_map(|y| (20..780).map(move |x| (x, y)))
            .map(|(x, y)| pixels.get(x, y))
            .collect::<Vec<_>>()
    });
    assert!(plain.contains(&Some([255, 99, 71, 255])));
    assert!(plain == slow);
}
