//! The raster images inside an SVG file.

use std::collections::HashMap;
use std::sync::Arc;

use data_url::DataUrl;
use roxmltree::Document;
use usvg::{ImageHrefResolver, ImageKind};

use super::{cannot_draw, links_out, too_much, xml};
use crate::{Image, ImageError};

#[derive(Default)]
pub(super) struct Embedded {
    images: Vec<Image>,
    /// The place in `images` for the bytes of each file.
    places: HashMap<Vec<u8>, usize>,
}

impl Embedded {
    pub(super) fn new(document: &Document<'_>) -> Result<Self, ImageError> {
        let (mut embedded, mut pixels) = (Self::default(), 0.0);
        let elements = document.descendants().filter(|&node| xml::name(node) == Some("image"));
        for link in elements.filter_map(xml::href).filter(|link| !link.is_empty()) {
            let url = DataUrl::process(link).map_err(|_| links_out(link))?;
            let (file, _) = url
                .decode_to_vec()
                .map_err(|_| ImageError::damaged("an image in it is not base64"))?;
            if embedded.places.contains_key(&file) {
                continue;
            }
            let image = Image::decode(&file).map_err(|error| match error {
                ImageError::Format => cannot_draw(format!("an embedded {}", url.mime_type())),
                _ => error,
            })?;
            pixels += image.size().area();
            if pixels > Image::MAX_PIXELS as f64 {
                return Err(too_much("the images in it have too many pixels"));
            }
            embedded.places.insert(file, embedded.images.len());
            embedded.images.push(image);
        }
        Ok(embedded)
    }

    /// It opens no file. usvg reads only an image's size, and would miss its EXIF orientation, so it
    /// is given the start of a GIF of the upright size, followed by the image's place.
    pub(super) fn resolver(&self) -> ImageHrefResolver<'_> {
        ImageHrefResolver {
            resolve_data: Box::new(|_, file, _, _| {
                let place = *self.places.get(&*file)?;
                let [width, height] =
                    self.images[place].pyramid.size().map(|side| (side as u16).to_le_bytes());
                let stand_in = [b"GIF89a", &width[..], &height, &place.to_le_bytes()].concat();
                Some(ImageKind::GIF(Arc::new(stand_in)))
            }),
            resolve_string: Box::new(|_, _, _| None),
        }
    }

    pub(super) fn get(&self, kind: &ImageKind) -> Result<Image, ImageError> {
        let place = match kind {
            // A glyph of a bitmap font, such as an emoji.
            ImageKind::PNG(file) => return Image::decode(file),
            ImageKind::GIF(stand_in) => stand_in.last_chunk().copied().map(usize::from_le_bytes),
            _ => None,
        };
        let image = place.and_then(|place| self.images.get(place));
        image.cloned().ok_or_else(|| cannot_draw("a glyph that is an image of a rare format"))
    }
}
