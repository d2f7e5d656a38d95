//! Images in the form that `vello_cpu` samples.

use std::collections::HashMap;

use meanwhile_picture::peniko::{ImageData, WeakBlob};
use vello_cpu::ImageSource;

/// Each image is converted once, and kept for as long as the original lives.
#[derive(Default)]
pub(super) struct Images(HashMap<u64, (WeakBlob<u8>, ImageSource)>);

impl Images {
    pub(super) fn source(&mut self, image: &ImageData) -> ImageSource {
        let convert = || (image.data.downgrade(), ImageSource::from_peniko_image_data(image));
        self.0.entry(image.data.id()).or_insert_with(convert).1.clone()
    }

    pub(super) fn forget_dropped(&mut self) {
        self.0.retain(|_, (original, _)| original.upgrade().is_some());
    }
}
