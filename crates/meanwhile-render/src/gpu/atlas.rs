//! Finding out whether vello had room for a scene's images.
//!
//! vello skips an image that finds no room in its atlas, and does not say so. That cannot be foretold:
//! images that come and go cut the atlas up, until a few small ones keep a large one out. But vello
//! keeps a clone of each image that it has placed. So it is lent handles that nothing else holds, and
//! those are counted.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use vello::Scene;
use vello::low_level::vello_encoding::Patch;
use vello::peniko::Blob;

/// Must see every scene that one vello draws.
#[derive(Default)]
pub(super) struct AtlasCheck {
    /// By the image's id.
    lent: HashMap<u64, Weak<Blob<u8>>>,
}

impl AtlasCheck {
    /// Whether `draw` found room for all the images. It leaves the scene empty.
    pub(super) fn around<E>(
        &mut self,
        scene: &mut Scene,
        draw: impl FnOnce(&Scene) -> Result<(), E>,
    ) -> Result<bool, E> {
        self.lent.retain(|_, handle| handle.strong_count() > 0);
        let mut uses = HashMap::<u64, usize>::new();
        for patch in &mut scene.encoding_mut().resources.patches {
            if let Patch::Image { image, .. } = patch {
                let id = image.data.id();
                let lent = self.lent.entry(id).or_default();
                let handle = lent.upgrade().unwrap_or_else(|| Arc::new(image.data.clone()));
                *lent = Arc::downgrade(&handle);
                image.data = Blob::from_raw_parts(handle, id);
                *uses.entry(id).or_default() += 1;
            }
        }
        let drawn = draw(scene);
        scene.reset();
        drawn?;
        // Placed or not, vello has a clone for each use in its latest scene.
        Ok(uses.iter().all(|(id, &uses)| self.lent[id].strong_count() > uses))
    }
}

#[cfg(test)]
mod tests {
    use vello::kurbo::Affine;
    use vello::low_level::vello_encoding::Resolver;
    use vello::peniko::{ImageAlphaType, ImageData, ImageFormat};

    use super::*;

    /// Icons come and go under a large image that is new in each frame, as that of a lens is.
    #[test]
    fn it_notices_just_the_frames_in_which_vello_skips_an_image() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut image = |side| ImageData {
            data: Blob::from(Vec::new()),
            format: ImageFormat::Rgba8,
            alpha_type: ImageAlphaType::Alpha,
            width: rng.u32(1..side),
            height: rng.u32(1..side),
        };
        let (mut check, mut vello) = (AtlasCheck::default(), Resolver::new());
        let mut icons = [(); 25].map(|()| image(160));
        let mut skips = 0;
        for frame in 0..1000 {
            icons[frame / 3 % 25] = image(160);
            let (large, mut scene) = (image(3000), Scene::new());
            for image in icons.iter().chain([&large, &large]) {
                scene.draw_image(image, Affine::IDENTITY);
            }
            let mut is_uploaded = false;
            let had_room = check.around(&mut scene, |scene| {
                let (.., uploads) = vello.resolve(scene.encoding(), &mut Vec::new());
                is_uploaded = uploads.images.iter().any(|(image, ..)| image.data == large.data);
                Ok::<_, ()>(())
            });
            assert_eq!(had_room, Ok(is_uploaded), "in frame {frame}");
            skips += u32::from(!is_uploaded);
        }
        assert!((1..500).contains(&skips), "{skips} frames had an image skipped");
        assert!(check.lent.len() < 500, "{} handles are kept", check.lent.len());
    }
}
