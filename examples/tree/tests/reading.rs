use std::fs;
use std::path::Path;

use crate::disk;
use crate::entry::Inside;

/// The lines under the root, and the number of faults.
fn outline(path: &Path) -> (Vec<String>, usize) {
    let mut text = Vec::new();
    let faults = disk::root(path.into()).print(&mut text).unwrap();
    (
        String::from_utf8(text).unwrap().lines().skip(1).map(|line| line[2..].into()).collect(),
        faults,
    )
}

fn outline_of(bytes: &[u8]) -> (Vec<String>, usize) {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, bytes).unwrap();
    outline(file.path())
}

#[test]
fn json_reads_the_same_in_each_encoding() {
    let json = r#" {"z": [1.50, {}], "a": "é\n🌳", "z": 12345678901234567890123}"#;
    let expected =
        ["z []", "  0: 1.50", "  1 {}", "    (empty)", "a: \"é·🌳\"", "z: 12345678901234567890123"];
    for text in [json.to_owned(), format!("\u{FEFF}{json}")] {
        let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
        for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.clone().into_bytes()] {
            assert_eq!(outline_of(&bytes), (expected.map(String::from).to_vec(), 0));
        }
    }
}

#[test]
fn bad_json_says_what_and_where() {
    for (bytes, message) in [
        (&b"[1,\n2,,]"[..], "malformed JSON: expected value at line 2 column 3"),
        (b"", "malformed JSON: EOF while parsing a value at line 1 column 0"),
        (b"[\n\"caf\xE9\"]", "not valid UTF-8 at line 2: save the file as UTF-8"),
        (b"\xFF\xFE1\x00\x00", "not valid UTF-16: save the file as UTF-8"),
    ] {
        assert_eq!(outline_of(bytes), (vec![message.into()], 1));
    }
}

#[test]
fn a_file_over_the_limit_is_refused() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(257 << 20).unwrap();
    assert_eq!(outline(file.path()).0, ["over the limit of 256 MiB: split the file"]);
}

#[test]
fn a_folder_that_cannot_be_read_says_so() {
    // Permissions would not stop a test that runs as root, so the folder goes missing instead.
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("gone")).unwrap();
    let Inside::Children(reader) = disk::root(folder.path().into()).inside else {
        panic!("a root has children");
    };
    let gone = tokio::runtime::Runtime::new().unwrap().block_on(reader.load()).remove(0);
    folder.close().unwrap();
    let mut text = Vec::new();
    assert_eq!(gone.print(&mut text).unwrap(), 1);
    assert!(text.starts_with(b"gone/\n  cannot be read: "));
}

#[cfg(unix)]
#[test]
fn symlinks_are_followed_unless_they_loop() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name| folder.path().join(name);
    for name in ["a", "b"] {
        fs::create_dir(at(name)).unwrap();
    }
    for (link, target) in [("a/to-b", "../b"), ("b/to-a", "../a"), ("self", "self")] {
        std::os::unix::fs::symlink(target, at(link)).unwrap();
    }
    let (lines, faults) = outline(folder.path());
    assert_eq!((&lines[..2], faults), (&["a/".to_owned(), "  to-b/".into()][..], 3));
    assert!(lines[2].starts_with("    to-a: symlink loop, back to "));
    assert!(lines[6].starts_with("self: broken or looping symlink"));
}
