//! Reading SVG files as pictures. usvg resolves styles, units and references.

mod css;
mod embedded;
mod even_odd;
mod fonts;
mod paint;
mod style;
mod support;
mod tile;
mod tree;
mod weight;
mod xml;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use usvg::{Options, Resolvers, Tree};

use self::embedded::Embedded;
use self::fonts::{DEFAULT_FAMILY, FontChoices};
use self::style::Styles;
use self::tree::Converter;
use crate::node::Kind;
use crate::{ImageError, Picture, Rect};

/// Enough for usvg, which recurses, at the deepest nesting that is let through.
const STACK: usize = 16 << 20;

impl Picture {
    /// Reads an SVG file, as [`from_svg`](Self::from_svg) does its bytes. It needs the feature
    /// `svg`.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, and wherever `from_svg` fails. The error names the file.
    pub fn load_svg(path: impl AsRef<Path>) -> Result<Self, ImageError> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        File::open(path)
            .and_then(|file| file.take(xml::MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| ImageError::Read { path: path.into(), cause })?;
        Self::from_svg(bytes).map_err(|error| error.in_file(path))
    }

    /// The shapes of an SVG document, which stay sharp at any zoom. It needs the feature `svg`.
    ///
    /// The picture's bounds are the document's width and height, from the origin. Text becomes
    /// outlines, in the calling thread's [`Fonts`](crate::Fonts). No file or URL that the document
    /// names is read, no script is run, and nothing is animated.
    ///
    /// # Errors
    ///
    /// If it is not SVG; has a filter, a mask, a blend mode or a link to another file; or is
    /// over 64 MiB, 128 levels, several hundred thousand shapes, or 10,000 bytes in one `<text>`.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_picture::{Picture, Rect};
    ///
    /// let icon = Picture::from_svg(
    ///     r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
    ///          <circle cx="12" cy="12" r="8" fill="teal"/>
    ///        </svg>"#,
    /// )?;
    /// assert_eq!(icon.scale(10.0).bounds(), Rect::new(0.0, 0.0, 240.0, 240.0));
    /// # Ok::<(), meanwhile_picture::ImageError>(())
    /// ```
    pub fn from_svg(document: impl AsRef<[u8]>) -> Result<Self, ImageError> {
        stacker::maybe_grow(STACK, STACK, || read(document.as_ref()))
    }
}

fn read(bytes: &[u8]) -> Result<Picture, ImageError> {
    let text = css::rewrite(&xml::parse(&xml::text(bytes)?)?)?;
    let document = xml::parse(&text)?;
    let styles = Styles::new(&document)?;
    weight::check(&document, &styles)?;
    support::check(&document, &styles)?;
    let embedded = Embedded::new(&document)?;
    let resolvers = Resolvers { image_href: embedded.resolver(), font: &FontChoices::default() };
    let options = Options { font_family: DEFAULT_FAMILY.into(), ..Options::default() };
    let tree = Tree::from_xmltree(&document, &options, &resolvers).map_err(ImageError::damaged)?;

    let frame = Rect::new(0.0, 0.0, tree.size().width().into(), tree.size().height().into());
    let ink = Converter::new(&embedded).group(tree.root())?.clip(frame);
    // The margins of an icon are part of it.
    Ok(ink.over(Picture::new(crate::plane::cut_to_plane(frame), Kind::Blank)))
}

fn too_much(cause: impl std::fmt::Display) -> ImageError {
    ImageError::unsupported(cause, "simplify it, or export it as a PNG")
}

fn cannot_draw(what: impl std::fmt::Display) -> ImageError {
    ImageError::unsupported(format!("it has {what}"), "remove that, or export it as a PNG")
}

fn links_out(link: &str) -> ImageError {
    let link: String = link.chars().take(100).collect();
    ImageError::unsupported(format!("it links to `{link}`, which is not read"), "embed that in it")
}
