//! Plots as inline SVG. No text of the user's goes into one.

use std::{fmt, ops::Range};

use plotters::{
    coord::{
        Shift,
        ranged1d::{AsRangedCoord, ValueFormatter},
    },
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};

const WIDTH: u32 = 520;
const HEIGHT: u32 = 250;

/// A colour as 0xRRGGBB.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Colour(pub u32);

pub(super) const NAVY: Colour = Colour(0x1f3f77);
pub(super) const SKY: Colour = Colour(0x86b4e0);
pub(super) const SAND: Colour = Colour(0xf7d08a);
pub(super) const ORANGE: Colour = Colour(0xe8822a);
pub(super) const RED: Colour = Colour(0xc4162a);

impl Colour {
    fn filled(self) -> ShapeStyle {
        let [_, red, green, blue] = self.0.to_be_bytes();
        RGBColor(red, green, blue).filled()
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}

pub(super) struct Plot {
    pub caption: String,
    pub svg: String,
}

type Drawn<T> = Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b, X, Y> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<X, Y>>;

/// Plotters divides a font's size by 1.24, so this is 12 pixels.
fn font() -> TextStyle<'static> {
    ("sans-serif", 15).into()
}

fn draw<T>(height: u32, paint: impl FnOnce(&Area<'_>) -> Drawn<T>) -> (String, T) {
    let mut svg = String::new();
    let area = SVGBackend::with_string(&mut svg, (WIDTH, height)).into_drawing_area();
    let painted = paint(&area).and_then(|painted| area.present().map(|()| painted));
    drop(area);
    (svg, painted.expect("drawing into a string cannot fail"))
}

/// Draws two named axes, and gives the chart between them.
fn axes<'a, 'b, X, Y>(
    area: &'a Area<'b>,
    (x_name, x): (&str, X),
    (y_name, y): (&str, Y),
    y_label: &dyn Fn(&f64) -> String,
) -> Drawn<Chart<'a, 'b, X::CoordDescType, Y::CoordDescType>>
where
    X: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
    Y: AsRangedCoord<Value = f64, CoordDescType: ValueFormatter<f64>>,
{
    let mut builder = ChartBuilder::on(area);
    builder.margin(10).margin_right(24).x_label_area_size(38).y_label_area_size(66);
    let mut chart = builder.build_cartesian_2d(x, y)?;
    (chart.configure_mesh().disable_mesh().label_style(font()))
        .x_desc(x_name)
        .x_labels(7)
        .x_label_formatter(&number)
        .y_desc(y_name)
        .y_labels(7)
        .y_label_formatter(y_label)
        .draw()?;
    Ok(chart)
}

/// At most three decimals, and none that is a trailing zero.
fn number(value: &f64) -> String {
    ((value * 1000.0).round() / 1000.0).to_string()
}

/// One bar of [`bars`]: its name, where each of its parts ends, and the words after it.
pub(super) struct Bar {
    pub name: String,
    pub ends: Vec<(f64, Colour)>,
    pub label: String,
}

/// Horizontal bars from a common 0. Later parts are drawn over earlier ones.
pub(super) fn bars(caption: &str, bars: &[Bar]) -> Plot {
    const ROW: i32 = 22;
    const START: i32 = 130;
    const ROOM: f64 = 290.0;
    let ends = bars.iter().flat_map(|bar| &bar.ends);
    let longest = ends.map(|&(end, _)| end).fold(f64::MIN_POSITIVE, f64::max);
    let (svg, ()) = draw((ROW * bars.len() as i32 + 8) as u32, |area| {
        for (middle, bar) in (4 + ROW / 2..).step_by(ROW as usize).zip(bars) {
            let mut right = START;
            for &(end, colour) in &bar.ends {
                let end = START + (ROOM * (end / longest)).round() as i32;
                area.draw(&Rectangle::new(
                    [(START, middle - 8), (end, middle + 8)],
                    colour.filled(),
                ))?;
                right = right.max(end);
            }
            let anchored = |side| font().pos(Pos::new(side, VPos::Center));
            area.draw_text(&bar.name, &anchored(HPos::Right), (START - 6, middle))?;
            area.draw_text(&bar.label, &anchored(HPos::Left), (right + 6, middle))?;
        }
        Ok(())
    });
    Plot { caption: caption.to_owned(), svg }
}

/// Counts by cycle, on a logarithmic scale so that one worst request shows. The series stand side
/// by side.
pub(super) fn histogram(caption: String, series: &[(Vec<(u64, u64)>, Colour)]) -> Plot {
    const MOST_BINS: u64 = 120;
    let all = || series.iter().flat_map(|(counts, _)| counts);
    let slowest = all().map(|&(cycles, _)| cycles).max().unwrap_or(0).max(7);
    let bin = (slowest + 1).div_ceil(MOST_BINS);
    let width = 0.9 * bin as f64 / series.len() as f64;
    let total =
        series.iter().map(|(counts, _)| counts.iter().map(|&(_, count)| count).sum::<u64>());
    let tallest = total.max().unwrap_or(0).max(10) as f64;

    let (svg, ()) = draw(HEIGHT, |area| {
        let x = ("cycles", 0.0..(slowest + bin) as f64);
        let mut chart = axes(area, x, ("requests", (0.5..tallest * 1.5).log_scale()), &number)?;
        for (index, (counts, colour)) in series.iter().enumerate() {
            chart.draw_series(counts.chunk_by(|a, b| a.0 / bin == b.0 / bin).map(|run| {
                let left = (run[0].0 / bin * bin) as f64 - 0.45 + index as f64 * width;
                let count = run.iter().map(|&(_, count)| count).sum::<u64>() as f64;
                Rectangle::new([(left, 0.5), (left + width, count)], colour.filled())
            }))?;
        }
        Ok(())
    });
    Plot { caption, svg }
}

/// Points over a range of x, each in its own colour.
pub(super) fn scatter(
    caption: &str,
    x: (&str, Range<f64>),
    y_name: &str,
    points: &[(f64, f64, Colour)],
) -> Plot {
    let highest = points.iter().map(|point| point.1).fold(5.0, f64::max);
    let (svg, ()) = draw(HEIGHT, |area| {
        let mut chart = axes(area, x, (y_name, -0.04 * highest..1.04 * highest), &number)?;
        let dots = points.iter().map(|&(x, y, colour)| Circle::new((x, y), 3, colour.filled()));
        chart.draw_series(dots).map(drop)
    });
    Plot { caption: caption.to_owned(), svg }
}

/// A grid of coloured cells between two axes. `rows` go upwards, and are all as long.
pub(super) fn raster(
    caption: String,
    x: (&str, Range<f64>),
    y: (&str, Range<f64>),
    rows: &[Vec<Option<Colour>>],
) -> Plot {
    let (mut svg, (across, down)) =
        draw(HEIGHT, |area| Ok(axes(area, x, y, &number)?.plotting_area().get_pixel_range()));

    // Plotters would write an element a cell. One path a colour is a tenth of the size.
    let mut paths = std::collections::BTreeMap::<u32, String>::new();
    for (y, row) in rows.iter().rev().enumerate() {
        let mut x = 0;
        for run in row.chunk_by(PartialEq::eq) {
            if let Some(colour) = run[0] {
                *paths.entry(colour.0).or_default() += &format!("M{x} {y}h{0}v1h-{0}z", run.len());
            }
            x += run.len();
        }
    }
    let path = |(colour, path)| format!("<path fill=\"{}\" d=\"{path}\"/>\n", Colour(colour));
    let cells = format!(
        "<svg class=\"raster\" x=\"{}\" y=\"{}\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {} {}\" \
         preserveAspectRatio=\"none\" shape-rendering=\"crispEdges\">\n{}</svg>\n",
        across.start,
        down.start,
        across.len(),
        down.len(),
        rows.first().map_or(1, Vec::len),
        rows.len(),
        paths.into_iter().map(path).collect::<String>(),
    );
    svg.insert_str(svg.rfind("</svg>").unwrap_or(svg.len()), &cells);
    Plot { caption, svg }
}
