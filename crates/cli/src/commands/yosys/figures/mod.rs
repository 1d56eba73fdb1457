//! `hwalloc figures`, which `make figures` runs.

mod plot;
mod rows;

use std::path::PathBuf;

use anyhow::{Context, Result};
use hwalloc_host::write_file;
use hwalloc_sim::{CompiledDesign, Pace, simulate};
use hwalloc_spec::Bytes;
use hwalloc_synth::Device;
use hwalloc_trace::Trace;
use rayon::prelude::*;
use strum::VariantArray;

use crate::{args::text::read_text, commands::Verdict};
use rows::Row;

/// The sample that sustained rates are measured on, and a heap on which none of it fails.
const TRACE: (&str, u64) = ("espresso", 16 << 20);

/// Measure every core, and refresh the tables and the plot of the manual's figures.md
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc figures docs")]
pub struct Figures {
    /// The manual's folder
    docs: PathBuf,
}

impl Figures {
    pub fn run(self) -> Result<Verdict> {
        // A released manual has all its pages in one folder.
        let flat = self.docs.join("figures.md");
        let path = if flat.exists() { flat } else { self.docs.join("start/figures.md") };
        let mut page = read_text(&path)?;
        let tools = hwalloc_synth::tool_versions()?;
        let rows: Vec<Row> = (rows::points()?.into_par_iter().with_max_len(1))
            .map(|point| point.measure(&tools))
            .collect::<Result<_>>()?;
        let (rows, wrapped): (Vec<_>, Vec<_>) =
            rows.into_iter().partition(|row| row.point.is_bare());

        // After its revision, a new Yosys names the compiler that built it, by its path.
        let brief = |version: &str| match version.split_once(", ") {
            Some((revision, _)) => format!("{revision})\n"),
            None => format!("{version}\n"),
        };
        let versions: String = tools.iter().map(|(_, version)| brief(version)).collect();
        let tables = Device::VARIANTS
            .iter()
            .map(|&device| (device.to_string(), device_table(&rows, device)));
        let wrappers = [Device::Ice40Hx8k, Device::Ecp5_85k]
            .map(|device| (format!("wrapped on {device}"), device_table(&wrapped, device)));
        // A released manual has no place for those.
        let wrappers = Vec::from_iter(wrappers.into_iter().filter(|(name, _)| page.contains(name)));
        for (name, text) in tables.chain(wrappers).chain([
            ("sustained".to_owned(), sustained_table(&rows)?),
            ("tools".to_owned(), format!("```\n{versions}```\n")),
        ]) {
            page = replace_section(&page, &name, &text).with_context(|| {
                format!("{} has no `<!-- {name} -->` … `<!-- end -->`", path.display())
            })?;
        }
        write_file(&self.docs.join("images/figures.svg"), plot::svg(&rows)?)?;
        write_file(&path, page)?;
        Ok(Verdict::Done)
    }
}

fn replace_section(page: &str, name: &str, text: &str) -> Option<String> {
    let marker = format!("<!-- {name} -->\n");
    let (before, rest) = page.split_once(&marker)?;
    Some(format!("{before}{marker}{text}\n{}", &rest[rest.find("<!-- end -->")?..]))
}

/// A Markdown table of headings and cells. Its first column is to the left.
fn table(rows: &[Vec<(String, String)>]) -> String {
    let line = |row: &[(String, String)], part: fn(&(String, String)) -> &str| {
        format!("| {} |\n", Vec::from_iter(row.iter().map(part)).join(" | "))
    };
    let Some(first) = rows.first() else { return String::new() };
    let lines: String = rows.iter().map(|row| line(row, |(_, cell)| cell)).collect();
    format!(
        "{}|---|{}\n{lines}",
        line(first, |(heading, _)| heading),
        "--:|".repeat(first.len() - 1)
    )
}

/// The cells that a row has.
fn cells<const N: usize>(cells: [(&str, Option<String>); N]) -> Vec<(String, String)> {
    cells.into_iter().filter_map(|(heading, cell)| Some((heading.to_owned(), cell?))).collect()
}

fn device_table(rows: &[Row], device: Device) -> String {
    let line = |row: &Row| {
        let worst = row.point.config.worst_case(1);
        cells([
            ("core", Some(format!("`{}`", row.point.label()))),
            ("heap", Some(Bytes(row.point.config.heap()).to_string())),
            (&device.lut_name(), Some(row.area.luts.to_string())),
            ("flip-flops", Some(row.area.flip_flops.to_string())),
            ("block RAMs", Some(row.area.brams.to_string())),
            ("heap fits too", Some(if row.heap_fits_too() { "yes" } else { "no" }.to_owned())),
            ("MHz", row.fmax_mhz.map(|mhz| format!("{mhz:.1}"))),
            ("alloc, cycles", Some(format!("{} / {}", worst.alloc.answer, worst.alloc.busy))),
            ("free, cycles", Some(format!("{} / {}", worst.free.answer, worst.free.busy))),
            ("alloc answer, ns", row.worst_alloc_ns().map(|ns| format!("{ns:.0}"))),
            ("longest busy, ns", row.worst_busy_ns().map(|ns| format!("{ns:.0}"))),
        ])
    };
    table(&Vec::from_iter(rows.iter().filter(|row| row.point.device == device).map(line)))
}

/// The largest iCE40 row of each core that has no further requests, and can hold the trace.
fn sustained_table(rows: &[Row]) -> Result<String> {
    let trace = Trace::sample(TRACE.0).context("the sample is bundled")?;
    let on_ice40: Vec<&Row> =
        rows.iter().filter(|row| row.point.device == Device::Ice40Hx8k).collect();
    let mut lines = Vec::new();
    for series in on_ice40.chunk_by(|a, b| a.point.label() == b.point.label()) {
        let row = series[series.len() - 1];
        let config = row.point.config;
        let holds_it = config.description().limits.rtl_blocks >= TRACE.1 >> config.block_shift();
        if !holds_it || config.op_bits() > 2 || config.has_parity() {
            continue;
        }
        let design = CompiledDesign::model(&config.to_builder().heap(TRACE.1).build()?);
        let report = simulate(&design, Pace::default(), &mut trace.events()?, None, None)?;
        anyhow::ensure!(report.failed == 0, "{} does not fit its heap", TRACE.0);
        let cycles = report.cycles_per_request();
        lines.push(cells([
            ("core", Some(format!("`{}`", row.point.label()))),
            ("clocked as", Some(Bytes(config.heap()).to_string())),
            ("cycles a request", Some(format!("{cycles:.2}"))),
            ("ns a request", row.nanoseconds(cycles).map(|ns| format!("{ns:.1}"))),
            ("million requests a second", row.fmax_mhz.map(|mhz| format!("{:.1}", mhz / cycles))),
        ]));
    }
    Ok(table(&lines))
}
