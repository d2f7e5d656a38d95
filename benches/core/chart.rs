//! Our time against the best peer's, as a bar for each workload.

use std::error::Error;
use std::path::Path;

use meanwhile_benches::Ratio;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

const FASTER: RGBColor = RGBColor(0, 114, 178);
const SLOWER: RGBColor = RGBColor(213, 94, 0);
const FONT: (&str, u32) = ("sans-serif", 14);
const ROW: u32 = 22;
const NAMES: u32 = 330;

/// The axis is of powers of two, so that half as long and twice as long look alike.
pub(crate) fn draw(file: &Path, bars: &[(&str, Ratio)]) -> Result<(), Box<dyn Error>> {
    let rows = bars.len() as f64;
    let page = SVGBackend::new(file, (860, ROW * bars.len() as u32 + 70)).into_drawing_area();
    page.fill(&WHITE)?;
    let powers = bars.iter().flat_map(|(_, ratio)| [ratio.low.log2(), ratio.high.log2()]);
    let (least, most) = powers.fold((-1.0, 1.0), |(a, b), power| (power.min(a), power.max(b)));
    let (left, right) = (least.floor(), most.ceil());
    let mut chart = ChartBuilder::on(&page)
        .margin(12)
        .margin_left(NAMES)
        .margin_right(24)
        .x_label_area_size(46)
        .build_cartesian_2d(left..right, 0.0..rows)?;
    chart
        .configure_mesh()
        .disable_y_mesh()
        .max_light_lines(0)
        .label_style(FONT)
        .x_labels((right - left) as usize + 1)
        .x_label_formatter(&|power| format!("{}×", power.exp2()))
        .x_desc("Meanwhile's time against the fastest peer's. Left is faster")
        .draw()?;
    let name_style = TextStyle::from(FONT).pos(Pos::new(HPos::Right, VPos::Center));
    for (&(name, Ratio { low, middle, high }), row) in bars.iter().zip(0..) {
        let (y, color) = (rows - f64::from(row) - 0.5, if middle <= 1.0 { FASTER } else { SLOWER });
        let area = chart.plotting_area();
        area.draw(&Rectangle::new([(0.0, y - 0.35), (middle.log2(), y + 0.35)], color.filled()))?;
        area.draw(&PathElement::new([(low.log2(), y), (high.log2(), y)], BLACK))?;
        let (x, y) = chart.backend_coord(&(left, y));
        page.draw_text(name, &name_style, (x - 10, y))?;
    }
    Ok(page.present()?)
}
