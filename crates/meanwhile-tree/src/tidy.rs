use crate::gather::{Gathered, gather};
use crate::{
    Extent, Layout, LayoutError, LayoutErrorKind, NodeRef, Orientation, Placed, Rect, levels, pack,
};

/// How to lay trees out. At first they grow down, with no gaps and no layers.
///
/// # Examples
///
/// ```
/// use meanwhile_tree::{Orientation, Tidy};
///
/// let children = [vec![1, 2], vec![3], vec![], vec![]];
/// let widths = [10.0, 10.0, 30.0, 10.0];
/// let left_of_last = |tidy: Tidy| {
///     let layout = tidy.lay_out(0, |&n| children[n].iter().copied(), |&n| (widths[n], 5.0));
///     layout.unwrap().iter().find(|placed| placed.node == 3).unwrap().rect.x
/// };
///
/// let sideways = Tidy::new().orientation(Orientation::Right).sibling_gap(1.0).level_gap(2.0);
/// assert_eq!(left_of_last(sideways), 24.0);
/// assert_eq!(left_of_last(sideways.layered()), 44.0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct Tidy {
    sibling_gap: f64,
    pub(crate) level_gap: f64,
    pub(crate) layered: bool,
    orientation: Orientation,
}

impl Tidy {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The least room between nodes that are side by side, siblings or not.
    ///
    /// # Panics
    ///
    /// If `gap` is negative, infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use meanwhile_tree::Tidy;
    /// let layout = Tidy::new().sibling_gap(4.0).lay_out(2, |&n| 0..n, |_| (8.0, 2.0))?;
    /// assert_eq!(layout.bounds().width, 20.0);
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    #[track_caller]
    pub fn sibling_gap(self, gap: f64) -> Self {
        Self { sibling_gap: checked(gap), ..self }
    }

    /// The room between a parent and its children.
    ///
    /// # Panics
    ///
    /// If `gap` is negative, infinite or NaN.
    ///
    /// # Examples
    ///
    /// ```
    /// # use meanwhile_tree::Tidy;
    /// let layout = Tidy::new().level_gap(5.0).lay_out(1, |&n| 0..n, |_| (8.0, 2.0))?;
    /// assert_eq!(layout.bounds().height, 9.0);
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    #[track_caller]
    pub fn level_gap(self, gap: f64) -> Self {
        Self { level_gap: checked(gap), ..self }
    }

    /// Makes nodes of equal depth begin on one line, in a row as tall as the tallest of them.
    ///
    /// ```
    /// # use meanwhile_tree::Tidy;
    /// let (children, heights) = ([1..3, 3..4, 0..0, 0..0], [1.0, 1.0, 9.0, 1.0]);
    /// let layout = Tidy::new().layered().lay_out(0, |&n: &usize| children[n].clone(), |&n| (1.0, heights[n]))?;
    /// assert_eq!(layout.bounds().height, 11.0);
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    pub fn layered(self) -> Self {
        Self { layered: true, ..self }
    }

    /// The direction of growth.
    ///
    /// ```
    /// # use meanwhile_tree::{Orientation, Tidy};
    /// let layout = Tidy::new().orientation(Orientation::Up).lay_out(1, |&n| 0..n, |_| (8.0, 2.0))?;
    /// assert_eq!(layout.bounds().y, -4.0);
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    pub fn orientation(self, orientation: Orientation) -> Self {
        Self { orientation, ..self }
    }

    /// Lays out the tree under `root`, in time and memory proportional to its number of nodes.
    ///
    /// `children` and `extent` are called once a node, in preorder. `extent` gives a pair
    /// `(width, height)` or an [`Extent`]. A node that has two parents is drawn twice.
    ///
    /// # Errors
    ///
    /// A bad size or position, or a cycle: see [`LayoutErrorKind`]. The error names the node.
    ///
    /// # Examples
    ///
    /// ```
    /// # use meanwhile_tree::Tidy;
    /// let layout = Tidy::new().lay_out(2, |&n| 0..n, |_| (8.0, 2.0))?;
    /// assert!(layout.iter().map(|at| (at.node, at.depth())).eq([(2, 0), (0, 1), (1, 1), (0, 2)]));
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    pub fn lay_out<N: NodeRef, C: IntoIterator<Item = N>, E: Into<Extent>>(
        &self,
        root: N,
        children: impl FnMut(&N) -> C,
        mut extent: impl FnMut(&N) -> E,
    ) -> Result<Layout<N>, LayoutError> {
        let Gathered { mut nodes, prescribed } =
            gather(root, children, |node| extent(node).into(), self.orientation)?;
        let bands = levels::settle(&mut nodes, &prescribed, self)?;
        pack::pack(&mut nodes, bands, self.sibling_gap);
        let bounds = self.finish(&mut nodes)?;
        Ok(Layout { nodes, bounds, orientation: self.orientation })
    }

    /// Makes positions absolute, turns the drawing, and gives its bounds.
    fn finish<N: NodeRef>(&self, nodes: &mut [Placed<N>]) -> Result<Rect, LayoutError> {
        let top = nodes[0].rect.y;
        let (mut left, mut right, mut bottom) = (0.0_f64, 0.0_f64, top);
        let mut centers = vec![0.0];
        for index in 0..nodes.len() {
            let Placed { rect, depth, .. } = &mut nodes[index];
            let center = centers[*depth as usize] + rect.x;
            centers.truncate(*depth as usize + 1);
            centers.push(center);
            let upright = Rect { x: center - rect.width / 2.0, ..*rect };
            *rect = self.orientation.turn(upright);
            (left, right) = (left.min(upright.x), right.max(upright.right()));
            bottom = bottom.max(upright.bottom());
            if !(center.is_finite() && (right - left).is_finite() && (bottom - top).is_finite()) {
                return Err(LayoutError::at(nodes, index, LayoutErrorKind::Overflow));
            }
        }
        let bounds = Rect { x: left, y: top, width: right - left, height: bottom - top };
        Ok(self.orientation.turn(bounds))
    }
}

#[track_caller]
fn checked(gap: f64) -> f64 {
    assert!((0.0..f64::INFINITY).contains(&gap), "a gap must be finite and at least 0, not {gap}");
    gap
}
