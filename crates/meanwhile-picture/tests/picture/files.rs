//! A spread of image files, each read as ImageMagick reads it or refused with its name and the cause.

use std::time::{Duration, Instant};

use meanwhile_picture::{Image, ImageError};

use crate::magick::{Studio, mean_error, pixels};

/// Each line is a command that makes a file, whose name is its last word.
fn assert_all_match(studio: &Studio, lines: impl IntoIterator<Item = impl AsRef<str>>) {
    let mut wrong = Vec::new();
    for line in lines {
        let line = line.as_ref();
        studio.run(line);
        let error = studio.error(line.rsplit([' ', ':']).next().unwrap());
        println!("{error:.2} for {line}");
        if error >= 5.0 {
            wrong.push(format!("{error:.1} for {line}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[track_caller]
fn assert_matches(studio: &Studio, name: &str, file: &[u8]) {
    studio.write(name, file);
    let error = studio.error(name);
    assert!(error < 5.0, "{name} is off by {error}");
}

#[track_caller]
fn assert_refused(studio: &Studio, name: &str, file: &[u8], cause: &str) {
    studio.write(name, file);
    let message = Image::load(studio.path(name)).unwrap_err().to_string();
    assert!(message.contains(name) && message.contains(cause), "{message}");
}

fn find(file: &[u8], bytes: &[u8]) -> usize {
    file.windows(bytes.len()).position(|window| window == bytes).unwrap()
}

fn inserted(file: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    [&file[..at], bytes, &file[at..]].concat()
}

fn replaced(file: &[u8], at: usize, bytes: &[u8]) -> Vec<u8> {
    [&file[..at], bytes, &file[at + bytes.len()..]].concat()
}

fn png_chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    let named = [name, body].concat();
    [&(body.len() as u32).to_be_bytes()[..], &named, &crc32fast::hash(&named).to_be_bytes()]
        .concat()
}

/// Were it flattened on its way through ImageMagick, no other test here would judge alpha.
#[test]
fn the_cutout_fades_out_for_us_and_for_imagemagick() {
    let studio = Studio::new();
    let ours = pixels(Image::load(studio.path("cutout.png")).unwrap());
    assert_eq!([ours[3], ours[ours.len() - 1]], [255, 0]);
    assert!(studio.error("cutout.png") < 1.0);
}

#[test]
fn pngs_of_every_depth_and_colour_type() {
    let kinds = [
        "photo.ppm PNG24:a.png",
        "photo.ppm PNG48:a.png",
        "photo.ppm PNG8:a.png",
        "photo.ppm -colors 4 -define png:bit-depth=2 PNG8:a.png",
        "photo.ppm -monochrome a.png",
        "photo.ppm -colorspace Gray -depth 4 a.png",
        "photo.ppm -colorspace Gray -define png:bit-depth=16 a.png",
        "photo.ppm -fuzz 30% -transparent white -define png:color-type=2 a.png",
        "cutout.png PNG64:a.png",
        "cutout.png PNG8:a.png",
        "cutout.png -colorspace Gray a.png",
        "cutout.png -colorspace Gray -define png:bit-depth=16 a.png",
        "photo.ppm -colorspace RGB PNG24:a.png",
        "photo.ppm -evaluate multiply 0.1 -depth 16 -colorspace RGB PNG48:a.png",
        "photo.ppm -colorspace LinearGray a.png",
        "photo.ppm -set gamma 0.55556 a.png",
    ];
    let lines =
        ["None", "PNG"].map(|way| kinds.map(|kind| format!("convert -interlace {way} {kind}")));
    assert_all_match(&Studio::new(), lines.as_flattened());
}

#[test]
fn gifs_webps_and_bmps() {
    let kinds = [
        "photo.ppm a.gif",
        "photo.ppm GIF87:a.gif",
        "photo.ppm -interlace GIF a.gif",
        "photo.ppm -monochrome a.gif",
        "cutout.png a.gif",
        "cutout.png -repage 100x80+20+10 a.gif",
        "photo.ppm ( +clone -negate ) a.gif",
        "photo.ppm a.webp",
        "photo.ppm -quality 20 a.webp",
        "photo.ppm -define webp:lossless=true a.webp",
        "cutout.png a.webp",
        "cutout.png -define webp:lossless=true a.webp",
        "photo.ppm ( +clone -negate ) a.webp",
        "cutout.png ( +clone -flip ) a.webp",
        "photo.ppm a.bmp",
        "photo.ppm BMP2:a.bmp",
        "photo.ppm BMP3:a.bmp",
        "photo.ppm -colors 200 -compress RLE BMP3:a.bmp",
        "photo.ppm -colors 200 -compress None a.bmp",
        "photo.ppm -colors 16 BMP2:a.bmp",
        "photo.ppm -colors 16 a.bmp",
        "photo.ppm -monochrome a.bmp",
        "photo.ppm -define bmp:subtype=RGB565 a.bmp",
        "photo.ppm -define bmp:subtype=RGB555 a.bmp",
        "cutout.png a.bmp",
        "cutout.png -define bmp3:alpha=true BMP3:a.bmp",
    ];
    let studio = Studio::new();
    assert_all_match(&studio, kinds.map(|kind| format!("convert {kind}")));
    let bottom_up = studio.run("convert photo.ppm BMP3:-");
    assert_matches(&studio, "top_down.bmp", &replaced(&bottom_up, 22, &(-46i32).to_le_bytes()));

    let mut spare = studio.run("convert cutout.png -define bmp3:alpha=true BMP3:-");
    assert_matches(&studio, "top_down.bmp", &replaced(&spare, 22, &(-46i32).to_le_bytes()));
    spare[54..].iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = 0);
    assert!(pixels(Image::decode(&spare).unwrap()) == pixels(Image::decode(&bottom_up).unwrap()));

    // ImageMagick 6 widens four bits with zeros, so that for it nothing here is opaque.
    studio.run("convert cutout.png -define bmp:subtype=ARGB4444 a.bmp");
    let widened = studio.run("convert a.bmp -depth 8 rgba:-").into_iter().map(|it| (it >> 4) * 17);
    assert!(pixels(Image::load(studio.path("a.bmp")).unwrap()).into_iter().eq(widened));
}

#[test]
fn jpegs_of_every_sampling_and_order_of_scans() {
    let studio = Studio::new();
    studio.write("apart", "0; 1; 2;");
    studio.write("paired", "0; 1 2;");
    let bands = ["0 0 0 0", "1 9 0 0", "10 63 0 1", "10 63 1 0"];
    let scans = bands.iter().flat_map(|band| (0..3).map(move |color| format!("{color}: {band};")));
    studio.write("banded", scans.collect::<String>());
    let samplings =
        ["1x1", "2x1", "1x2", "2x2", "4x1", "4x1,2x1,1x1", "2x2,2x2,1x1", "1x1,2x2,1x2"];
    let orders = ["", "-progressive", "-scans apart", "-scans paired", "-scans banded"];
    let mut wrong = Vec::new();
    for (index, sampling) in samplings.into_iter().enumerate() {
        for (step, order) in orders.into_iter().enumerate() {
            let extra = ["", "-restart 3B", "-rgb", "-grayscale"][(index + step) % 4];
            let extra = if extra == "-grayscale" && step > 1 { "-restart 1" } else { extra };
            let line = format!("cjpeg -sample {sampling} {order} {extra} photo.ppm");
            studio.write("a.jpg", studio.run(&line));
            wrong.extend(Some((studio.error("a.jpg"), line)).filter(|(error, _)| *error >= 2.0));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    let mixed = studio.run("cjpeg -rgb -sample 2x2,2x2,1x1 -scans banded photo.ppm");
    assert_matches(&studio, "mixed.jpg", &mixed);
    let kinds =
        ["-colorspace CMYK", "-colorspace CMYK -interlace JPEG", "-resize 1x1!", "-resize 1x17!"];
    assert_all_match(&studio, kinds.map(|kind| format!("convert photo.ppm {kind} a.jpg")));
}

#[test]
fn jpegs_with_harmless_slips() {
    let studio = Studio::new();
    let file = studio.run("cjpeg photo.ppm");
    let [tables, huffman, scan] = [0xdb, 0xc4, 0xda].map(|marker| find(&file, &[0xff, marker]));
    let end = file.len() - 2;
    let slips = [
        ("zeros_between.jpg", inserted(&file, tables, &[0; 4])),
        ("padded_marker.jpg", inserted(&file, end, &[0xff; 3])),
        ("bytes_before_end.jpg", inserted(&file, end, &[7; 40])),
        ("bytes_after_end.jpg", [&file[..], &file].concat()),
        ("no_end.jpg", file[..end].into()),
        ("no_huffman_tables.jpg", [&file[..huffman], &file[scan..]].concat()),
        ("zero_step.jpg", replaced(&file, tables + 68, &[0])),
        ("no_spectrum.jpg", replaced(&file, scan + 11, &[0; 3])),
        ("no_jfif.jpg", [&file[..2], &file[tables..]].concat()),
    ];
    for (name, file) in slips {
        assert_matches(&studio, name, &file);
    }
}

#[test]
fn colour_profiles_are_applied() {
    let studio = Studio::new();
    let kinds = [
        "photo.ppm -colorspace CMYK -profile inks.icc a.jpg",
        "photo.ppm -colorspace Gray -profile gray.icc a.jpg",
        "cutout.png -colorspace Gray -profile gray.icc a.png",
        "photo.ppm -colorspace Gray -profile gray.icc -define png:bit-depth=16 a.png",
        "cutout.png -profile srgb.icc -profile wide.icc PNG64:a.png",
    ];
    let mut lines = kinds.map(|kind| format!("convert {kind}")).to_vec();
    for space in ["adobe", "wide"] {
        let kinds = ["jpg", "png", "webp", "gif", "bmp"];
        lines.extend(kinds.map(|kind| format!("convert photo.ppm -profile {space}.icc a.{kind}")));
    }
    assert_all_match(&studio, lines);

    let read = |line: &str| pixels(Image::decode(&studio.run(line)).unwrap());
    let plain = read("cjpeg photo.ppm");
    assert!(mean_error(&read("cjpeg -icc adobe.icc photo.ppm"), &plain) > 8.0);
    studio.write("noise.icc", [7; 300]);
    for idle in ["srgb.icc", "gray.icc", "inks.icc", "noise.icc"] {
        assert!(read(&format!("cjpeg -icc {idle} photo.ppm")) == plain, "{idle}");
    }
}

#[test]
fn all_eight_orientations_in_each_format_that_has_them() {
    let studio = Studio::new();
    let [jpeg, png] = ["jpg", "png"].map(|kind| studio.run(&format!("convert photo.ppm {kind}:-")));
    for orientation in 1..=8 {
        let exif = match orientation % 2 {
            0 => [&b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0"[..], &[orientation], &[0; 6]],
            _ => [&b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0"[..], &[orientation], &[0; 7]],
        };
        let exif = exif.concat();
        let segment = [&[0xff, 0xe1, 0, exif.len() as u8 + 8][..], b"Exif\0\0", &exif].concat();
        assert_matches(&studio, "turned.jpg", &inserted(&jpeg, 2, &segment));

        // ImageMagick reads the orientation of only a JPEG, so that stands for the others.
        let upright = Image::load(studio.path("turned.jpg")).unwrap();
        let chunk = png_chunk(b"eXIf", &exif);
        let webp = studio.run("convert turned.jpg -define webp:lossless=true webp:-");
        for file in [inserted(&png, 33, &chunk), inserted(&png, png.len() - 12, &chunk), webp] {
            let image = Image::decode(&file).unwrap();
            assert_eq!(image.size(), upright.size());
            assert!(mean_error(&pixels(image), &pixels(upright.clone())) < 5.0, "{orientation}");
        }
    }
}

#[test]
fn an_orientation_of_another_width_and_a_repeated_profile_still_count() {
    let studio = Studio::new();
    let jpeg = studio.run("cjpeg photo.ppm");
    let blocks = [
        b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x04\0\0\0\x01\0\0\0\x06\0\0\0\0",
        b"II*\0\x08\0\0\0\x01\0\x12\x01\x04\0\x01\0\0\0\x06\0\0\0\0\0\0\0",
        b"MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x02\0\x06\0\0\0\0\0\0",
    ];
    for block in blocks {
        let file = inserted(&jpeg, 2, &[&b"\xff\xe1\0\x22Exif\0\0"[..], block].concat());
        assert_eq!(Image::decode(&file).unwrap().size(), (46.0, 70.0).into());
        assert_matches(&studio, "turned.jpg", &file);
    }

    let once = studio.run("cjpeg -icc adobe.icc photo.ppm");
    let [profile, tables] = [0xe2, 0xdb].map(|marker| find(&once, &[0xff, marker]));
    let twice = inserted(&once, profile, &once[profile..tables]);
    assert!(pixels(Image::decode(&twice).unwrap()) == pixels(Image::decode(&once).unwrap()));
}

#[cfg(unix)]
#[test]
fn every_format_loads_from_a_pipe() {
    let studio = Studio::new();
    studio.run("mkfifo pipe");
    for file in one_of_each(&studio) {
        let image = std::thread::scope(|scope| {
            scope.spawn(|| studio.write("pipe", &file));
            Image::load(studio.path("pipe"))
        });
        assert!(pixels(image.unwrap()) == pixels(Image::decode(&file).unwrap()));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_name_and_the_cause() {
    let studio = Studio::new();
    let jpeg = studio.run("cjpeg photo.ppm");
    let frame = find(&jpeg, &[0xff, 0xc0]);
    let bmp = studio.run("convert photo.ppm BMP3:-");
    let progressive = studio.run("cjpeg -progressive photo.ppm");
    let last_scan = progressive.windows(2).rposition(|marker| marker == [0xff, 0xda]).unwrap();
    let cases = [
        ("a.jpg", studio.run("cjpeg -arithmetic photo.ppm"), "arithmetic coding"),
        ("b.jpg", replaced(&jpeg, frame + 1, &[0xc1, 0, 17, 12]), "12 bits"),
        ("c.jpg", replaced(&jpeg, frame + 1, &[0xc3]), "lossless"),
        ("d.jpg", [&jpeg[..jpeg.len() - 100], &[0xff, 0xd9]].concat(), "cut short"),
        ("e.jpg", progressive[..last_scan].into(), "cut short"),
        ("f.jpg", studio.run("cjpeg -sample 3x2 photo.ppm"), "sampled in threes"),
        ("g.jpg", studio.run("convert photo.ppm tiff:-"), "TIFF"),
        ("h.jpg", b"\0\0\0\x18ftypheic\0\0\0\0".into(), "HEIF"),
        ("i.svg", b"<?xml version='1.0'?><svg/>".into(), "load_svg"),
        ("j.bmp", replaced(&bmp, 30, &[4]), "JPEG compression"),
        ("l.jpg", studio.run("cjpeg -sample 1x2,1x1,4x1 photo.ppm"), "more finely"),
        ("k.jpg", studio.run("cjpeg -icc hollow.icc photo.ppm"), "colour profile"),
    ];
    for (name, file, cause) in cases {
        assert_refused(&studio, name, &file, cause);
    }
    studio.write("notes.txt", "BMW and GIF89a are words");
    assert!(matches!(Image::load(studio.path("notes.txt")), Err(ImageError::Format)));
}

fn one_of_each(studio: &Studio) -> [Vec<u8>; 9] {
    let kinds = [
        "png:-",
        "jpg:-",
        "-interlace JPEG jpg:-",
        "gif:-",
        "webp:-",
        "-alpha off webp:-",
        "-define webp:lossless=true webp:-",
        "bmp:-",
        "-alpha off -colors 99 -compress RLE BMP3:-",
    ];
    kinds.map(|kind| studio.run(&format!("convert cutout.png -resize 19x17! -strip {kind}")))
}

#[test]
fn a_file_that_is_cut_short_is_refused_unless_all_its_pixels_are_there() {
    for (kind, file) in one_of_each(&Studio::new()).iter().enumerate() {
        let whole = pixels(Image::decode(file).unwrap());
        for length in 0..file.len() {
            if let Ok(image) = Image::decode(&file[..length]) {
                let error = mean_error(&pixels(image), &whole);
                assert!(
                    error < 0.1,
                    "kind {kind} cut to {length} of {} is off by {error}",
                    file.len()
                );
            }
        }
    }
}

#[test]
fn a_jpeg_that_ends_in_the_middle_of_a_scan_is_refused() {
    let studio = Studio::new();
    for options in ["", "-optimize", "-restart 2B", "-progressive"] {
        let file = studio.run(&format!("cjpeg {options} photo.ppm"));
        let last_scan = file.windows(2).rposition(|marker| marker == [0xff, 0xda]).unwrap();
        for length in (last_scan + 14..file.len() - 8).step_by(5) {
            let ended = [&file[..length], &[0xff, 0xd9]].concat();
            assert!(Image::decode(&ended).is_err(), "{options}: {length} of {}", file.len());
        }
    }
}

#[test]
fn corrupt_files_never_panic() {
    let (rng, mut refused) = (&mut fastrand::Rng::with_seed(3), 0);
    let studio = Studio::new();
    let profiled = studio.run("cjpeg -icc adobe.icc photo.ppm");
    for file in one_of_each(&studio).iter().chain([&profiled]) {
        for _ in 0..150 {
            let at = rng.usize(..file.len().min(700));
            let corrupt = replaced(file, at, &[file[at] ^ 1 << rng.u8(..8)]);
            refused += usize::from(Image::decode(&corrupt).is_err());
        }
    }
    assert!(refused > 200, "only {refused} were refused");
}

#[test]
fn an_image_past_the_limit_is_refused_from_its_header() {
    let studio = Studio::new();
    let [png, jpeg, _, gif, webp, _, _, bmp, _] = one_of_each(&studio);
    let header = [&[0, 0, 0x75, 0x30, 0, 0, 0x75, 0x30][..], &png[24..29]].concat();
    let files = [
        ("huge.png", replaced(&png, 8, &png_chunk(b"IHDR", &header))),
        ("huge.jpg", replaced(&jpeg, find(&jpeg, &[0xff, 0xc0]) + 5, &[0x75, 0x30, 0x75, 0x30])),
        ("huge.gif", replaced(&gif, 6, &[0x30, 0x75, 0x30, 0x75])),
        ("huge.webp", replaced(&webp, 24, &[0x2f, 0x75, 0, 0x2f, 0x75, 0])),
        ("huge.bmp", replaced(&bmp, 18, &[0x30, 0x75, 0, 0, 0x30, 0x75, 0, 0])),
    ];
    let start = Instant::now();
    for (name, file) in files {
        assert_refused(&studio, name, &file, "cannot be 30000×30000 pixels");
    }
    assert!(start.elapsed() < Duration::from_secs(2));
}

#[test]
fn a_panorama_loads_in_every_format() {
    let studio = Studio::new();
    for kind in ["jpg", "png", "gif", "webp", "bmp"] {
        let file = studio.run(&format!("convert photo.ppm -sample 9000x4! {kind}:-"));
        assert_eq!(Image::decode(&file).unwrap().size(), (9000.0, 4.0).into());
    }
}
