//! How a view takes room, and shares it among its children.

use std::rc::Rc;

use meanwhile_picture::kurbo::Insets;
use meanwhile_picture::{Affine, Size};
use taffy::prelude::{auto, fr, length, line, minmax, percent, span};
use taffy::{AlignContent, AlignItems, Display, FlexDirection, FlexWrap};

/// Where something lies in the room that it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// At the left or the top.
    Start,
    /// In the middle.
    Center,
    /// At the right or the bottom.
    End,
    /// Over all of it. Along a row or column, this spreads the children out.
    Stretch,
}

/// Layout is done in `f32`, which has no whole numbers far beyond this.
pub(super) const LONGEST: f64 = 1e7;

/// A length that layout can work with.
pub(crate) fn usable(length: f64) -> f64 {
    if length.is_nan() { 0.0 } else { length.clamp(0.0, LONGEST) }
}

#[derive(Clone)]
pub(crate) enum Layout {
    Row,
    Column,
    Grid(u16),
    Stack,
    /// It has no children. It would like the first size, and can do with the second.
    Fixed(Size, Size),
    /// It has no children, and its size depends on the width that it may take.
    Flowing(Rc<dyn Fn(f64) -> Size>),
    Padded(Insets),
    Transformed(Affine),
    /// Its one child is as tall as it likes, and if `is_wide` also as wide.
    Overflowing {
        is_wide: bool,
    },
}

impl Layout {
    pub(crate) fn grid(columns: u16) -> Self {
        Self::Grid(columns.clamp(1, 1000))
    }

    /// Whether it only adds something to its one child.
    pub(crate) fn is_wrapper(&self) -> bool {
        matches!(self, Self::Padded(_) | Self::Transformed(_))
    }
}

impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Row, Self::Row) | (Self::Column, Self::Column) | (Self::Stack, Self::Stack) => {
                true
            }
            (Self::Grid(a), Self::Grid(b)) => a == b,
            (Self::Fixed(a, x), Self::Fixed(b, y)) => (a, x) == (b, y),
            (Self::Flowing(a), Self::Flowing(b)) => Rc::ptr_eq(a, b),
            (Self::Padded(a), Self::Padded(b)) => a == b,
            (Self::Transformed(a), Self::Transformed(b)) => a == b,
            (Self::Overflowing { is_wide: a }, Self::Overflowing { is_wide: b }) => a == b,
            _ => false,
        }
    }
}

/// What a view asks of its parent.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Claim {
    pub(crate) width: Option<f32>,
    pub(crate) height: Option<f32>,
    pub(crate) grow: f32,
    pub(crate) align: Option<Align>,
    /// How many columns of a grid it takes after its first.
    pub(crate) more_columns: u16,
    /// Whether it may get less than its contents need.
    pub(crate) can_be_cut: bool,
    pub(crate) is_absent: bool,
}

/// How a view spaces its children.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Spacing {
    pub(crate) gap: f32,
    pub(crate) align: Option<Align>,
    pub(crate) justify: Option<Align>,
    pub(crate) wraps: bool,
}

impl Align {
    fn of_item(self) -> AlignItems {
        match self {
            Self::Start => AlignItems::START,
            Self::Center => AlignItems::SAFE_CENTER,
            Self::End => AlignItems::SAFE_END,
            Self::Stretch => AlignItems::STRETCH,
        }
    }

    fn of_content(self) -> AlignContent {
        match self {
            Self::Start => AlignContent::START,
            Self::Center => AlignContent::SAFE_CENTER,
            Self::End => AlignContent::SAFE_END,
            Self::Stretch => AlignContent::SPACE_BETWEEN,
        }
    }
}

impl Claim {
    pub(super) fn size(&self) -> taffy::Size<Option<f32>> {
        taffy::Size { width: self.width, height: self.height }
    }

    fn own_style(&self) -> taffy::Style {
        taffy::Style {
            size: self.size().map(|side| side.map_or(auto(), length)),
            ..Default::default()
        }
    }

    pub(super) fn item_style(&self, parent: &Layout) -> taffy::Style {
        let mut style = self.own_style();
        let along = if matches!(parent, Layout::Row) { self.width } else { self.height };
        style.display = if self.is_absent { Display::None } else { Display::Flex };
        style.align_self = self.align.map(Align::of_item);
        style.flex_grow = self.grow;
        match along {
            Some(_) => style.flex_shrink = 0.0,
            None if self.grow > 0.0 => style.flex_basis = percent(0.0_f32),
            None => {}
        }
        if self.can_be_cut {
            style.min_size = length(0.0_f32);
        }
        match parent {
            Layout::Stack => {
                (style.grid_row, style.grid_column) = (line(1), line(1));
                style.justify_self = style.align_self;
            }
            Layout::Grid(columns) => style.grid_column = span(self.columns_of(*columns)),
            _ => {}
        }
        style
    }

    fn columns_of(&self, columns: u16) -> u16 {
        self.more_columns.saturating_add(1).min(columns)
    }
}

impl Spacing {
    pub(super) fn container_style(
        &self,
        layout: &Layout,
        own: &Claim,
        children: &[Claim],
    ) -> taffy::Style {
        let mut style = own.own_style();
        let usual = if matches!(layout, Layout::Row | Layout::Grid(_)) {
            Align::Center
        } else {
            Align::Stretch
        };
        style.gap = length(self.gap);
        style.align_items = self.align.unwrap_or(usual).of_item();
        style.justify_content = self.justify.unwrap_or(Align::Start).of_content();
        if self.wraps {
            (style.flex_wrap, style.align_content) = (FlexWrap::Wrap, AlignContent::START);
        }
        match *layout {
            Layout::Column => style.flex_direction = FlexDirection::Column,
            Layout::Stack => {
                (style.display, style.justify_items) = (Display::Grid, style.align_items);
                style.grid_template_columns = vec![fr(1.0_f32)];
                style.grid_template_rows = vec![fr(1.0_f32)];
            }
            Layout::Grid(columns) => {
                (style.display, style.align_content) = (Display::Grid, AlignContent::START);
                let track = |grow: f32| if grow > 0.0 { minmax(auto(), fr(grow)) } else { auto() };
                style.grid_template_columns =
                    growth(columns, children).into_iter().map(track).collect();
            }
            _ => {}
        }
        style
    }
}

/// A column of a grid grows as much as the keenest child that has it to itself.
fn growth(columns: u16, children: &[Claim]) -> Vec<f32> {
    let mut growth = vec![0.0_f32; columns.into()];
    let shown = children.iter().filter(|child| !child.is_absent);
    for (column, child) in grid_places(columns, shown.clone()).zip(shown) {
        if let Some(column) = column {
            growth[column] = growth[column].max(child.grow);
        }
    }
    growth
}

/// The column of each child that shows in a grid, unless it takes several.
pub(super) fn grid_places<'a>(
    columns: u16,
    shown: impl Iterator<Item = &'a Claim>,
) -> impl Iterator<Item = Option<usize>> {
    let mut next = 0;
    shown.map(move |child| {
        let taken = child.columns_of(columns);
        let column = if next + taken > columns { 0 } else { next };
        next = column + taken;
        (taken == 1).then_some(column.into())
    })
}
