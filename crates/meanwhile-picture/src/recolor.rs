//! Painting a whole picture in one colour.

use std::collections::HashMap;
use std::slice;
use std::sync::Arc;

use peniko::Color;

use crate::Picture;
use crate::brush::{Texture, displayable};
use crate::node::{Kind, Node};
use crate::stack::Stack;
use crate::stroke::Stroked;
use crate::text::Text;

impl Picture {
    /// The same shapes, text and regions, all in `color`.
    ///
    /// What had a translucent colour stays that much fainter. Any other brush becomes solid.
    ///
    /// ```
    /// # use meanwhile_picture::{Picture, TextStyle, colors};
    /// let title = Picture::text("Meanwhile", TextStyle::new(32.0).color(colors::TEAL));
    /// let shadow = title.clone().recolor(colors::GRAY).translate((2.0, 2.0));
    /// assert!(title.clone().over(shadow).bounds().width() > title.bounds().width());
    /// ```
    pub fn recolor(self, color: Color) -> Self {
        let (Some(root), color) = (&self.0, displayable(color)) else { return self };
        // Children first and with no recursion, and shared parts stay shared.
        let (mut copies, mut pending) = (HashMap::new(), vec![root]);
        while let Some(&node) = pending.last() {
            let waiting = pending.len();
            if !copies.contains_key(&Arc::as_ptr(node)) {
                pending.extend(
                    children(node).iter().filter(|child| !copies.contains_key(&Arc::as_ptr(child))),
                );
                if pending.len() > waiting {
                    continue;
                }
                let kind = recolored(node, color, |child| Arc::clone(&copies[&Arc::as_ptr(child)]));
                copies.insert(Arc::as_ptr(node), Arc::new(Node::new(node.bounds, kind)));
            }
            pending.pop();
        }
        Self(copies.remove(&Arc::as_ptr(root)))
    }
}

fn children(node: &Node) -> &[Arc<Node>] {
    match &node.kind {
        Kind::Blank | Kind::Fill(..) | Kind::Stroke(_) | Kind::Text(_) | Kind::Analysis(_) => &[],
        Kind::Stack(stack) => stack.children(),
        Kind::Transform(_, child)
        | Kind::Warp(_, child)
        | Kind::Clip(_, child)
        | Kind::Opacity(_, child)
        | Kind::Region(_, _, child) => slice::from_ref(child),
    }
}

fn recolored(node: &Node, color: Color, copy: impl Fn(&Arc<Node>) -> Arc<Node>) -> Kind {
    let instead_of = |old: Color| color.multiply_alpha(old.components[3]);
    let paint = |old: &Texture| match old {
        Texture::Color(old) => Texture::Color(instead_of(*old)),
        Texture::Gradient(_) | Texture::Image(_) | Texture::Function(_) => Texture::Color(color),
    };
    match &node.kind {
        Kind::Blank => Kind::Blank,
        Kind::Fill(geometry, old) => Kind::Fill(geometry.clone(), paint(old)),
        Kind::Stroke(old) => {
            Kind::Stroke(Box::new(Stroked { texture: paint(&old.texture), ..(**old).clone() }))
        }
        Kind::Text(old) => {
            Kind::Text(Text { pieces: old.pieces.clone(), color: instead_of(old.color) })
        }
        Kind::Stack(stack) => {
            Kind::Stack(Stack::new(stack.children().iter().map(copy).collect(), stack.summary()))
        }
        Kind::Transform(transform, child) => Kind::Transform(*transform, copy(child)),
        Kind::Analysis(analysis) => Kind::Analysis(Box::new(analysis.recolored(color))),
        Kind::Warp(bend, child) => Kind::Warp(bend.clone(), copy(child)),
        Kind::Clip(geometry, child) => Kind::Clip(geometry.clone(), copy(child)),
        Kind::Opacity(opacity, child) => Kind::Opacity(*opacity, copy(child)),
        Kind::Region(id, geometry, child) => Kind::Region(*id, geometry.clone(), copy(child)),
    }
}
