//! Tidy layout of trees whose nodes have any size, in linear time.
//!
//! Give [`Tidy::lay_out`] the root of your own tree, and functions for a node's children and size.
//! It gives back a rectangle for each node, such that:
//!
//! 1. no two overlap;
//! 2. children keep their order;
//! 3. a parent is centred over its children;
//! 4. equal subtrees look the same wherever they are;
//! 5. a mirrored tree gets the mirrored drawing.
//!
//! The algorithm is from van der Ploeg, *Drawing Non-layered Tidy Trees in Linear Time* (2014).
//! Nothing here recurses, so a tree can be as deep as memory allows.
//!
//! The crate depends on nothing. With the feature `kurbo`, a [`Rect`] converts to kurbo's, and
//! kurbo's `Size` to an [`Extent`].
//!
//! # Examples
//!
//! ```
//! use meanwhile_tree::Tidy;
//!
//! struct Word(&'static str, Vec<Word>);
//!
//! let tree = Word("eats", vec![Word("cat", vec![]), Word("herring", vec![])]);
//! let tidy = Tidy::new().sibling_gap(10.0).level_gap(20.0);
//! let layout = tidy.lay_out(&tree, |word| &word.1, |word| (8.0 * word.0.len() as f64, 16.0))?;
//!
//! let corners: Vec<_> = layout.iter().map(|at| (at.node.0, at.rect.x, at.rect.y)).collect();
//! assert_eq!(corners, [("eats", -16.0, 0.0), ("cat", -45.0, 36.0), ("herring", -11.0, 36.0)]);
//! assert_eq!((layout.bounds().width, layout.bounds().height), (90.0, 52.0));
//! # Ok::<(), meanwhile_tree::LayoutError>(())
//! ```

#![forbid(unsafe_code)]

mod contour;
mod error;
mod gather;
mod geometry;
#[cfg(feature = "kurbo")]
mod kurbo;
mod layout;
mod levels;
mod node_ref;
mod pack;
mod tidy;

pub use error::{LayoutError, LayoutErrorKind};
pub use geometry::{Extent, Orientation, Rect};
pub use layout::{Edge, Layout, Placed};
pub use node_ref::{Id, NodeRef};
pub use tidy::Tidy;
