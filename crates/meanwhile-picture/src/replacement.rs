//! Finding that two stacks differ in one child alone, so that a renderer can draw only that.

use std::ptr;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use crate::Picture;
use crate::draw::local_area;
use crate::node::{Kind, Node};
use crate::stack::Stack;

/// The one child in which two versions of some [`Layers`](crate::internal::Layers) differ.
#[derive(Debug)]
pub struct Replacement<'a> {
    /// Empty if the child has just come.
    pub old: Picture,
    /// Empty if the child has gone. The stack has it only once, so it identifies its layer.
    pub new: Picture,
    after: &'a Picture,
}

impl<'a> Replacement<'a> {
    /// `None` if the two pictures differ in any other way, or in none.
    pub fn between(before: &Picture, after: &'a Picture) -> Option<Self> {
        let (Stack::Tree(a), stack @ Stack::Tree(b)) = (as_stack(before)?, as_stack(after)?) else {
            return None;
        };
        let pairs = a.unshared(b).map(|pair| pair.map(|child| Picture(child.first().cloned())));
        let mut changes = pairs.filter(|[old, new]| !is_same(old, new));
        let (Some([old, new]), None) = (changes.next(), changes.next()) else { return None };
        if let Some(node) = new.node() {
            let corner = Rect::from_origin_size(node.bounds.origin(), (0.0, 0.0));
            if stack.search(corner)?.filter(|&other| ptr::eq(other, node)).count() > 1 {
                return None;
            }
        }
        Some(Self { old, new, after })
    }

    /// Whether nothing is drawn after the new child, when the stack is drawn with `transform` in
    /// `area` of the device.
    pub fn is_on_top(&self, transform: Affine, area: Rect) -> bool {
        let is_new = |child: &Node| self.new.node().is_some_and(|new| ptr::eq(new, child));
        let nearby =
            local_area(transform, area).and_then(|area| as_stack(self.after)?.search(area));
        nearby.is_some_and(|nearby| nearby.skip_while(|child| !is_new(child)).nth(1).is_none())
    }
}

/// Whether the two are clones of one picture, or both empty.
pub fn is_same(a: &Picture, b: &Picture) -> bool {
    a.0.as_ref().map(Arc::as_ptr) == b.0.as_ref().map(Arc::as_ptr)
}

fn as_stack(picture: &Picture) -> Option<&Stack> {
    if let Kind::Stack(stack) = &picture.node()?.kind { Some(stack) } else { None }
}
