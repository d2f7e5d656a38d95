use std::io::{self, Read};
use std::time::Duration;

use meanwhile_core::wait_for;
use meanwhile_input::{Button, Harness, Recorder, Recording, RecordingError, Router, typed};

use crate::recording::{VERSION_1, play};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn however_it_was_saved_it_plays_like_a_clean_one() {
    let windows = format!("\u{FEFF}{}", VERSION_1.replace('\n', "\r\n"));
    let variants = [
        windows.clone().into(),
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        utf16(VERSION_1, u16::to_le_bytes),
        utf16(VERSION_1, u16::to_be_bytes),
        VERSION_1.replace('\n', "\r").into(),
        VERSION_1.trim_end().into(),
        format!("\n \t\n{}", VERSION_1.replace('\n', "  \n\n")).into(),
        VERSION_1.replace('}', r#", "note": {"time": ["any", 1]}}"#).into(),
    ];
    for variant in variants {
        assert_eq!(play(variant), play(VERSION_1));
    }
}

#[test]
fn cut_off_anywhere_it_plays_its_whole_lines_with_a_warning() {
    let encodings: [fn(&str) -> Vec<u8>; 2] = [|it| it.into(), |it| utf16(it, u16::to_le_bytes)];
    let lines: Vec<_> = VERSION_1.split_inclusive('\n').collect();
    for encode in encodings {
        for whole in 1..lines.len() {
            let (start, next) = (encode(&lines[..whole].concat()), encode(lines[whole].trim_end()));
            let wanted = play(start.clone()).unwrap();
            let warning = format!("test is cut off after line {whole}, and was played up to there");
            assert_eq!(wanted.1, Some(warning));
            for length in 1..next.len() {
                assert_eq!(play([&start, &next[..length]].concat()).unwrap(), wanted);
            }
        }
    }
}

#[test]
fn zeros_that_a_crash_left_count_as_the_end() {
    let (_, warning) = play("{\"meanwhile\":1}\n{\"time\":1,\"ev\0\0\0\0").unwrap();
    assert!(warning.unwrap().contains("after line 1"));
}

#[test]
fn a_bad_line_is_named_with_its_cause() {
    let cases = [
        (r#"{"time": 2, "event": "leave""#, "not JSON"),
        (r#"{"time": 2, "event": "leave"},"#, "not JSON"),
        (r#"[2, "leave"]"#, "not an object"),
        (r#"{"time": 0.5, "event": "leave"}"#, "backwards, from 1 to 0.5"),
        (r#"{"time": -1, "event": "leave"}"#, r#""time" is -1"#),
        (r#"{"time": 1700000000, "event": "leave"}"#, "from 0 to 1000000"),
        (r#"{"time": "2", "event": "leave"}"#, r#""time" is "2""#),
        (r#"{"event": "leave"}"#, r#""time" is missing"#),
        (r#"{"time": 2, "event": "click"}"#, r#"no event "click": use move"#),
        (r#"{"time": 2, "event": "move", "at": [1]}"#, "[x, y]"),
        (r#"{"time": 2, "event": "press", "at": [1, 2], "button": "top"}"#, r#"be "left""#),
        (r#"{"time": 2, "event": "key_down", "key": "ctrl"}"#, "one character, or a name"),
        (r#"{"time": 2, "event": "key_up"}"#, r#""key" is missing"#),
        (r#"{"time": 2, "event": "resize", "size": [1e9, 1]}"#, "16384"),
        (r#"{"time": 2, "event": "resize", "size": [1, 1], "scale": 0}"#, "0.01"),
        (r#"{"time": 2, "event": "preedit", "text": "é", "selection": [0, 1]}"#, "UTF-8 bytes"),
    ];
    for (line, cause) in cases {
        let start = "{\"meanwhile\":1}\r\n\r\n{\"time\":1,\"event\":\"leave\"}\r\n";
        let error = play(format!("{start}{line}\r\n")).unwrap_err();
        assert!(error.starts_with("test, line 4: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn what_is_no_recording_of_this_release_is_refused() {
    let cases: [(&[u8], _); 5] = [
        (b"", "begins with the line"),
        (b"{\"time\":1,\"event\":\"leave\"}\n", "begins with the line"),
        (b"{\"meanwhile\":3,\"size\":\"new\"}\n", "version 3"),
        (b"{\"meanwhile\":0}\n", "from 1 up"),
        (b"{\"meanwhile\":1,\"by\":\"Jos\xE9\"}\n", "save the file as UTF-8"),
    ];
    for (bytes, cause) in cases {
        let error = play(bytes).unwrap_err();
        assert!(error.starts_with("test, line 1: ") && error.contains(cause), "{error}");
    }
    assert!(matches!(Recording::open("no/such/file"), Err(RecordingError::Read { .. })));
}

#[test]
fn an_endless_line_is_refused_after_those_before_it_are_played() {
    let start = "{\"meanwhile\":1}\n{\"time\":1,\"event\":\"text\",\"text\":\"ok\"}\n";
    let mut recording = Recording::new("test", start.as_bytes().chain(io::repeat(b'7'))).unwrap();
    let mut router = recording.router(wait_for(typed()));
    recording.step(&mut router, Duration::MAX).unwrap();
    let error = recording.step(&mut router, Duration::MAX).unwrap_err().to_string();
    assert!(error.contains("line 3") && error.contains("4 MiB"), "{error}");
    assert_eq!(router.result().unwrap(), "ok");
}

#[test]
fn an_endless_recording_is_streamed() {
    struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);

    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            buffer.fill_with(|| self.0.next().unwrap());
            Ok(buffer.len())
        }
    }

    let pastes = Endless("{\"time\":1,\"event\":\"paste\"}\n".bytes().cycle());
    let mut recording = Recording::new("test", b"{\"meanwhile\":1}\n".chain(pastes)).unwrap();
    let mut router = recording.router(wait_for(typed()));
    assert!((0..100).all(|_| recording.step(&mut router, Duration::MAX).unwrap()));
}

#[test]
fn a_failed_write_is_reported_and_the_program_goes_on() {
    let small_disk = io::Cursor::new([0; 200]);
    let recorder = Recorder::new("small", small_disk);
    let router = Router::new(wait_for(typed()), (9.0, 9.0), 1.0).with_recorder(&recorder);
    let mut harness = Harness::from(router);
    harness.click(Button::Left, (1.0, 1.0)).type_text("y");
    assert_eq!(harness.result().unwrap(), "y");
    assert!(matches!(recorder.finish(), Err(RecordingError::Write { .. })));
}

#[test]
fn what_could_not_be_played_is_not_written() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let recorder = Recorder::new("nan", file.reopen().unwrap());
    let router = Router::new(wait_for(typed()), (9.0, 9.0), 1.0).with_recorder(&recorder);
    Harness::from(router).move_to((f64::NAN, 0.0));
    assert!(matches!(recorder.finish(), Err(RecordingError::Unrecordable { .. })));
    assert!(Harness::replay(wait_for(typed()), file.path()).is_ok());
    assert!(matches!(Recorder::create(file.path()), Err(RecordingError::Exists { .. })));
}
