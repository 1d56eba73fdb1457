//! Area, clock rate and worst case against the heap's size, with a row of panels for each device.

use anyhow::Result;
use hwalloc_spec::{Bytes, Core};
use hwalloc_synth::Device;
use plotters::{coord::Shift, prelude::*};

use super::rows::Row;

const CORES: [(Core, RGBColor); 5] = [
    (Core::Eft, RGBColor(0x1b, 0x8a, 0x4a)),
    (Core::Rbs, RGBColor(0x86, 0xb4, 0xe0)),
    (Core::Obs, RGBColor(0x1f, 0x3f, 0x77)),
    (Core::Ema, RGBColor(0xe8, 0x82, 0x2a)),
    (Core::Pbs, RGBColor(0xc4, 0x16, 0x2a)),
];

type Measure = (&'static str, fn(&Row) -> Option<f64>);

const MEASURES: [Measure; 3] = [
    ("LUT4", |row| Some(row.area.luts as f64)),
    ("MHz", |row| row.fmax_mhz),
    ("worst alloc answer, ns", Row::worst_alloc_ns),
];

pub fn svg(rows: &[Row]) -> Result<String> {
    let mut svg = String::new();
    let canvas = SVGBackend::with_string(&mut svg, (1020, 600)).into_drawing_area();
    canvas.fill(&WHITE)?;
    for (strip, device) in
        canvas.split_evenly((2, 1)).iter().zip([Device::Ice40Hx8k, Device::Ecp5_85k])
    {
        let plain = |row: &&Row| row.point.label() == row.point.config.core().to_string();
        let rows: Vec<&Row> =
            rows.iter().filter(|row| row.point.device == device).filter(plain).collect();
        for (index, area) in strip.split_evenly((1, 3)).iter().enumerate() {
            panel(area, device, &rows, MEASURES[index], index == 0)?;
        }
    }
    canvas.present()?;
    drop(canvas);
    Ok(svg)
}

fn panel(
    area: &DrawingArea<SVGBackend, Shift>,
    device: Device,
    rows: &[&Row],
    (title, value): Measure,
    with_legend: bool,
) -> Result<()> {
    let highest = rows.iter().filter_map(|row| value(row)).fold(1.0, f64::max);
    let mut chart = ChartBuilder::on(area)
        .caption(format!("{device}: {title}"), ("sans-serif", 18))
        .margin(12)
        .x_label_area_size(36)
        .y_label_area_size(40)
        .build_cartesian_2d(
            (7u32..25).with_key_points(vec![8, 12, 16, 20, 24]),
            0.0..1.08 * highest,
        )?;
    chart
        .configure_mesh()
        .light_line_style(TRANSPARENT)
        .bold_line_style(BLACK.mix(0.08))
        .label_style(("sans-serif", 15))
        .x_desc("heap")
        .x_label_formatter(&|&bits| Bytes(1 << bits).argument())
        .y_labels(6)
        .y_label_formatter(&|value| format!("{value:.0}"))
        .draw()?;
    for (core, colour) in CORES {
        let own = rows.iter().filter(|row| row.point.config.core() == core);
        let points = own.filter_map(|row| Some((row.point.config.heap().ilog2(), value(row)?)));
        chart
            .draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3))?
            .label(core.to_string())
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(3)));
    }
    if with_legend {
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperRight)
            .label_font(("sans-serif", 15))
            .draw()?;
    }
    Ok(())
}
