use std::fs::{self, File};
use std::io::BufReader;
use std::path::Path;
use std::time::Duration;

use meanwhile_picture::*;
use meanwhile_render::{AnimatedPng, Pixels, RenderError, Viewport};

use crate::renderers::{SMALL, afresh};

fn ball(x: f64, viewport: Viewport) -> Pixels {
    afresh(&Picture::fill(Circle::new((x, 30.0), 10.0), colors::RED), viewport)
}

fn rgba(pixels: &Pixels) -> Vec<[u8; 4]> {
    (0..pixels.height())
        .flat_map(|y| (0..pixels.width()).map(move |x| pixels.get(x, y).unwrap()))
        .collect()
}

/// What a viewer shows, and for how many milliseconds.
fn play(path: &Path) -> Vec<(Vec<[u8; 4]>, u32)> {
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let (width, height) = reader.info().size();
    let mut screen = vec![[0; 4]; (width * height) as usize];
    let mut patch = screen.clone();
    let frames = (0..reader.info().animation_control.unwrap().num_frames).map(|_| {
        reader.next_frame(patch.as_flattened_mut()).unwrap();
        let control = reader.info().frame_control.unwrap();
        for (i, &pixel) in (0..control.width * control.height).zip(&patch) {
            let (x, y) =
                (control.x_offset + i % control.width, control.y_offset + i / control.width);
            match (control.blend_op, pixel[3]) {
                (png::BlendOp::Source, _) | (_, 255) => screen[(y * width + x) as usize] = pixel,
                (_, alpha) => assert_eq!(alpha, 0),
            }
        }
        (screen.clone(), u32::from(control.delay_num) * 1000 / u32::from(control.delay_den))
    });
    frames.collect()
}

#[test]
fn an_animation_plays_back_its_frames_and_times() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ball.png");
    for viewport in [SMALL, SMALL.background(Color::TRANSPARENT)] {
        let mut animation = AnimatedPng::create(&path).unwrap();
        for x in [10.0, 50.0, 50.0, 20.5] {
            animation.push(&ball(x, viewport), Duration::from_nanos(16_666_667)).unwrap();
        }
        animation.push(&ball(0.0, viewport), Duration::from_secs(100)).unwrap();
        animation.finish().unwrap();
        let expected = [(10.0, 16), (50.0, 34), (20.5, 16), (0.0, 100_000)];
        assert!(play(&path) == expected.map(|(x, millis)| (rgba(&ball(x, viewport)), millis)));
    }
}

#[test]
fn a_frame_costs_only_what_changed_and_dropping_completes_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("ball.png");
    let mut animation = AnimatedPng::create(&path).unwrap();
    for x in 0..30 {
        animation
            .push(&ball(f64::from(x) * 3.0, Viewport::new(400, 300)), Duration::from_millis(20))
            .unwrap();
    }
    drop(animation);
    assert_eq!(play(&path).len(), 30);
    assert!(fs::metadata(&path).unwrap().len() < 30 * 500);
}

#[test]
fn misuse_is_an_error_that_says_why() {
    let folder = tempfile::tempdir().unwrap();
    let missing = folder.path().join("missing/ball.png");
    assert!(AnimatedPng::create(&missing).unwrap_err().to_string().contains("ball.png"));
    assert!(matches!(ball(0.0, SMALL).save_png(&missing), Err(RenderError::Write { .. })));

    let create = || AnimatedPng::create(folder.path().join("ball.png")).unwrap();
    assert!(matches!(create().finish(), Err(RenderError::EmptyPng)));
    let mut animation = create();
    assert!(matches!(
        animation.push(&Pixels::default(), Duration::ZERO),
        Err(RenderError::EmptyPng)
    ));
    animation.push(&ball(0.0, SMALL), Duration::ZERO).unwrap();
    let error = animation.push(&ball(0.0, Viewport::new(9, 9)), Duration::ZERO).unwrap_err();
    assert!(error.to_string().contains("9×9 pixels does not fit an animation of 64×64"));
}
