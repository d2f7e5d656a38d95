use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use crate::process::{Process, example, probe};

pub(crate) fn open_png(path: &Path) -> png::Reader<BufReader<File>> {
    png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap()
}

/// The red, green and blue of each pixel of the next frame.
pub(crate) fn next_frame(png: &mut png::Reader<BufReader<File>>) -> Vec<[u8; 3]> {
    let mut bytes = vec![0; png.output_buffer_size().unwrap()];
    let frame = png.next_frame(&mut bytes).unwrap();
    let pixels = bytes[..frame.buffer_size()].chunks(frame.color_type.samples());
    pixels.map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect()
}

#[test]
fn with_no_display_boxes_makes_a_film_and_prints_its_path() {
    let mut boxes = Process::start(&mut example("boxes"));
    boxes.succeeds();
    let mut film = open_png(boxes.line().as_ref());
    let frames = film.info().animation_control.unwrap().num_frames;
    let gold = [255, 215, 0];
    assert!((0..frames).any(|_| next_frame(&mut film).contains(&gold)));
}

#[test]
fn dev_tools_take_a_screenshot_with_no_display() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["boxes", "custom_host"] {
        let file = folder.path().join(format!("{name}.png"));
        Process::start(example(name).env("MEANWHILE_SCREENSHOT", &file)).succeeds();
        let pixels = next_frame(&mut open_png(&file));
        let (help, canvas) = pixels.split_at(800 * 60);
        assert!(help.iter().any(|&pixel| pixel != [255; 3]));
        assert!(canvas == vec![[255; 3]; 800 * 540]);
    }
}

#[test]
fn a_screenshot_is_taken_one_second_in() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = probe("animate", "winit");
    let program =
        Process::start(command.env("MEANWHILE_SCREENSHOT", folder.path().join("dot.png")));
    program.expect(&["frame 0", "frame 0.5", "frame 1", "ended"]);
    let pixels = next_frame(&mut open_png(&folder.path().join("dot.png")));
    assert_eq!([120, 124, 160, 164].map(|x| pixels[50 * 200 + x][1]), [255, 0, 0, 255]);
}

#[test]
fn a_screenshot_that_cannot_be_written_is_an_error() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("missing/boxes.png");
    Process::start(example("boxes").env("MEANWHILE_SCREENSHOT", file))
        .fails_with(&["cannot write", "missing/boxes.png"]);
}

#[test]
fn without_dev_tools_the_environment_takes_no_screenshot() {
    let folder = tempfile::tempdir().unwrap();
    Process::start(
        probe("echo", "winit").env("MEANWHILE_SCREENSHOT", folder.path().join("no.png")),
    )
    .fails_with(&["there is no display"]);
}
