//! Walking the part of a picture that lies under a warp.
//!
//! Here the view is that of the device, and a warp takes local coordinates to it. Only single
//! shapes are tested for lying where the warp is affine. If groups were, a change to one shape
//! could change how its neighbours are drawn, outside the damage.

use std::rc::Rc;

use kurbo::{Affine, BezPath, Rect, Shape};

use super::view::BLEED;
use super::{Step, Walk};
use crate::Warp;
use crate::canvas::{Canvas, Outline};
use crate::node::{Kind, Node};
use crate::plane::{PLANE, overlap};
use crate::warp::Bend;

impl<'a, C: Canvas> Walk<'a, C> {
    /// Goes from affine drawing to warped.
    ///
    /// A lens is drawn in two parts that share no pixel, and so leave no seam: the box around it,
    /// and everything else, which is drawn as if there were no lens.
    #[cold]
    pub(super) fn begin_warp(&mut self, bend: &Bend, child: &'a Node) {
        let warp =
            Rc::new(bend.within(self.view.tolerance / 5.0).to_warp().then(self.view.transform));
        let Some(footprint) = bend.footprint() else {
            self.enter(self.view.device());
            return self.steps.push(Step::DrawBent(child, warp));
        };
        let pixels = self.view.transform.transform_rect_bbox(footprint).inflate(BLEED, BLEED);
        let stage = self.view.stage.inflate(8.0, 8.0).expand();
        let hole = pixels.expand().intersect(stage);
        let mut outside = stage.to_path(0.0);
        if !hole.is_zero_area() {
            outside.extend(hole.to_path(0.0).reverse_subpaths());
            self.steps.push(Step::DrawLens(child, warp, Box::new(hole)));
        }
        if hole != stage {
            self.pen.canvas.push_clip(Outline::Path(&outside), &Affine::IDENTITY);
            self.steps.extend([Step::PopClip, Step::Draw(child)]);
        }
    }

    #[cold]
    pub(super) fn draw_lens(&mut self, child: &'a Node, warp: Rc<Warp>, hole: Rect) {
        let Some(inner) = self.view.device().staged(hole) else { return };
        self.pen.canvas.push_clip(Outline::Rect(&hole), &Affine::IDENTITY);
        self.steps.push(Step::PopClip);
        self.enter(inner);
        self.steps.push(Step::DrawBent(child, warp));
    }

    #[cold]
    pub(super) fn draw_bent(&mut self, node: &'a Node, warp: Rc<Warp>) {
        let (pen, view) = (&mut self.pen, &self.view);
        let pixels = warp.forward_bounds(node.bounds).unwrap_or(PLANE);
        if !overlap(pixels, view.area) {
            return;
        }
        let (child, warp) = match &node.kind {
            Kind::Blank => return,
            Kind::Fill(geometry, texture) => {
                return pen.fill_bent(geometry, &node.bounds, texture, &warp, view);
            }
            Kind::Stroke(stroked) => return pen.stroke_bent(stroked, &node.bounds, &warp, view),
            Kind::Text(text) => return pen.text_bent(text, &warp, view),
            Kind::Analysis(analysis) => {
                let tolerance = view.tolerance / warp.stretch(analysis.geometry.extent());
                return self.draw_analysis(analysis, tolerance, Some(warp));
            }
            Kind::Stack(stack) => {
                let source = warp.backward_bounds(view.area).unwrap_or(PLANE);
                let step = |child| Step::DrawBent(child, Rc::clone(&warp));
                return match stack.search(source) {
                    Some(nearby) => self.steps.extend(nearby.rev().map(step)),
                    None => {
                        let all = stack.children().iter().map(|child| &**child);
                        let nearby = all.filter(|child| overlap(child.bounds, source));
                        self.steps.extend(nearby.rev().map(step));
                    }
                };
            }
            Kind::Region(_, _, child) => (child, warp),
            Kind::Transform(inner, child) => (child, Rc::new(Warp::from(*inner).then(&*warp))),
            Kind::Warp(inner, child) => (child, Rc::new(inner.to_warp().then(&*warp))),
            Kind::Clip(geometry, child) => {
                let edge: BezPath = pen.project(geometry, &warp, view);
                let Some(inner) = view.confined(edge.control_box()) else { return };
                pen.canvas.push_clip(Outline::Path(&edge), &Affine::IDENTITY);
                self.steps.push(Step::PopClip);
                self.enter(inner);
                (child, warp)
            }
            Kind::Opacity(opacity, child) => {
                if !self.fade(*opacity, pixels) {
                    return;
                }
                (child, warp)
            }
        };
        self.steps.push(Step::DrawBent(child, warp));
    }
}
