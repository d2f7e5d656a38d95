/// The room that a node needs, and perhaps its place along the direction of growth.
///
/// A pair `(width, height)` converts to one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Extent {
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) position: Option<f64>,
}

impl Extent {
    /// A size as it is drawn: the width is horizontal in every [`Orientation`].
    pub const fn new(width: f64, height: f64) -> Self {
        Self { width, height, position: None }
    }

    /// Prescribes where the node begins, measured from the origin in the direction of growth. In a
    /// tree that grows down, that is its top.
    ///
    /// This overrides the level gap and the rows of a layered drawing. A straight lane is kept free
    /// from the parent's end to the node's centre, for the line that joins them.
    ///
    /// # Examples
    ///
    /// ```
    /// use meanwhile_tree::{Extent, Tidy};
    ///
    /// let born = [1901.0, 1925.0, 1932.0];
    /// let children = |&person: &usize| if person == 0 { 1..3 } else { 0..0 };
    /// let family = Tidy::new().lay_out(0, children, |&p| Extent::new(40.0, 10.0).position(born[p]))?;
    /// assert!(family.iter().map(|person| person.rect.y).eq(born));
    /// # Ok::<(), meanwhile_tree::LayoutError>(())
    /// ```
    #[must_use]
    pub const fn position(self, position: f64) -> Self {
        Self { position: Some(position), ..self }
    }
}

impl From<(f64, f64)> for Extent {
    fn from((width, height): (f64, f64)) -> Self {
        Self::new(width, height)
    }
}

/// A rectangle, with `y` growing downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The horizontal size.
    pub width: f64,
    /// The vertical size.
    pub height: f64,
}

impl Rect {
    /// The right edge.
    pub const fn right(&self) -> f64 {
        self.x + self.width
    }

    /// The bottom edge.
    pub const fn bottom(&self) -> f64 {
        self.y + self.height
    }

    /// The middle, as `(x, y)`.
    pub const fn center(&self) -> (f64, f64) {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }
}

/// The direction in which a tree grows from its root.
///
/// Children run from left to right in a vertical tree, and from top to bottom in a horizontal one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Orientation {
    /// The root is at the top.
    #[default]
    Down,
    /// The root is at the bottom.
    Up,
    /// The root is at the left.
    Right,
    /// The root is at the right.
    Left,
}

impl Orientation {
    /// A node's size in the downward drawing from which this one is [turned](Self::turn).
    pub(crate) const fn upright(self, Extent { width, height, .. }: Extent) -> Rect {
        match self {
            Self::Down | Self::Up => Rect { x: 0.0, y: 0.0, width, height },
            Self::Right | Self::Left => Rect { x: 0.0, y: 0.0, width: height, height: width },
        }
    }

    pub(crate) const fn turn(self, rect: Rect) -> Rect {
        let Rect { x, y, width, height } = rect;
        match self {
            Self::Down => rect,
            Self::Up => Rect { y: -rect.bottom(), ..rect },
            Self::Right => Rect { x: y, y: x, width: height, height: width },
            Self::Left => Rect { x: -rect.bottom(), y: x, width: height, height: width },
        }
    }

    /// The middles of the sides that face the parent and the children.
    pub(crate) const fn ports(self, rect: Rect) -> [(f64, f64); 2] {
        let (x, y) = rect.center();
        match self {
            Self::Down => [(x, rect.y), (x, rect.bottom())],
            Self::Up => [(x, rect.bottom()), (x, rect.y)],
            Self::Right => [(rect.x, y), (rect.right(), y)],
            Self::Left => [(rect.right(), y), (rect.x, y)],
        }
    }
}
