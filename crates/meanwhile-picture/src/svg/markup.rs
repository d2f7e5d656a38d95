//! Values as SVG spells them.

use std::fmt::{self, Display, Formatter, Write};

use kurbo::{Affine, BezPath, PathEl};
use peniko::Color;

/// Text that is safe as content and inside quotes. What XML cannot hold becomes U+FFFD.
pub(super) struct Escaped<'a>(pub(super) &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&apos;"),
            '\t' | '\n' | '\r' => f.write_char(' '),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}

/// A `transform` attribute, or nothing for the identity.
pub(super) struct Matrix(pub(super) Affine);

impl Matrix {
    pub(super) fn value(&self) -> String {
        let [a, b, c, d, e, f] = self.0.as_coeffs();
        format!("matrix({a} {b} {c} {d} {e} {f})")
    }
}

impl Display for Matrix {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.0 == Affine::IDENTITY {
            Ok(())
        } else {
            write!(f, " transform=\"{}\"", self.value())
        }
    }
}

/// A path in `f32`, which is all that a canvas is promised to need.
pub(super) struct PathData<'a>(pub(super) &'a BezPath);

impl Display for PathData<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|element| {
            let (command, points) = match element {
                PathEl::MoveTo(a) => ('M', &[a][..]),
                PathEl::LineTo(a) => ('L', &[a][..]),
                PathEl::QuadTo(a, b) => ('Q', &[a, b][..]),
                PathEl::CurveTo(a, b, c) => ('C', &[a, b, c][..]),
                PathEl::ClosePath => ('Z', &[][..]),
            };
            f.write_char(command)?;
            points.iter().try_for_each(|point| write!(f, "{},{} ", point.x as f32, point.y as f32))
        })
    }
}

/// The attributes for a colour and, unless it is opaque, its opacity.
pub(super) fn color(name: &str, opacity_name: &str, color: Color) -> String {
    let [red, green, blue, _] = color.to_rgba8().to_u8_array();
    let opaque = format!(" {name}=\"#{red:02x}{green:02x}{blue:02x}\"");
    match color.components[3] {
        1.0 => opaque,
        alpha => format!("{opaque} {opacity_name}=\"{alpha}\""),
    }
}
