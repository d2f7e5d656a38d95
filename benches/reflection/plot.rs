//! The figures of a run, as one SVG with a panel for each experiment.

use std::error::Error;
use std::path::Path;

use plotters::prelude::*;

/// Pairs of a size and the nanoseconds for each element.
pub(crate) type Curve = Vec<(f64, f64)>;

pub(crate) struct Panel {
    pub(crate) title: &'static str,
    pub(crate) curves: [(&'static str, Curve); 2],
}

const COLORS: [RGBColor; 2] = [RGBColor(0, 114, 178), RGBColor(213, 94, 0)];
const FONT: &str = "sans-serif";

pub(crate) fn draw(file: &Path, panels: &[Panel]) -> Result<(), Box<dyn Error>> {
    let page = SVGBackend::new(file, (960, 560)).into_drawing_area();
    page.fill(&WHITE)?;
    let points = panels.iter().flat_map(|panel| &panel.curves).flat_map(|(_, curve)| curve);
    let slowest = points.map(|&(_, time)| time).fold(0.0, f64::max);
    for (area, panel) in page.split_evenly((2, 3)).iter().zip(panels) {
        let mut chart = ChartBuilder::on(area)
            .caption(panel.title, (FONT, 18))
            .margin(14)
            .x_label_area_size(40)
            .y_label_area_size(76)
            .build_cartesian_2d((80.0..130_000.0).log_scale(), (10.0..8.0 * slowest).log_scale())?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .label_style((FONT, 14))
            .x_label_formatter(&|size| format!("{size:.0}"))
            .y_label_formatter(&|time| format!("{time:.0}"))
            .x_desc("elements")
            .y_desc("ns an element")
            .draw()?;
        for ((name, curve), color) in panel.curves.iter().zip(COLORS) {
            let style = color.filled().stroke_width(2);
            chart
                .draw_series(LineSeries::new(curve.iter().copied(), style).point_size(3))?
                .label(*name)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], style));
        }
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::UpperRight).label_font((FONT, 14)).draw()?;
    }
    Ok(page.present()?)
}
