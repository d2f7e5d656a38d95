//! The sizes of views, and the places of their children.

use meanwhile_picture::{Affine, Size, Vec2};
use taffy::{AvailableSpace, LayoutInput, MaybeMath, RequestedAxis, RunMode, SizingMode};

use super::View;
use super::family::Family;
use super::style::{Layout, usable};

pub(super) type Extent = taffy::Size<f32>;

/// What an overflowing view would like, since it does not follow its contents.
const VIEWPORT: Size = Size::new(200.0, 120.0);

fn question(known: taffy::Size<Option<f32>>, axis: RequestedAxis) -> LayoutInput {
    LayoutInput {
        run_mode: RunMode::ComputeSize,
        known_dimensions: known,
        axis,
        ..LayoutInput::HIDDEN
    }
}

fn extent(size: Size) -> Extent {
    Extent { width: size.width as f32, height: size.height as f32 }
}

pub(super) fn size(extent: Extent) -> Size {
    Size::new(usable(extent.width.into()), usable(extent.height.into()))
}

/// The factors of a transformation that only scales, under which a view can still be stretched.
fn plain_scale(transform: Affine) -> Option<Vec2> {
    let [x, skew_y, skew_x, y, ..] = transform.as_coeffs();
    (x > 0.0 && y > 0.0 && skew_x == 0.0 && skew_y == 0.0).then_some(Vec2::new(x, y))
}

impl View {
    /// The size that it would like, if it may be at most this wide.
    pub(crate) fn size_within(&self, limit: f64) -> Size {
        let width = self.natural_size().width.min(limit).ceil();
        Size::new(width, self.height_at(width))
    }

    fn natural_size(&self) -> Size {
        size(self.measure(question(taffy::Size::NONE, RequestedAxis::Both)))
    }

    /// The width below which its contents do not fit, whatever width it claims.
    pub(super) fn content_width(&self) -> f32 {
        let available_space =
            taffy::Size { width: AvailableSpace::MinContent, height: AvailableSpace::MaxContent };
        let asked = question(taffy::Size::NONE, RequestedAxis::Horizontal);
        self.measure(LayoutInput { available_space, sizing_mode: SizingMode::ContentSize, ..asked })
            .width
    }

    /// The least width that flexbox gives it.
    pub(super) fn least_width(&self) -> f32 {
        let claim = &self.0.claim;
        claim.width.unwrap_or_else(|| if claim.can_be_cut { 0.0 } else { self.content_width() })
    }

    fn height_at(&self, width: f64) -> f64 {
        let known = taffy::Size { width: Some(width as f32), height: None };
        size(self.measure(question(known, RequestedAxis::Vertical))).height.ceil()
    }

    /// Leaves out of the question and the answer all that does not matter, so that more are equal.
    pub(super) fn measure(&self, asked: LayoutInput) -> Extent {
        let known = asked.known_dimensions;
        match (asked.axis, known.width, known.height) {
            (_, Some(width), Some(height)) => return Extent { width, height },
            (RequestedAxis::Horizontal, Some(width), _) => return Extent { width, height: 0.0 },
            (RequestedAxis::Vertical, _, Some(height)) => return Extent { width: 0.0, height },
            _ => {}
        }
        let available_space = asked
            .available_space
            .zip_map(known, |space, known| known.map_or(space, AvailableSpace::Definite));
        let question = LayoutInput {
            available_space,
            sizing_mode: asked.sizing_mode,
            ..question(known, asked.axis)
        };
        self.0.memory.recall(&question).unwrap_or_else(|| {
            let answer = self.compute(question);
            let answer = match question.axis {
                RequestedAxis::Horizontal => Extent { height: 0.0, ..answer },
                RequestedAxis::Vertical => Extent { width: 0.0, ..answer },
                RequestedAxis::Both => answer,
            };
            self.0.memory.keep(question, answer);
            answer
        })
    }

    fn compute(&self, question: LayoutInput) -> Extent {
        let known = match question.sizing_mode {
            SizingMode::InherentSize => question.known_dimensions.or(self.0.claim.size()),
            SizingMode::ContentSize => question.known_dimensions,
        };
        let space = question.available_space;
        let within =
            |natural: Size, least: Size| {
                let bounds =
                    extent(natural).zip_map(extent(least), |natural, least| (natural, least));
                space.zip_map(bounds, |space, (natural, least)| {
                    if space == AvailableSpace::MinContent { least } else { natural }
                })
            };
        let content = match (&self.0.layout, self.0.children.get(0)) {
            (Layout::Fixed(natural, least), _) => within(*natural, *least),
            (Layout::Overflowing { .. }, _) => within(VIEWPORT, Size::ZERO),
            (Layout::Flowing(flow), _) => extent(flow(match (known.width, space.width) {
                (Some(width), _) | (_, AvailableSpace::Definite(width)) => width.into(),
                (_, AvailableSpace::MinContent) => 0.0,
                (_, AvailableSpace::MaxContent) => f64::INFINITY,
            })),
            (Layout::Padded(insets), Some(child)) => {
                let padding = extent(insets.size());
                let known_dimensions = known.maybe_sub(padding).maybe_max(Extent::ZERO);
                let available_space = space.maybe_sub(padding);
                child.measure(LayoutInput { known_dimensions, available_space, ..question })
                    + padding
            }
            (Layout::Transformed(transform), Some(child)) => match plain_scale(*transform) {
                Some(scale) => {
                    let scale = extent(scale.to_size());
                    let known_dimensions =
                        known.zip_map(scale, |side, by| side.map(|side| side / by));
                    let available_space = space
                        .zip_map(scale, |space, by| space.map_definite_value(|side| side / by));
                    let inner = child.measure(LayoutInput {
                        known_dimensions,
                        available_space,
                        ..question
                    });
                    inner.zip_map(scale, |side, by| (side * by).ceil())
                }
                None => extent(
                    transform.transform_rect_bbox(child.natural_size().to_rect()).size().ceil(),
                ),
            },
            _ => {
                let wanted = Family::of(self).run(question);
                // Taffy lets a container of no settled width be wider than the room on offer.
                let (None, AvailableSpace::Definite(room)) = (known.width, space.width) else {
                    return wanted;
                };
                if wanted.width <= room || !self.can_squeeze() {
                    return wanted;
                }
                let width = Some(room.max(self.content_width()));
                let known_dimensions = taffy::Size { width, ..known };
                return self.measure(LayoutInput { known_dimensions, ..question });
            }
        };
        known.unwrap_or(extent(size(content)))
    }

    /// Where each child goes, and its size, when the view has this size.
    pub(super) fn arrange(&self, room: Size) -> Vec<(Affine, Size)> {
        let Some(child) = self.0.children.get(0) else { return Vec::new() };
        vec![match self.0.layout {
            Layout::Padded(insets) => {
                (Affine::translate((insets.x0, insets.y0)), (room - insets.size()).max(Size::ZERO))
            }
            Layout::Transformed(transform) => match plain_scale(transform) {
                Some(Vec2 { x, y }) => {
                    let inner = Size::new(usable(room.width / x), usable(room.height / y));
                    (Affine::scale_non_uniform(x, y), inner)
                }
                None => {
                    let inner = child.natural_size();
                    let center = transform * inner.to_rect().center();
                    (transform.then_translate(room.to_rect().center() - center), inner)
                }
            },
            Layout::Overflowing { is_wide } => {
                let width =
                    if is_wide { child.natural_size().width.max(room.width) } else { room.width };
                (Affine::IDENTITY, Size::new(width, child.height_at(width).max(room.height)))
            }
            _ => {
                let mut family = Family::of(self);
                let known = extent(room).map(Some);
                family.run(LayoutInput {
                    run_mode: RunMode::PerformLayout,
                    available_space: extent(room).map(AvailableSpace::Definite),
                    ..question(known, RequestedAxis::Both)
                });
                return family.places;
            }
        }]
    }
}
