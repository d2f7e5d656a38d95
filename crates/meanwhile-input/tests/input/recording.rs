use std::cell::RefCell;
use std::fs;
use std::io::Cursor;
use std::rc::Rc;
use std::time::Duration;

use meanwhile_core::{Sig, all, elapsed, frame, now, repeat, sleep, wait_for};
use meanwhile_input::accesskit::{
    Action, ActionData, ActionRequest, NodeId, ScrollHint, ScrollUnit, TextPosition, TextSelection,
    TreeId, Uuid,
};
use meanwhile_input::*;
use meanwhile_picture::{Picture, Point};

/// Never change this file: it stands for those that users have saved.
pub(crate) const VERSION_1: &str = include_str!("../recordings/version-1.jsonl");

/// Nor this one. It has what version 2 added.
const VERSION_2: &str = include_str!("../recordings/version-2.jsonl");

pub(crate) type Notes = Rc<RefCell<Vec<String>>>;

/// A program that notes all the input it can get, with its time.
pub(crate) fn witness(notes: &Notes) -> Sig<Picture> {
    let buttons = [Button::Left, Button::Right, Button::Other(9)].into_iter().flat_map(|it| {
        let presses = repeat(move || press(it)).map(move |at| format!("press {it:?} {at}"));
        [presses, repeat(move || release(it)).map(move |at| format!("release {it:?} {at}"))]
    });
    let asking = || async {
        close_request().await;
        format!("asked {:?}", open_window("Sure?", (9.0, 9.0), wait_for(typed())).await)
    };
    let pasting = || async {
        key('v').await;
        format!("pasted {:?}", paste().await)
    };
    let others = [
        repeat(frame).map(|_| "frame".into()),
        pointer().map(|at| format!("at {at}")),
        hovered().map(|it| format!("hovered {it}")),
        repeat(wheel).map(|it| format!("wheel {}", it.delta.to_point())),
        held_keys().map(|it| format!("held {it:?}")),
        modifiers().map(|it| format!("modifiers {}", bits(it))),
        repeat(typed).map(|it| format!("typed {it}")),
        repeat(preedit).map(|it| format!("preedit {} {:?}", it.text, it.selection)),
        repeat(accessibility_action).map(|it| {
            let (tree, node) = (it.target_tree.0.as_u128(), it.target_node.0);
            format!("{:?} {tree} {node} {:?}", it.action, it.data)
        }),
        window_size().map(|it| format!("size {}x{}", it.width, it.height)),
        scale_factor().map(|it| format!("scale {it}")),
        window_focused().map(|it| format!("focused {it}")),
        repeat(asking),
        repeat(pasting),
    ];
    let noting = buttons.chain(others).map(|lines: Sig<String>| {
        let notes = notes.clone();
        lines.for_each(move |line| notes.borrow_mut().push(format!("{:?} {line}", now())))
    });
    wait_for(all(noting)).map_result(drop)
}

/// What the witness notes, and the recording's warning.
pub(crate) fn play(bytes: impl Into<Vec<u8>>) -> Result<(Vec<String>, Option<String>), String> {
    let (notes, stream) = (Notes::default(), Cursor::new(bytes.into()));
    let mut recording = Recording::new("test", stream).map_err(|it| it.to_string())?;
    let mut router = recording.router(witness(&notes));
    while let Some(time) = recording.next_time() {
        recording.step(&mut router, time).map_err(|it| it.to_string())?;
    }
    Ok((notes.take(), recording.cut_off().map(|it| it.to_string())))
}

const MODIFIERS: [Modifiers; 4] =
    [Modifiers::SHIFT, Modifiers::CONTROL, Modifiers::ALT, Modifiers::META];

fn bits(held: Modifiers) -> u8 {
    MODIFIERS.into_iter().zip([1, 2, 4, 8]).map(|(it, bit)| bit * u8::from(held.contains(it))).sum()
}

#[test]
fn version_1_still_means_what_it_did() {
    let (notes, warning) = play(VERSION_1).unwrap();
    assert_eq!(notes, include_str!("../recordings/version-1.txt").lines().collect::<Vec<_>>());
    assert_eq!(warning, None);
}

#[test]
fn version_2_still_means_what_it_did() {
    let notes = Notes::default();
    let presses = key_presses().map(|it| {
        let shortcuts = Vec::from_iter(it.shortcuts.iter().map(|(held, key)| (bits(held), key)));
        format!("{:?} at {:?} is {shortcuts:?}", it.key, it.position)
    });
    let noted = notes.clone();
    let program = wait_for(presses.for_each(move |line| noted.borrow_mut().push(line)));
    let mut recording = Recording::new("test", VERSION_2.as_bytes()).unwrap();
    let mut router = recording.router(program);
    while let Some(time) = recording.next_time() {
        recording.step(&mut router, time).unwrap();
    }
    let expected = [
        "Character('м') at KeyV is [(2, Character('м')), (2, Character('v'))]",
        "Character('м') at Other is [(2, Character('м'))]",
        "Backspace at Backspace is []",
        "Character('v') at KeyV is [(2, Character('v'))]",
    ];
    assert_eq!(notes.take(), expected);
    assert!(play(VERSION_2).unwrap().0.contains(&r#"420ms pasted Some("tea")"#.into()));
}

#[test]
fn a_recording_of_a_replay_is_the_same_file_in_the_latest_version() {
    for file in [VERSION_1, VERSION_2] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("again.jsonl");
        let recorder = Recorder::create(&path).unwrap();
        let mut recording = Recording::new("test", file.as_bytes()).unwrap();
        let mut router = recording.router(witness(&Notes::default())).with_recorder(&recorder);
        // In the short steps of a real window.
        while recording.next_time().is_some() {
            let time = router.now() + Duration::from_millis(7);
            recording.step(&mut router, time).unwrap();
        }
        recorder.finish().unwrap();
        let latest = file.replacen(r#"{"meanwhile":1,"#, r#"{"meanwhile":2,"#, 1);
        assert_eq!(fs::read_to_string(path).unwrap(), latest);
    }
}

fn random_event(random: &mut fastrand::Rng) -> Event {
    let at = Point::new(random.f64() * 900.0 - 50.0, random.f64() * 700.0 - 50.0);
    let button = random.choice([Button::Left, Button::Right, Button::Other(9)]).unwrap();
    let keys = ['v'.into(), 'é'.into(), 'f'.into(), Key::Function(3), Key::ArrowUp, Key::Other];
    let text: String = (0..3).map(|_| random.char(..)).chain(['\r', '\n', '"']).collect();
    let position = TextPosition { node: NodeId(random.u64(..)), character_index: 4 };
    let data = [
        ActionData::CustomAction(-3),
        ActionData::Value(text.as_str().into()),
        ActionData::NumericValue(at.x),
        ActionData::ScrollUnit(ScrollUnit::Page),
        ActionData::ScrollHint(ScrollHint::TopEdge),
        ActionData::ScrollToPoint((at.x, at.y).into()),
        ActionData::SetScrollOffset((at.x, at.y).into()),
        ActionData::SetTextSelection(TextSelection { anchor: position, focus: position }),
    ];
    match random.u8(..14) {
        0 => Event::PointerMove(at),
        1 => Event::PointerLeave,
        2 => Event::Press(button, at),
        3 => Event::Release(button, at),
        4 => Event::Wheel { delta: at.to_vec2() / 3.0, position: at },
        5 | 6 => Event::KeyDown { key: random.choice(keys).unwrap(), scancode: random.u32(..4) },
        7 => Event::KeyUp { scancode: random.u32(..4) },
        8 => Event::Modifiers(MODIFIERS.into_iter().filter(|_| random.bool()).collect()),
        9 => Event::Text(text),
        10 => Event::Preedit(Preedit::new(&text, random.bool().then_some(0..text.len()))),
        11 => Event::Focus(random.bool()),
        12 => Event::Resize { size: (at.x.abs(), 500.0).into(), scale_factor: 1.0 + random.f64() },
        _ => Event::Accessibility(ActionRequest {
            action: Action::SetValue,
            target_tree: TreeId(Uuid::from_u128(random.u128(..2))),
            target_node: position.node,
            data: random.choice(data),
        }),
    }
}

/// A clipboard that other applications keep changing.
struct Restless(fastrand::Rng);

impl Clipboard for Restless {
    fn read(&mut self) -> Option<String> {
        Some(self.0.alphabetic().into())
    }

    fn write(&mut self, _: String) {}
}

#[test]
fn any_input_replays_exactly_to_the_nanosecond() {
    let folder = tempfile::tempdir().unwrap();
    for seed in 0..8 {
        let (mut random, path) =
            (fastrand::Rng::with_seed(seed), folder.path().join(seed.to_string()));
        let (recorder, notes) = (Recorder::create(&path).unwrap(), Notes::default());
        let mut router = Router::new(witness(&notes), (333.3, 444.4), 1.25)
            .with_recorder(&recorder)
            .with_clipboard(Restless(random.fork()));
        for _ in 0..300 {
            let time =
                router.now() + Duration::from_nanos(random.u64(..=3 * 10_u64.pow(seed as u32 + 5)));
            match random.u8(..8) {
                0 => router.frame(time).unwrap(),
                _ => router.feed(time, random_event(&mut random)).unwrap(),
            }
        }
        recorder.finish().unwrap();
        assert_eq!(play(fs::read(path).unwrap()).unwrap(), (notes.take(), None));
    }
}

#[test]
fn a_recording_by_hand_has_a_focused_window_frames_and_keys_without_codes() {
    let (notes, warning) = play(
        r#"{"meanwhile": 1}
           {"time": 0.01, "event": "key_down", "key": "A"}
           {"time": 0.01, "event": "key_down", "key": "Enter"}
           {"time": 0.04, "event": "key_up", "key": "a"}"#,
    )
    .unwrap();
    assert!(notes.contains(&"0ns size 800x600".into()) && warning.is_none());
    let wanted = [
        "0ns focused true",
        "10ms held [Character('a')]",
        "10ms held [Character('a'), Enter]",
        "16.666666ms frame",
        "33.333333ms frame",
        "40ms held [Enter]",
    ];
    assert_eq!(notes[notes.len() - 6..], wanted);
}

#[test]
fn the_harness_goes_on_from_the_end_of_a_recording() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/recordings/version-1.jsonl");
    let notes = Notes::default();
    let mut harness = Harness::replay(witness(&notes), path).unwrap();
    assert_eq!(harness.screenshot().width(), 450);
    harness.press(Button::Right);
    assert!(notes.take().contains(&"3.000000001s press Right (1, 2)".into()));
}

#[test]
fn a_paste_that_a_timer_asked_for_is_replayed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("paste.jsonl");
    let program = || {
        wait_for(async {
            let first = paste().await;
            sleep(Duration::from_secs(1)).await;
            [first, paste().await]
        })
    };
    let recorder = Recorder::create(&path).unwrap();
    let mut harness =
        Harness::from(Router::new(program(), (9.0, 9.0), 1.0).with_recorder(&recorder));
    harness.set_clipboard("late").advance(Duration::from_secs(2));
    recorder.finish().unwrap();
    let replayed = Harness::replay(program(), path).unwrap();
    assert_eq!(replayed.result(), Some(&[None, Some("late".into())]));
}

#[test]
fn a_recording_reaches_the_panic_that_ended_it() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("panic.jsonl");
    let doomed = || elapsed().map(|_| Picture::empty()).until(sleep(Duration::from_millis(990)));
    let doomed = || doomed().map_result(|_| std::panic::panic_any(42));
    let recording = || {
        let recorder = Recorder::create(&path).unwrap();
        let router: Router = Router::new(doomed(), (9.0, 9.0), 1.0).with_recorder(&recorder);
        Harness::from(router).advance(Duration::from_secs(5));
    };
    assert!(std::panic::catch_unwind(recording).unwrap_err().is::<i32>());
    let replaying = || Harness::replay(doomed(), &path).is_ok();
    assert!(std::panic::catch_unwind(replaying).unwrap_err().is::<i32>());
}
