//! Playing a picture onto a canvas.

mod bent;
mod cut;
mod edges;
mod image;
mod paint;
mod pen;
mod project;
mod raster;
mod view;

use std::rc::Rc;
use std::slice;
use std::sync::Arc;

use kurbo::{Affine, Rect};

pub(crate) use self::cut::{Open, cut, hull};
pub(crate) use self::edges::moved_edges;
use self::pen::Pen;
pub(crate) use self::raster::{one_by_one, raster};
pub(crate) use self::view::{BLEED, TOLERANCE};
use self::view::{STAGE, View};
use crate::analysis::{Analysis, MAX_ANALYSES};
use crate::canvas::Canvas;
use crate::node::{Kind, Node};
use crate::plane::overlap;
use crate::snap::PixelGrid;
use crate::{Picture, Warp};

/// What is left to do after the node in hand. It is kept on the heap, as pictures nest deeply.
enum Step<'a> {
    Draw(&'a Node),
    DrawAll(slice::Iter<'a, Arc<Node>>),
    /// With the way from its coordinates to the device.
    DrawBent(&'a Node, Rc<Warp>),
    /// The same, for only the pixels around a lens.
    DrawLens(&'a Node, Rc<Warp>, Box<Rect>),
    RestoreView,
    PopClip,
    PopLayer,
}

struct Walk<'a, C> {
    pen: Pen<'a, C>,
    steps: Vec<Step<'a>>,
    view: View,
    outer_views: Vec<View>,
    /// How many analyses this walk lies inside.
    analyses: u8,
}

impl Picture {
    /// Plays the picture onto a canvas. This is for renderers; see [`canvas`](crate::canvas).
    ///
    /// `transform` takes the picture to device pixels. What cannot touch `area` is left out, and
    /// the calls for the rest do not depend on `area`, so drawing a part gives the same pixels
    /// there as drawing the whole.
    pub fn draw(&self, canvas: &mut impl Canvas, transform: Affine, area: Rect) {
        let view = View::new(transform, area, canvas.stage());
        let (Some(root), Some(view)) = (self.node(), view) else { return };
        let steps = vec![Step::Draw(root)];
        let pen = Pen::new(canvas, PixelGrid::new(transform));
        Walk { pen, steps, view, outer_views: Vec::new(), analyses: 0 }.run();
    }
}

/// What [`Picture::draw`] looks at of a picture, for `area` of the device.
pub(crate) fn local_area(transform: Affine, area: Rect) -> Option<Rect> {
    View::new(transform, area, STAGE).map(|view| view.local_area)
}

impl<'a, C: Canvas> Walk<'a, C> {
    fn run(mut self) {
        while let Some(step) = self.steps.pop() {
            match step {
                Step::Draw(node) => self.draw(node),
                Step::DrawAll(siblings) => self.draw_all(siblings),
                Step::DrawBent(node, warp) => self.draw_bent(node, warp),
                Step::DrawLens(node, warp, hole) => self.draw_lens(node, warp, *hole),
                Step::RestoreView => self.view = self.outer_views.pop().expect("views are paired"),
                Step::PopClip => self.pen.canvas.pop_clip(),
                Step::PopLayer => self.pen.canvas.pop_layer(),
            }
        }
    }

    /// Large stacks are mostly single shapes or out of view, so those do not touch `steps`.
    fn draw_all(&mut self, mut siblings: slice::Iter<'a, Arc<Node>>) {
        while let Some(node) = siblings.find(|node| overlap(node.bounds, self.view.local_area)) {
            match &node.kind {
                Kind::Fill(geometry, texture) => {
                    self.pen.fill(geometry, &node.bounds, texture, &self.view)
                }
                Kind::Stroke(stroked) => self.pen.stroke(stroked, &node.bounds, &self.view),
                _ => return self.steps.extend([Step::DrawAll(siblings), Step::Draw(node)]),
            }
        }
    }

    fn draw(&mut self, mut node: &'a Node) {
        while overlap(node.bounds, self.view.local_area) {
            let (pen, view, bounds) = (&mut self.pen, &self.view, &node.bounds);
            node = match &node.kind {
                Kind::Blank => return,
                Kind::Fill(geometry, texture) => return pen.fill(geometry, bounds, texture, view),
                Kind::Stroke(stroked) => return pen.stroke(stroked, bounds, view),
                Kind::Text(text) => return pen.text(text, view),
                Kind::Analysis(analysis) => {
                    return self.draw_analysis(analysis, self.view.tolerance, None);
                }
                Kind::Warp(bend, child) => return self.begin_warp(bend, child),
                Kind::Stack(stack) => {
                    return match stack.search_in_view(*bounds, view.local_area) {
                        Some(nearby) => self.steps.extend(nearby.rev().map(Step::Draw)),
                        None => self.steps.push(Step::DrawAll(stack.children().iter())),
                    };
                }
                Kind::Region(_, _, child) => child,
                Kind::Transform(transform, child) => {
                    let Some(inner) = view.transformed(*transform) else { return };
                    // Nearly all text is placed so, and it leaves no steps that need the view.
                    if let Kind::Text(text) = &child.kind {
                        return pen.text(text, &inner);
                    }
                    self.enter(inner);
                    child
                }
                Kind::Clip(geometry, child) => {
                    let Some(inner) = view.confined(*bounds) else { return };
                    pen.push_clip(geometry, view);
                    self.steps.push(Step::PopClip);
                    self.enter(inner);
                    child
                }
                Kind::Opacity(opacity, child) => {
                    if !self.fade(*opacity, *bounds) {
                        return;
                    }
                    child
                }
            };
        }
    }

    /// Enters a faded group, unless nothing would be left to see.
    fn fade(&mut self, opacity: f32, bounds: Rect) -> bool {
        let Some(inner) = self.view.faded(opacity) else { return false };
        if inner.layers > self.view.layers {
            self.pen.canvas.push_layer(opacity, self.view.pixels_under(bounds));
            self.steps.push(Step::PopLayer);
        }
        self.enter(inner);
        true
    }

    /// The picture lives only for this call, so it has a walk of its own.
    #[cold]
    fn draw_analysis(&mut self, analysis: &Analysis, tolerance: f64, warp: Option<Rc<Warp>>) {
        if self.analyses == MAX_ANALYSES {
            return;
        }
        let picture = analysis.picture(tolerance);
        let Some(root) = picture.node() else { return };
        let steps = vec![warp.map_or(Step::Draw(root), |warp| Step::DrawBent(root, warp))];
        let (pen, analyses) = (Pen::new(&mut *self.pen.canvas, self.pen.grid), self.analyses + 1);
        Walk { pen, steps, view: self.view, outer_views: Vec::new(), analyses }.run();
    }

    fn enter(&mut self, inner: View) {
        self.outer_views.push(std::mem::replace(&mut self.view, inner));
        self.steps.push(Step::RestoreView);
    }
}
