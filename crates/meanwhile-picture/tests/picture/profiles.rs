//! ICC profiles of version 2, written out here so that the tests need none from the system.

type Tag = (&'static [u8; 4], Vec<u8>);

const D50: [f64; 3] = [0.9642, 1.0, 0.8249];

/// Each with the name of its file.
pub(crate) fn all() -> [(&'static str, Vec<u8>); 6] {
    let srgb = [[0.4361, 0.2225, 0.0139], [0.3851, 0.7169, 0.0971], [0.1431, 0.0606, 0.7141]];
    let adobe = [[0.6097, 0.3111, 0.0195], [0.2053, 0.6257, 0.0609], [0.1492, 0.0632, 0.7446]];
    let pro_photo = [[0.7977, 0.2880, 0.0], [0.1352, 0.7119, 0.0], [0.0313, 0.0001, 0.8249]];
    let srgb_curve =
        |v: f64| if v <= 0.04045 { v / 12.92 } else { ((v + 0.055) / 1.055).powf(2.4) };
    [
        ("srgb.icc", rgb(srgb, curve(srgb_curve))),
        ("adobe.icc", rgb(adobe, curve(|v| v.powf(2.2)))),
        ("wide.icc", rgb(pro_photo, curve(|v| v.powf(1.8)))),
        ("gray.icc", profile(b"mntrGRAYXYZ ", vec![(b"kTRC", curve(|v| v.powf(1.6)))])),
        ("inks.icc", profile(b"scnrCMYKLab ", vec![(b"A2B0", inks())])),
        ("hollow.icc", profile(b"mntrRGB XYZ ", vec![])),
    ]
}

fn rgb([red, green, blue]: [[f64; 3]; 3], curve: Vec<u8>) -> Vec<u8> {
    let mut tags = vec![(b"rXYZ", xyz(red)), (b"gXYZ", xyz(green)), (b"bXYZ", xyz(blue))];
    tags.extend([b"rTRC", b"gTRC", b"bTRC"].map(|name| (name, curve.clone())));
    profile(b"mntrRGB XYZ ", tags)
}

/// A table from each mixture of full inks to L*a*b*.
fn inks() -> Vec<u8> {
    let effects =
        [[-20.0, -25.0, -30.0], [-25.0, 45.0, -5.0], [-5.0, -5.0, 55.0], [-50.0, 0.0, 0.0]];
    let corner = |mixture: usize| {
        let used = || (0..4).filter(move |ink| mixture & 8 >> ink != 0);
        let [l, a, b] = [0, 1, 2].map(|axis| used().map(|ink| effects[ink][axis]).sum::<f64>());
        [(100.0 + l) * 652.8, (128.0 + a) * 256.0, (128.0 + b) * 256.0].map(|v| v as u16)
    };
    let identity = fixed(&[1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]);
    let ramps = |count| [0, u16::MAX].repeat(count);
    let tables = [vec![2, 2], ramps(4), (0..16).flat_map(corner).collect(), ramps(3)].concat();
    [&b"mft2\0\0\0\0\x04\x03\x02\0"[..], &identity, &words(tables)].concat()
}

fn curve(light: impl Fn(f64) -> f64) -> Vec<u8> {
    let table = (0..256).map(|step| (light(f64::from(step) / 255.0) * 65535.0).round() as u16);
    [&b"curv\0\0\0\0\0\0\x01\0"[..], &words(table)].concat()
}

fn xyz(color: [f64; 3]) -> Vec<u8> {
    [&b"XYZ \0\0\0\0"[..], &fixed(&color)].concat()
}

fn fixed(numbers: &[f64]) -> Vec<u8> {
    numbers.iter().flat_map(|number| ((number * 65536.0).round() as i32).to_be_bytes()).collect()
}

fn words(words: impl IntoIterator<Item = u16>) -> Vec<u8> {
    words.into_iter().flat_map(u16::to_be_bytes).collect()
}

/// `kind` is the class of device, its colour space, and the space that it converts to.
fn profile(kind: &[u8; 12], mut tags: Vec<Tag>) -> Vec<u8> {
    let description = [&b"desc\0\0\0\0\0\0\0\x05test\0"[..], &[0; 79]].concat();
    tags.extend([(b"wtpt", xyz(D50)), (b"desc", description)]);
    let number = |number: usize| (number as u32).to_be_bytes();
    let (mut table, mut data) = (number(tags.len()).to_vec(), Vec::new());
    let start = 132 + 12 * tags.len();
    for (name, body) in tags {
        table.extend([*name, number(start + data.len()), number(body.len())].as_flattened());
        data.extend(body);
    }
    let length = number(start + data.len());
    let header = [&length, &b"\0\0\0\0\x02\x10\0\0"[..], kind, &[0; 12], b"acsp", &[0; 28]];
    [header.concat(), fixed(&D50), vec![0; 48], table, data].concat()
}
