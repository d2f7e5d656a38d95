use base64::Engine;
use meanwhile_picture::*;
use roxmltree::{Document, Node};

use crate::recorder::{WINDOW, record};

fn all<'a>(document: &'a Document<'_>, tag: &'a str) -> impl Iterator<Item = Node<'a, 'a>> {
    document.descendants().filter(move |node| node.has_tag_name(tag))
}

fn words(picture: &Picture) -> Vec<String> {
    let svg = picture.to_svg(picture.bounds(), 1.0).unwrap();
    let document = Document::parse(&svg).unwrap();
    let content = |text: Node<'_, '_>| {
        text.descendants().filter(Node::is_text).map(|it| it.text().unwrap()).collect()
    };
    all(&document, "text").map(content).collect()
}

#[test]
fn text_stays_text_whatever_it_holds() {
    Fonts::BuiltIn.select();
    let style = TextStyle::new(9.0);
    let long = "An official affair: fifty waffles & a <naïve> café. ".repeat(9) + "Done";
    for text in [
        "</text><b x=\"1\" y='2'>&amp; ]]> <!--",
        "two  spaces",
        "שלום",
        "مرحبا بالعالم (1)",
        "א</>&\"'ב",
        &long,
    ] {
        assert_eq!(words(&Picture::text(text, &style)).concat(), text);
    }
    assert_eq!(words(&Picture::text("one\ntwo", &style)), ["one", "two"]);
    assert_eq!(words(&Picture::text("a\u{1}b\u{ffff}", &style)).concat(), "a\u{fffd}b\u{fffd}");
}

#[test]
fn the_visible_part_of_an_editors_text_stays_text() {
    Fonts::BuiltIn.select();
    let text = "a".repeat(200) + &"b".repeat(200) + &"c".repeat(200);
    let mut layout = internal::TextLayout::new(TextStyle::default());
    layout.set_text(&text, 0..text.len());
    let middle = Rect::from_center_size((layout.size().width / 2.0, 9.0), (900.0, 20.0));
    let shown = words(&layout.picture(middle, colors::BLACK)).concat();
    assert!(shown.len() > 64 && shown.chars().all(|letter| letter == 'b'), "{shown}");
}

#[test]
fn text_names_its_font_and_can_be_found_when_bent() {
    Fonts::BuiltIn.select();
    let title = Picture::text("Deform", TextStyle::new(30.0).serif().bold());
    let svg = title.to_svg(WINDOW, 1.0).unwrap();
    assert!(
        svg.contains("font-family=\"'DejaVu Serif', sans-serif\" font-weight=\"700\""),
        "{svg}"
    );

    let svg = title.warp(Warp::wave(3.0, 20.0)).to_svg(WINDOW, 1.0).unwrap();
    let document = Document::parse(&svg).unwrap();
    let text = all(&document, "text").next().unwrap();
    assert_eq!((text.text(), text.attribute("fill-opacity")), (Some("Deform"), Some("0")));
    assert_eq!(all(&document, "path").count(), 6);
}

#[test]
fn a_function_brush_becomes_an_image_at_the_detail_asked_for() {
    let brush = Brush::from_fn(|p| Color::from_rgba8(255, 0, 0, (p.x * 20.0) as u8));
    let frame = Rect::new(0.0, 0.0, 10.0, 5.0);
    let svg = Picture::fill(frame, brush).to_svg(frame, 2.0).unwrap();
    let document = Document::parse(&svg).unwrap();
    let link =
        all(&document, "image").next().unwrap().attribute(("http://www.w3.org/1999/xlink", "href"));
    let data = link.unwrap().strip_prefix("data:image/png;base64,").unwrap();
    let image =
        Image::decode(&base64::engine::general_purpose::STANDARD.decode(data).unwrap()).unwrap();
    // It has a margin of one pixel.
    assert_eq!(image.size(), Size::new(22.0, 12.0));
    let pixels = record(&Picture::image(image)).images.pop().unwrap();
    assert_eq!(pixels.as_chunks().0[22 * 3 + 11], [255, 0, 0, 105]);
}

#[test]
fn native_content_stays_native_and_an_image_is_written_once() {
    let image = Image::from_rgba(1, 1, vec![9; 4]).unwrap();
    let fade = Gradient::new_linear((0.0, 0.0), (9.0, 0.0)).with_stops([colors::RED, colors::BLUE]);
    let dashes = Stroke::new(2.0).with_dashes(0.0, [3.0, 1.0]);
    let picture = Picture::stack([
        Picture::stroke(Line::new((1.0, 2.0), (30.0, 4.0)), dashes, fade),
        Picture::image(image.clone()),
        Picture::fill(Circle::new((9.0, 9.0), 5.0), image),
    ]);
    let svg =
        picture.opacity(0.5).clip(Circle::new(Point::ZERO, 20.0)).to_svg(WINDOW, 1.0).unwrap();
    let document = Document::parse(&svg).unwrap();
    let counts =
        ["linearGradient", "stop", "image", "pattern"].map(|tag| all(&document, tag).count());
    assert_eq!(counts, [1, 2, 1, 1]);
    let line = all(&document, "path").find(|path| path.has_attribute("stroke")).unwrap();
    assert_eq!(
        [line.attribute("d"), line.attribute("stroke-dasharray")],
        [Some("M1,2 L30,4 "), Some("3 1")]
    );
    assert!(line.ancestors().any(|group| group.attribute("opacity") == Some("0.5")));
    assert!(line.ancestors().any(|group| group.has_attribute("clip-path")));
}

#[test]
fn a_frame_that_cannot_be_drawn_is_an_error() {
    let endless = Picture::stroke(Curve::new(|t| Point::new(t, t)), 1.0, colors::RED);
    for (frame, detail) in
        [(Rect::ZERO, 1.0), (WINDOW, f64::NAN), (WINDOW, 99.0), (endless.bounds(), 1.0)]
    {
        assert!(endless.to_svg(frame, detail).unwrap_err().to_string().contains("16384"));
    }
}
