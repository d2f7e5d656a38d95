use std::thread;

use meanwhile_picture::*;

use crate::recorder::record;

fn built_in(text: &str, style: TextStyle) -> Picture {
    Fonts::BuiltIn.select();
    Picture::text(text, style)
}

fn glyph_ids(picture: &Picture) -> Vec<u32> {
    record(picture).runs.iter().flat_map(|run| &run.glyphs).map(|glyph| glyph.id).collect()
}

#[test]
fn the_system_fonts_always_yield_glyphs() {
    let ids = glyph_ids(&Picture::text("Hello", TextStyle::default().family("No Such Family")));
    assert!(ids.len() == 5 && !ids.contains(&0));
}

#[test]
fn the_built_in_fonts_are_used_alone_once_selected() {
    let font = |style| record(&built_in("a", style)).runs[0].font.data.clone();
    let style = TextStyle::default;
    assert!(font(style()).data() == dejavu::sans::regular());
    assert!(font(style().bold()).data() == dejavu::sans::bold());
    assert!(font(style().serif()).data() == dejavu::serif::regular());
    assert!(font(style().monospace()).data() == dejavu::sans_mono::regular());
}

#[test]
fn text_is_shaped() {
    let text = |text| built_in(text, TextStyle::new(100.0));
    assert_eq!(glyph_ids(&text("fi")).len(), 1, "a ligature");
    assert!(
        text("AV").bounds().width() < text("A").bounds().width() + text("V").bounds().width() - 3.0
    );
    assert_eq!(glyph_ids(&text("אב")), [glyph_ids(&text("ב")), glyph_ids(&text("א"))].concat());
}

#[test]
fn lines_break_wrap_and_align() {
    let style = TextStyle::new(10.0).monospace().line_height(2.0);
    let bounds = |text, style| built_in(text, style).bounds().round();
    assert_eq!(bounds("aaaa\naa", style.clone()), Rect::new(0.0, 0.0, 24.0, 40.0));
    assert_eq!(bounds("aaaa aaaa aaaa", style.clone().wrap(40.0)), Rect::new(0.0, 0.0, 24.0, 60.0));
    assert_eq!(bounds("aaaaaaaa", style.clone().wrap(25.0)), Rect::new(0.0, 0.0, 24.0, 40.0));
    let centred = style.clone().wrap(100.0).align(TextAlign::Center);
    assert_eq!(bounds("aaaa", centred), Rect::new(38.0, 0.0, 62.0, 20.0));
    assert_eq!(bounds("aaaa", style.wrap(100.0).align(TextAlign::End)).x1, 100.0);
}

#[test]
fn odd_text_and_widths_are_harmless() {
    assert!(built_in("", TextStyle::default()).is_empty());
    for width in [0.0, -1.0, f64::INFINITY, 1e300] {
        let picture =
            built_in("a\0\u{202e}b\u{301}\r\n\t\u{10ffff}", TextStyle::default().wrap(width));
        assert!(picture.bounds().is_finite() && glyph_ids(&picture).len() >= 2);
    }
}

#[test]
fn a_registered_font_is_found_on_every_thread() {
    assert!(Fonts::register(b"not a font").unwrap_err().to_string().contains("TrueType"));
    let file = dejavu::sans::extra_light();
    let style = TextStyle::default().family(Fonts::register(file).unwrap()).weight(200);
    let picture = thread::spawn(|| built_in("a", style)).join().unwrap();
    assert!(record(&picture).runs[0].font.data.data() == file);
}
