//! SVG files as pictures, against librsvg.

use std::fs;
use std::io::ErrorKind;
use std::net::TcpListener;
use std::time::{Duration, Instant};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use meanwhile_picture::{Fonts, ImageError, Picture, Rect, TextStyle, colors};
use meanwhile_render::Viewport;

use crate::renderers::*;
use crate::tools::{convert, mean_error, rsvg};

fn document(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' \
         width='64' height='64' viewBox='0 0 32 32'>{body}</svg>"
    )
}

const STOPS: &str =
    "<stop stop-color='red'/><stop offset='1' stop-color='blue' stop-opacity='.4'/>";

fn drawings() -> Vec<(&'static str, String)> {
    let photo = STANDARD.encode(convert("rose: png:-"));
    let plain = [
        (
            "shapes",
            "<rect x='-5' y='2' width='20' height='9' rx='3' fill='teal'/><ellipse cx='20' cy='22' rx='14' ry='6' fill='#f808'/><path d='M2 30A9 9 0 0 1 12 14Q20 2 30 4z'/>",
        ),
        (
            "holes",
            "<path fill-rule='evenodd' d='M1 1h30v30H1zM16 4a12 12 0 1 1-.1 0zM10 10h12v12H10z'/>",
        ),
        (
            "a star",
            "<polygon direction='rtl' fill-rule='evenodd' points='16,0 26,31 0,11 32,11 6,31'/>",
        ),
        ("crossing holes", "<path fill-rule='evenodd' d='M1 1h20v20H1zM25 25H8V8h17z'/>"),
        (
            "strokes",
            "<g fill='none' stroke='navy' stroke-width='3'><path d='M3 14L9 4l6 10' stroke-linecap='round'/><path d='M18 14l5-10 6 10' stroke-linejoin='bevel' stroke-linecap='square'/><path d='M2 24h28' stroke-dasharray='5 2 1' stroke-dashoffset='2' stroke-width='6'/></g>",
        ),
        (
            "paint order",
            "<circle cx='16' cy='16' r='9' fill='gold' stroke='red' stroke-width='8' style='paint-order:stroke'/>",
        ),
        (
            "a faded group",
            "<g opacity='.5' transform='rotate(20 16 16) skewX(10)'><rect width='20' height='20'/><rect x='9' y='9' width='16' height='16' fill='red'/></g>",
        ),
        (
            "clips",
            "<clipPath id='b' transform='translate(2)'><circle cx='5' cy='16' r='6'/><path transform='scale(2)' clip-rule='evenodd' d='M6 1h8v14H6zM10 3h2v5h-2z'/></clipPath><rect width='32' height='32' clip-path='url(#b)'/>",
        ),
        (
            "a relative clip",
            "<clipPath id='a' clipPathUnits='objectBoundingBox'><circle cx='.5' cy='.5' r='.5'/></clipPath><rect y='8' width='32' height='16' clip-path='url(#a)'/>",
        ),
        (
            "CSS and symbols",
            "<style>.a{fill:currentColor} g>use{color:green}</style><symbol id='s' viewBox='0 0 2 2'><circle class='a' cx='1' cy='1' r='1'/></symbol><g><use href='#s' width='16' height='16'/></g><use xlink:href='#s' x='16' y='10' width='12' height='20'/>",
        ),
        (
            "markers",
            "<marker id='m' orient='auto' refY='1' markerWidth='3' markerHeight='2'><path d='M0 0l3 1-3 1' fill='red'/></marker><path d='M2 2l18 8-8 12' fill='none' stroke='black' stroke-width='3' marker-end='url(#m)' marker-mid='url(#m)'/>",
        ),
        (
            "a pattern",
            "<pattern id='p' x='1' width='8' height='8' patternUnits='userSpaceOnUse' patternTransform='rotate(30)'><circle cx='4' cy='4' r='3' fill='blue'/></pattern><rect x='4' y='4' width='24' height='24' fill='url(#p)' fill-opacity='.7'/>",
        ),
        (
            "hatching",
            "<pattern id='p' width='8' height='8' viewBox='0 0 4 4' patternUnits='userSpaceOnUse'><rect width='4' height='4' fill='gold'/><path d='M-1 5L5-1' stroke='navy'/><circle cx='1' cy='1' r='.5' fill='red' stroke='teal' stroke-width='.6' paint-order='stroke'/></pattern><rect x='4' y='4' width='24' height='24' fill='url(#p)'/>",
        ),
        (
            "hidden things",
            "<rect width='9' height='9'/><rect x='9' width='20' height='20' visibility='hidden'/><g display='none'><text>no</text></g><text> </text><filter id='unused'/>",
        ),
    ];
    let made = [
        (
            "a linear gradient",
            format!(
                "<linearGradient id='g' x2='.6' spreadMethod='reflect' gradientTransform='rotate(30)'>{STOPS}</linearGradient><rect width='32' height='20' fill='url(#g)'/>"
            ),
        ),
        (
            "a radial gradient",
            format!(
                "<radialGradient id='g' fx='.3' fy='.3'>{STOPS}</radialGradient><rect x='4' y='8' width='24' height='16' fill='url(#g)' stroke='url(#g)' stroke-width='4'/>"
            ),
        ),
        (
            "an image",
            format!("<image x='2' width='28' height='32' href='data:image/png;base64,{photo}'/>"),
        ),
    ];
    plain.map(|(name, body)| (name, body.into())).into_iter().chain(made).collect()
}

#[test]
fn drawings_look_as_librsvg_draws_them() {
    let mut wrong = Vec::new();
    for (name, body) in drawings() {
        let picture =
            Picture::from_svg(document(&body)).unwrap_or_else(|it| panic!("{name}: {it}"));
        assert_eq!(picture.bounds(), Rect::new(0.0, 0.0, 64.0, 64.0));
        let expected = rsvg(&document(&body), 2.0);
        assert!(expected.iter().any(|&byte| byte < 200), "{name} is blank");
        on_each(|renderer| {
            let pixels = renderer.render(&picture, Viewport::new(128, 128).scale_factor(2.0));
            wrong.extend(
                Some((name, mean_error(&pixels.unwrap(), &expected))).filter(|it| it.1 > 1.5),
            );
        });
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn css_that_usvg_cannot_read_does_not_take_the_rest_with_it() {
    let square = |with: &str| format!("<rect width='9' height='9' {with}/>");
    let inline = [
        "--ink: {a;b}; fill: red",
        ";stroke:;;FILL:red",
        "font: bold 12px / 1.5 \"A&amp;B;\", serif; aspect-ratio: 1/1; fill: red",
        "/* ; */ color: red; fill: currentcolor ! important; fill: blue",
    ];
    let sheets = [
        ":root { --ink: blue } rect { --x: 1; fill: red }",
        "/* no @import */ a::before, svg > rect { fill: red } rect:nth-child(2) { animation: a 1s }",
        "@font-face { src: url(data:a;b) } @charset 'a'; rect { fi<!-- -->ll: <![CDATA[red]]> }",
        "rect { fill: red } @media print { rect { fill: blue } } rect:focus-within { fill: blue }",
    ];
    let inline = inline.map(|css| square(&format!("style='{css}'")));
    let sheets = sheets.map(|css| format!("<style>{css}</style>{}", square("")));
    let others = [
        square("color='red' fill='currentcolor'"),
        square("fill='red'") + &square("fill='None'"),
        format!(
            "<switch><foreignObject requiredFeatures='{}'/>{}</switch>",
            "http://www.w3.org/TR/SVG11/feature#Extensibility",
            square("fill='red'")
        ),
    ];
    let color = |body: &str| {
        let picture = Picture::from_svg(document(body)).unwrap_or_else(|it| panic!("{body}: {it}"));
        afresh(&picture, SMALL).get(5, 5)
    };
    for body in inline.iter().chain(&sheets).chain(&others) {
        assert_eq!(color(body), Some(RED), "{body}");
    }
    assert_eq!(color(&square("fill='RebeccaPurple'")), Some([0x66, 0x33, 0x99, 255]));
}

#[test]
fn a_long_style_sheet_is_read_quickly_and_in_order() {
    let rules = (0..8000).map(|at| format!(".st{at}{{fill:blue;stroke:none;opacity:1;}}\n"));
    let body = format!(
        "<style>{}.last{{fill:red}} rect{{fill:blue}}</style>\
         <rect class='st0 last' width='9' height='9'/>",
        rules.collect::<String>()
    );
    let start = Instant::now();
    let picture = Picture::from_svg(document(&body)).unwrap();
    assert!(start.elapsed() < Duration::from_secs(10), "{:?}", start.elapsed());
    assert_eq!(afresh(&picture, SMALL).get(5, 5), Some(RED));
}

#[test]
fn any_css_is_read_or_refused() {
    let pieces = ["a", "é", ":", ";", "{", "}", "(", ")", "\"", "\\", "/", "*", "!", "@", ",", " "];
    let pieces = [&pieces[..], &["font:", "fill:", "&amp;", "]]&gt;", "\n", "["]].concat();
    for seed in 0..2000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let css: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..22)]).collect();
        for body in [format!("<style>{css}</style>"), format!("<g style='{css}'/>")] {
            let result = Picture::from_svg(document(&body));
            assert!(matches!(result, Ok(_) | Err(ImageError::Unsupported { .. })), "{body}");
        }
    }
}

#[test]
fn the_tiles_of_a_pattern_have_no_seams() {
    let contents = [
        "<rect width='3.3' height='3.3' fill='red'/>",
        "<path d='M-1 1.65h9' stroke='red' stroke-width='4'/>",
        "<g transform='scale(9)'><circle r='1' fill='blue'/></g><circle r='9' fill='red'/>",
    ];
    for content in contents {
        for turn in [0, 30] {
            let body = format!(
                "<pattern id='p' width='3.3' height='3.3' patternUnits='userSpaceOnUse' \
                 patternTransform='rotate({turn})'>{content}</pattern>\
                 <rect width='32' height='32' fill='url(#p)'/>"
            );
            let picture = Picture::from_svg(document(&body)).unwrap();
            let red = afresh(&Picture::fill(picture.bounds(), colors::RED), SMALL);
            on_each(|renderer| {
                let found = renderer.render(&picture, SMALL).unwrap();
                let worst = distances(&found, &red).into_iter().max();
                assert!(worst <= Some(4), "{content} at {turn}° is off by {worst:?}");
            });
        }
    }
}

/// librsvg 2.54 gets these wrong.
#[test]
fn clips_unite_and_nest_and_a_symbol_clips_its_content() {
    let clips = "<clipPath id='a'><rect width='32' height='20'/></clipPath>\
        <clipPath id='b' clip-path='url(#a)'><path d='M0 0h16v32H0z'/><path d='M8 0v32h16V0z'/>\
        </clipPath><rect width='32' height='32' fill='red' clip-path='url(#b)'/>";
    let symbol = "<symbol id='s'><circle r='99' fill='red'/></symbol>\
        <use href='#s' width='24' height='20'/>";
    for body in [clips, symbol] {
        let expected = Picture::fill(Rect::new(0.0, 0.0, 48.0, 40.0), colors::RED);
        assert_looks_like(&Picture::from_svg(document(body)).unwrap(), &expected);
    }
}

#[test]
fn a_round_hole_is_in_place_at_a_great_zoom() {
    let ring = "<path fill-rule='evenodd' d='M0 0h32v32H0zM8 8Q16 0 24 8V24H8z'/>";
    let picture = Picture::from_svg(document(ring)).unwrap();
    // The curve is at (12, 5) a quarter of the way along, with a slope of −½.
    let picture = picture.translate((-24.0, -10.0)).scale(1e5).translate((32.0, 32.0));
    on_each(|renderer| {
        let pixels = renderer.render(&picture, SMALL).unwrap();
        assert_eq!([30, 33].map(|y| pixels.get(32, y).unwrap()), [[0, 0, 0, 255], WHITE]);
    });
}

#[test]
fn an_embedded_photo_is_turned_upright_before_it_is_fitted() {
    let jpeg = convert("-size 32x16 xc:red jpg:-");
    let exif =
        b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    let data = STANDARD.encode([&jpeg[..2], exif, &jpeg[2..]].concat());
    let body = format!("<image width='32' height='32' href='data:image/jpeg;base64,{data}'/>");
    let pixels = afresh(&Picture::from_svg(document(&body)).unwrap(), SMALL);
    assert_near(pixels.get(32, 2), RED, 3);
    assert_near(pixels.get(2, 32), WHITE, 0);
}

#[test]
fn text_is_set_in_our_fonts() {
    Fonts::BuiltIn.select();
    let plain = TextStyle::new(22.0).color(colors::NAVY);
    let cases = [
        ("Hag", "font-family='sans-serif'", plain.clone()),
        ("Hag", "", plain.clone().serif()),
        (
            "Hag",
            "font-family='No Such, monospace' font-weight='bold'",
            plain.clone().monospace().bold(),
        ),
        ("Hag", "font-family='DejaVu Sans, serif'", plain.clone()),
        ("Hag", "font-family='Courier New'", plain.clone().monospace()),
        ("Hag", "font-family='No Such, Times New Roman'", plain.clone().serif()),
        ("Hag", "font-family='Georgia, sans-serif'", plain.clone()),
        // The serif font has no Hebrew.
        ("שלום", "font-family='serif'", plain),
    ];
    // The width and height of the ink, and its amount.
    let measure = |picture: &Picture| {
        let pixels = afresh(picture, Viewport::new(384, 384).scale_factor(6.0));
        let inked = || (0..).zip(pixels.premultiplied()).filter(|(_, pixel)| pixel[0] < 128);
        let extent = |along: fn(u32) -> u32| {
            let places = || inked().map(|(at, _)| along(at));
            f64::from(places().max().unwrap() - places().min().unwrap())
        };
        [extent(|at| at % 384), extent(|at| at / 384), inked().count() as f64]
    };
    for (text, attributes, style) in cases {
        let body = format!("<text y='15' font-size='11' fill='navy' {attributes}>{text}</text>");
        let found = measure(&Picture::from_svg(document(&body)).unwrap());
        let expected = measure(&Picture::text(text, style));
        let is_near = found.iter().zip(expected).all(|(a, b)| (a / b - 1.0).abs() < 0.025);
        assert!(is_near, "{text} with {attributes} is {found:?}, not {expected:?}");
    }
}

#[test]
fn no_file_or_address_that_a_document_names_is_read() {
    let folder = tempfile::tempdir().unwrap();
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let (photo, word) = (folder.path().join("photo.png"), folder.path().join("word"));
    fs::write(&photo, convert("rose: png:-")).unwrap();
    fs::write(&word, "red").unwrap();
    let address = format!("http://{}/photo.png", server.local_addr().unwrap());
    let refusal = |file: String| Picture::from_svg(&file).expect_err(&file).to_string();

    for link in [photo.display().to_string(), format!("file://{}", photo.display()), address] {
        let bodies = [
            format!("<image href='{link}'/>"),
            format!("<g display='none'><image xlink:href='{link}'/></g>"),
            format!(
                "<filter id='f'><feImage href='{link}'/></filter><rect width='9' height='9' filter='url(#f)'/>"
            ),
            format!("<use href='{link}#a'/>"),
            format!("<text><textPath href='{link}#a'>a</textPath></text>"),
            format!("<rect style='fill:url({link}#a)'/>"),
            format!("<style>@import url({link});</style>"),
            format!("<?xml-stylesheet href='{link}'?>"),
        ];
        for body in bodies {
            let message = refusal(document(&body));
            assert!(message.contains("which is not read"), "{body}: {message}");
        }
    }
    let entity = format!("<!DOCTYPE svg [<!ENTITY word SYSTEM '{}'>]>", word.display());
    assert!(refusal(entity + &document("<text>&word;</text>")).contains("entity"));
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

#[test]
fn text_in_a_legacy_encoding_is_right_or_refused() {
    let plain = document("<text y='20'>é</text>");
    let encoded = |name: &str| {
        let file = format!("<?xml version='1.0' encoding='{name}'?>{plain}");
        Picture::from_svg(file.chars().map(|letter| letter as u8).collect::<Vec<_>>())
    };
    assert_looks_like(&encoded("ISO-8859-1").unwrap(), &Picture::from_svg(&plain).unwrap());
    assert!(encoded("KOI8-R").unwrap_err().to_string().contains("its encoding is koi8-r"));
}

#[test]
fn encodings_and_entities_make_no_difference() {
    let plain = document("<!-- café --><rect width='9' height='9' fill='red'/>");
    let marked = format!("\u{feff}<?xml version='1.0'?>\r\n{plain}");
    let files: [Vec<u8>; 5] = [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
        plain.chars().map(|letter| letter as u8).collect(),
        format!("<!DOCTYPE svg [<!ENTITY c 'red'>]>{}", plain.replace("red", "&c;")).into(),
    ];
    for file in files {
        assert_eq!(afresh(&Picture::from_svg(file).unwrap(), SMALL).get(5, 5), Some(RED));
    }
}

#[test]
fn what_cannot_be_drawn_is_refused_with_the_name_and_the_cause() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("beside.png"), convert("rose: png:-")).unwrap();
    let square = |with: &str| format!("<rect width='9' height='9' {with}/>");
    let repeated = |step: &dyn Fn(usize) -> String, times| (0..times).map(step).collect::<String>();
    let doubling = |at| format!("<g id='g{at}'><use href='#g{0}'/><use href='#g{0}'/></g>", at + 1);
    let chain = |at| {
        format!(
            "<clipPath id='c{at}' class='c{at}'/><style>.c{at}{{clip-path:url(#c{})}}</style>",
            at + 1
        )
    };
    let cases = [
        ("<flowRoot>Hello</flowRoot>".into(), "flowed text"),
        ("<text direction='rtl'>שלום!</text>".into(), "direction: rtl"),
        (format!("<text>{}</text>", "long ".repeat(2001)), "over 10000 bytes"),
        (
            format!(
                "<g fill='url(#p)'><pattern id='p' width='1' height='1'>{0}</pattern>{0}</g>",
                square("")
            ),
            "refers to itself",
        ),
        (
            format!(
                "<pattern id='p' width='1' height='1'>{0}</pattern><g fill='url(#p)'>{0}</g>",
                square("").repeat(5000)
            ),
            "too many shapes",
        ),
        ("<foreignObject/>".into(), "<foreignObject>"),
        (square("filter='blur(2px)'"), "a filter"),
        (
            format!("<mask id='m'>{}</mask>{}", square("fill='white'"), square("mask='url(#m)'")),
            "a mask",
        ),
        (square("style='mix-blend-mode:multiply'"), "blend mode multiply"),
        (square("vector-effect='non-scaling-stroke'"), "non-scaling-stroke"),
        (format!("<style>rect{{fill:var(--ink)}}</style>{}", square("")), "fill: var(--ink)"),
        (square("style='fill:rgb(var(--ink))'"), "fill: rgb(var(--ink))"),
        ("<style>rect:nth-child(2){fill:red}</style>".into(), "selector `rect:nth-child(2)`"),
        ("<style>a,[id^=b]{fill:red}</style>".into(), "selector `[id^=b]`"),
        ("<style>g{rect{fill:red}}</style>".into(), "rect{fill"),
        (square("style='rx:4px'"), "`rx: 4px` in its CSS"),
        (square("style='transform-box:fill-box' transform='rotate(9)'"), "transform-box"),
        (square("clip-path='circle(3px)'"), "circle(3px)"),
        ("<image width='9' height='9' href='beside.png'/>".into(), "links to `beside.png`"),
        ("<use href='other.svg#a'/>".into(), "links to `other.svg#a`"),
        (square("fill='url(other.svg#a)'"), "links to `other.svg#a`"),
        ("<style>@import 'other.css';</style>".into(), "other.css"),
        ("<image href='data:image/png;base64,iVBORw0KGgo='/>".into(), "cannot be decoded"),
        ("<image href='data:image/svg+xml,%3Csvg/%3E'/>".into(), "embedded image/svg+xml"),
        (
            format!(
                "<style>a {}{{fill:red}}</style>{}{}",
                "g ".repeat(30),
                "<g>".repeat(99),
                "</g>".repeat(99)
            ),
            "its CSS takes too long",
        ),
        ("<g>".into(), "not well-formed"),
        ("<g>".repeat(50_000) + &"</g>".repeat(50_000), "over 128 deep"),
        ("<g id='a'><use href='#a'/></g>".into(), "refers to itself"),
        (repeated(&chain, 300), "over 128 deep"),
        (repeated(&doubling, 40), "too many shapes"),
        (
            format!(
                "<pattern id='p' width='1e-5' height='1e-5'>{}</pattern>{}",
                square(""),
                square("fill='url(#p)'")
            ),
            "too many shapes",
        ),
    ];
    let whole = [
        ("<html/>".into(), "its root"),
        (format!("<!DOCTYPE svg [<!ENTITY a 'x'><!ENTITY b '&a;&a;'>]>{}", document("")), "entity"),
        (" ".repeat(65 << 20), "over 64 MiB"),
    ];
    for (file, cause) in
        cases.map(|(body, cause)| (document(&body), cause)).into_iter().chain(whole)
    {
        let path = folder.path().join("drawing.svg");
        fs::write(&path, file).unwrap();
        let message = Picture::load_svg(path).expect_err(cause).to_string();
        assert!(message.contains("drawing.svg") && message.contains(cause), "{cause}: {message}");
    }
}

#[test]
fn the_deepest_nesting_is_read_on_a_small_stack() {
    let body =
        "<g opacity='.9999'>".repeat(126) + "<rect width='9' height='9'/>" + &"</g>".repeat(126);
    let reader = std::thread::Builder::new().stack_size(128 << 10);
    let picture = reader.spawn(move || Picture::from_svg(document(&body))).unwrap().join().unwrap();
    assert_near(afresh(&picture.unwrap(), SMALL).get(5, 5), [0, 0, 0, 255], 40);
}
