//! ImageMagick and librsvg, as judges of what we draw.

use std::fs;
use std::process::Command;

use meanwhile_render::Pixels;

fn output(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

pub(crate) fn convert(arguments: &str) -> Vec<u8> {
    output(Command::new("convert").args(arguments.split_whitespace()))
}

/// The RGBA bytes of a document, on white.
pub(crate) fn rsvg(document: &str, zoom: f64) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in.svg"), document).unwrap();
    let run = |program, arguments: &str| {
        output(Command::new(program).args(arguments.split(' ')).current_dir(&folder))
    };
    run("rsvg-convert", &format!("-b white -z {zoom} -o out.png in.svg"));
    run("convert", "out.png -depth 8 rgba:-")
}

/// Out of 255, over the colours of opaque pixels.
pub(crate) fn mean_error(found: &Pixels, expected: &[u8]) -> f64 {
    let found = found.premultiplied();
    assert_eq!(found.len() * 4, expected.len());
    let differences = found.as_flattened().iter().zip(expected).map(|(a, b)| a.abs_diff(*b));
    differences.map(f64::from).sum::<f64>() / (3 * found.len()) as f64
}
