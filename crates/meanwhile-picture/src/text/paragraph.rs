//! Breaking a paragraph into lines, and ordering each from left to right.

use std::ops::Range;
use std::rc::Rc;

use parley_engine::{FontMetrics, ShapedText};
use unicode_bidi::{BidiInfo, Level};

use super::fonts::with_shaper;
use super::shape::{Cluster, Grapheme, Kind, Shaping};
use super::{Direction, TextStyle};

/// The spaces from one tab stop to the next.
const TAB_SIZE: f64 = 8.0;

#[derive(Debug)]
pub(super) struct Paragraph {
    pub(super) text: Rc<str>,
    pub(super) direction: Direction,
    pub(super) shaped: ShapedText,
    /// There is at least one.
    pub(super) rows: Vec<Row>,
}

/// A line, in bytes of its paragraph and in coordinates of its own.
#[derive(Debug)]
pub(super) struct Row {
    pub(super) bytes: Range<usize>,
    /// Without the blanks at its end that did not fit. Those hang outside `0..width`.
    pub(super) width: f64,
    pub(super) baseline: f64,
    pub(super) height: f64,
    /// Both are from left to right.
    pub(super) clusters: Vec<Cluster>,
    pub(super) graphemes: Vec<Grapheme>,
}

impl Paragraph {
    /// `text` has no line breaks.
    pub(super) fn new(text: Rc<str>, direction: Direction, style: &TextStyle) -> Self {
        let mut shaping = with_shaper(|shaper| shaper.shape(&text, direction, style));
        let room = style.room().unwrap_or(f64::INFINITY);
        let (mut rows, mut start) = (Vec::new(), 0);
        while rows.is_empty() || start < shaping.clusters.len() {
            let end = start + fit(&mut shaping.clusters[start..], room, shaping.space);
            rows.push(Row::new(&shaping, start..end, direction, style));
            start = end;
        }
        Self { text, direction, shaped: shaping.shaped, rows }
    }
}

/// How many clusters go on a line. It gives the tabs among them their widths.
fn fit(clusters: &mut [Cluster], room: f64, space: f64) -> usize {
    let (mut x, mut word) = (0.0, None);
    for (index, cluster) in clusters.iter_mut().enumerate() {
        if cluster.kind == Kind::Tab {
            // A stop that is nearer than half a space would leave no gap to see.
            let interval = TAB_SIZE * space;
            cluster.width = (((x + space / 2.0) / interval).floor() + 1.0) * interval - x;
        }
        let may_break = x > 0.0 && cluster.starts_grapheme;
        if may_break && cluster.may_start_line {
            word = Some(index);
        }
        x += cluster.width;
        if x > room && may_break && !cluster.is_blank() {
            return word.unwrap_or(index);
        }
    }
    clusters.len()
}

impl Row {
    fn new(
        shaping: &Shaping,
        range: Range<usize>,
        direction: Direction,
        style: &TextStyle,
    ) -> Self {
        let is_last = range.end == shaping.clusters.len();
        let mut clusters = shaping.clusters[range].to_vec();
        let ends = clusters.first().zip(clusters.last());
        let bytes = ends.map_or(0..0, |(first, last)| first.bytes.start..last.bytes.end);

        let inked = clusters.iter().rposition(|it| !it.is_blank()).map_or(0, |last| last + 1);
        let sum = |clusters: &[Cluster]| clusters.iter().fold(0.0, |sum, it| sum + it.width);
        let (least, full) = (sum(&clusters[..inked]), sum(&clusters));
        let width = if is_last { full.min(style.room().unwrap_or(full)).max(least) } else { least };

        let (base, mut x) = match direction {
            Direction::LeftToRight => (Level::ltr(), 0.0),
            Direction::RightToLeft => (Level::rtl(), width - full),
        };
        // Blanks at the end stay there, whichever way the last word runs.
        for blank in &mut clusters[inked..] {
            blank.level = base;
        }
        let mut clusters = in_visual_order(clusters);
        for cluster in &mut clusters {
            cluster.x = x;
            x += cluster.width;
        }
        let (baseline, height) = baseline_and_height(shaping, &clusters, style);
        let graphemes = place(&shaping.graphemes, &clusters);
        Self { bytes, width, baseline, height, clusters, graphemes }
    }
}

fn in_visual_order(clusters: Vec<Cluster>) -> Vec<Cluster> {
    if clusters.iter().all(|it| it.level == Level::ltr()) {
        return clusters;
    }
    let levels = Vec::from_iter(clusters.iter().map(|it| it.level));
    BidiInfo::reorder_visual(&levels).into_iter().map(|index| clusters[index].clone()).collect()
}

/// The graphemes of clusters that have their places, in the same order.
fn place(graphemes: &[Grapheme], clusters: &[Cluster]) -> Vec<Grapheme> {
    let mut placed: Vec<Grapheme> = Vec::with_capacity(clusters.len());
    for Cluster { graphemes: own, level, x, width, .. } in clusters {
        let share = width / own.len() as f64;
        for index in 0..own.len() {
            let next =
                &graphemes[if level.is_rtl() { own.end - 1 - index } else { own.start + index }];
            let x = x + share * index as f64;
            match placed.last_mut() {
                Some(last) if last.bytes.start == next.bytes.start => last.width += share,
                _ => placed.push(Grapheme { x, width: share, level: *level, ..next.clone() }),
            }
        }
    }
    placed
}

/// Unless the style sets the height, a line has room for each of its fonts.
fn baseline_and_height(shaping: &Shaping, clusters: &[Cluster], style: &TextStyle) -> (f64, f64) {
    let extent = |metrics: &FontMetrics| {
        [metrics.ascent, metrics.descent].map(|side| f64::from(side + metrics.leading / 2.0))
    };
    let [mut above, mut below] = extent(&shaping.metrics).map(|ems| ems * style.size);
    if let Some(multiple) = style.line_height {
        let height = multiple * style.size;
        return ((height + above - below) / 2.0, height);
    }
    for run in clusters.chunk_by(|a, b| a.run == b.run) {
        let [over, under] = extent(&shaping.shaped.runs()[run[0].run as usize].font_metrics);
        (above, below) = (above.max(over), below.max(under));
    }
    (above, above + below)
}
