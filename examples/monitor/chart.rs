//! What the monitor remembers, and how it looks.

use std::collections::VecDeque;

use meanwhile::prelude::*;

use crate::link::Link;

pub(crate) const BACKGROUND: Color = Color::from_rgb8(22, 26, 33);
const LABEL: TextStyle = TextStyle::new(14.0).color(colors::LIGHT_GRAY);
const VALUES_KEPT: usize = 240;

#[derive(Clone, Default)]
pub(crate) struct Chart {
    link: Link,
    /// Newest first.
    values: VecDeque<f64>,
}

impl Chart {
    pub(crate) fn update(mut self, link: Link) -> Self {
        if let Link::Live(value) = link {
            self.values.push_front(value);
            self.values.truncate(VALUES_KEPT);
        }
        Self { link, ..self }
    }

    pub(crate) fn draw(&self, size: Size, cursor: Option<Point>) -> Picture {
        let area = Rect::new(20.0, 60.0, size.width - 20.0, size.height - 20.0);
        let points = self.points(area);
        let mut curve = BezPath::new();
        for (age, &point) in points.iter().enumerate() {
            if age == 0 { curve.move_to(point) } else { curve.line_to(point) }
        }
        let cursor = cursor.filter(|&at| area.contains(at));
        Picture::stack([
            self.status(),
            Picture::stroke(area, 1.0, colors::DIM_GRAY),
            Picture::stroke(curve, 3.0, colors::DEEP_SKY_BLUE),
            cursor.map(|at| self.readout(area, &points, at)).unwrap_or_default(),
        ])
    }

    fn status(&self) -> Picture {
        let (color, words) = match &self.link {
            Link::Connecting => (colors::GRAY, "Connecting".to_owned()),
            Link::Live(value) => (colors::LIME_GREEN, format!("Live: {value}")),
            Link::Down { cause, pause } => {
                (colors::ORANGE, format!("Reconnecting after {pause:?}: {cause}"))
            }
        };
        let lamp = Picture::fill(Circle::new((28.0, 30.0), 8.0), color);
        lamp.over(Picture::text(words, LABEL).translate((46.0, 21.0)))
    }

    /// The values from right to left, scaled to fill `area` but for a margin.
    fn points(&self, area: Rect) -> Vec<Point> {
        let low = self.values.iter().copied().fold(f64::MAX, f64::min);
        let high = self.values.iter().copied().fold(f64::MIN, f64::max);
        let place = |(age, value): (usize, &f64)| {
            let height = if low < high { (value - low) / (high - low) } else { 0.5 };
            let x = area.x1 - area.width() * age as f64 / (VALUES_KEPT - 1) as f64;
            Point::new(x, area.y1 - area.height() * (0.05 + 0.9 * height))
        };
        self.values.iter().enumerate().map(place).collect()
    }

    /// A rule at the cursor, with the value nearest to it.
    fn readout(&self, area: Rect, points: &[Point], cursor: Point) -> Picture {
        let rule = Line::new((cursor.x, area.y0), (cursor.x, area.y1));
        let nearest = points.iter().zip(&self.values);
        let nearest = nearest.min_by_key(|(point, _)| (point.x - cursor.x).abs() as u32);
        let mark = nearest.map(|(&point, value)| {
            let label = Picture::text(value.to_string(), LABEL).translate((10.0, -24.0));
            label
                .translate(point.to_vec2())
                .over(Picture::fill(Circle::new(point, 5.0), colors::WHITE))
        });
        mark.unwrap_or_default().over(Picture::stroke(rule, 2.0, colors::SLATE_GRAY))
    }
}
