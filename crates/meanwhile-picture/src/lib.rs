//! Pictures as values: shapes, text, images, transformations and regions.
//!
//! A [`Picture`] is immutable and cheap to clone. Small ones are combined into large ones, which
//! share their parts. A picture also carries its *regions*, the shapes that receive input, so
//! input follows a picture wherever it is moved, scaled or placed twice.
//!
//! ```
//! use meanwhile_picture::{Picture, Point, Rect, RegionId, TextStyle, colors};
//!
//! let id = RegionId::new();
//! let face = Rect::new(0.0, 0.0, 80.0, 30.0).to_rounded_rect(6.0);
//! let button = Picture::text("Save", TextStyle::new(16.0).color(colors::WHITE))
//!     .center_at((40.0, 15.0))
//!     .over(Picture::fill(face, colors::STEEL_BLUE))
//!     .region(id, face);
//!
//! let hits = button.scale(2.0).translate((100.0, 100.0)).hit((120.0, 110.0));
//! assert_eq!((hits[0].region, hits[0].point), (id, Point::new(10.0, 5.0)));
//! ```
//!
//! A [`Curve`], an [`Area`], a [`Brush`] and a [`Warp`] can each be any function. They stay functions
//! until they are drawn, so they are sharp at any zoom, and input follows them too.
//!
//! Coordinates are logical pixels, with x to the right and y downwards.
//!
//! # Numbers out of range
//!
//! No number makes a picture panic or hang, and a bad one affects only the part that it is in.
//! The plane reaches to ±10³⁰. A [`Rect`] is cut off there, so an infinite one covers everything.
//! Any other shape, stroke or transformation with a number beyond that, and anything with a NaN,
//! gives the empty picture.

mod analysis;
mod area;
mod arrange;
mod brush;
pub mod canvas;
mod curve;
mod decode;
mod difference;
mod draw;
mod fit;
mod geometry;
mod gradient;
mod hit;
mod image;
#[doc(hidden)]
pub mod internal;
mod node;
mod picture;
mod plane;
mod pyramid;
mod recipe;
mod recolor;
mod region;
mod replacement;
mod shader;
mod shrink;
mod snap;
mod stack;
mod stroke;
mod svg;
#[cfg(feature = "svg")]
mod svg_file;
mod texels;
mod text;
mod track;
mod warp;
mod warped_image;

pub use kurbo::{
    self, Affine, BezPath, Cap, Circle, Ellipse, Join, Line, Point, Rect, RoundedRect, Shape, Size,
    Stroke, Vec2,
};
pub use peniko::color::palette::css as colors;
pub use peniko::{self, Color, Gradient};

pub use crate::area::{Area, OpenCurveError};
pub use crate::brush::Brush;
pub use crate::curve::Curve;
pub use crate::image::{Image, ImageError};
pub use crate::picture::Picture;
pub use crate::region::{Hit, Mapping, RegionId};
pub use crate::stroke::StrokeStyle;
pub use crate::svg::SvgSizeError;
pub use crate::text::{FontError, Fonts, TextAlign, TextStyle};
pub use crate::warp::{Lens, Warp, norm, profile};
