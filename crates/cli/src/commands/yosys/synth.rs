//! `hwalloc synth`

use std::path::{Path, PathBuf};

use anyhow::Result;
use hwalloc_hdl::{Design, ModuleName};
use hwalloc_host::OutputFile;
use hwalloc_synth::{
    Area, Device, Hop, Netlist, Placement, Ports, StandardCells, Workspace, median,
};
use serde::Serialize;

use crate::{
    args::{bus::BusArgs, core::CoreArgs, one_of},
    commands::Verdict,
    output,
};

/// Measure a core's area and clock rate with Yosys and nextpnr
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc synth --core eft --heap 128K --seed 1,2,3")]
pub struct Synth {
    /// The FPGA
    #[arg(long, default_value_t, value_parser = one_of::<Device>())]
    device: Device,
    /// Seeds the placer; of several, the median result is reported
    #[arg(long, value_name = "S,…", value_delimiter = ',', default_value = "1", value_parser = clap::value_parser!(u32).range(..1 << 31))]
    seed: Vec<u32>,
    /// Stop after Yosys, and report the area alone
    #[arg(long, conflicts_with = "seed")]
    no_place: bool,
    /// Map to the standard cells of this Liberty file and not to an FPGA, and report the logic's area without the RAMs
    #[arg(long, value_name = "FILE", conflicts_with_all = ["device", "seed"])]
    liberty: Option<PathBuf>,
    /// Write the iCE40 or --liberty netlist with models of its cells, for `verify --verilog`
    #[arg(long, value_name = "FILE")]
    netlist: Option<PathBuf>,
    /// Keep the Verilog, scripts, logs and reports in this folder
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// The top module [default: hwalloc_CORE]
    #[arg(long, value_name = "MODULE")]
    name: Option<ModuleName>,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
    #[command(flatten)]
    bus: BusArgs,
}

#[derive(Serialize)]
struct Report {
    options: String,
    device: String,
    #[serde(flatten)]
    area: Area,
    #[serde(flatten)]
    clock: Option<Clock>,
    /// The fastest placement without port registers. Only the JSON has it, for scripts that read it.
    #[serde(flatten)]
    bare: Option<Placement>,
}

#[derive(Serialize)]
struct Clock {
    registered_fmax_mhz: f64,
    registered_seed: u32,
    registered_critical_path: Vec<Hop>,
    /// Each seed with its clock rate, slowest first.
    #[serde(skip)]
    rates: Vec<(u32, f64)>,
}

impl Synth {
    pub fn run(self) -> Result<Verdict> {
        let design = self.bus.design(self.core.builder().with_its_own_pools()?)?;
        let config = *design.config();
        let name = self.name.clone().unwrap_or_else(|| ModuleName::default_for(config.core()));
        let verilog = design.verilog(&name, None)?;
        if let Some(liberty) = &self.liberty {
            return self.map_to_cells(liberty, &design, &verilog, &name).map(|()| Verdict::Done);
        }
        self.device.check_state_fits(&config, design.ram_bits())?;
        let places = !self.no_place && self.device.is_timed();
        if places {
            self.device.check_tools()?;
        }
        if self.netlist.is_some() {
            Netlist::check_cell_models(self.device)?;
        }
        let workspace = Workspace::new(self.keep.as_deref())?;
        let netlist_file = self.netlist.as_deref().map(OutputFile::create).transpose()?;

        output::note(format_args!("synthesising {name} for the {}", self.device));
        let netlist = Netlist::synthesize(&workspace, self.device, &verilog, name.as_str())?;
        if let Some(mut file) = netlist_file {
            file.put(netlist.verilog()?)?;
            file.commit()?;
        }
        let mut report = Report {
            options: design.arguments(),
            device: self.device.to_string(),
            area: netlist.area(),
            clock: None,
            bare: None,
        };
        if places {
            output::note(format_args!("placing and routing {} LUTs", report.area.luts));
            report.clock = Some(self.clock(&netlist)?);
        }
        if self.json && places {
            report.bare = netlist.place(Ports::Bare, &self.seed)?.pop();
        }
        if self.json { output::json(&report) } else { self.print(&report) }?;
        Ok(Verdict::Done)
    }

    fn map_to_cells(
        &self,
        liberty: &Path,
        design: &Design,
        verilog: &str,
        name: &ModuleName,
    ) -> Result<()> {
        let workspace = Workspace::new(self.keep.as_deref())?;
        let netlist_file = self.netlist.as_deref().map(OutputFile::create).transpose()?;
        let cells = StandardCells::map(&workspace, liberty, verilog, name.as_str())?;
        if let Some(mut file) = netlist_file {
            let origin = design.command(name, None);
            file.put(format!(
                "// Made by: {origin}\n// Mapped to standard cells.\n{}",
                cells.netlist
            ))?;
            file.commit()?;
        }
        let (options, ram_bits) = (design.arguments(), design.ram_bits());
        let StandardCells { area, gate_equivalents, .. } = cells;
        if self.json {
            return output::json(&serde_json::json!({
                "options": options, "area": area, "gate_equivalents": gate_equivalents,
                "ram_bits": ram_bits, "rams": design.rams(),
            }));
        }
        output::print(format_args!(
            "{options}: an area of {area:.0} in the library's unit, or {gate_equivalents:.0} NAND2 gates, besides {ram_bits} bits of RAM"
        ))
    }

    fn clock(&self, netlist: &Netlist) -> Result<Clock> {
        let placements = netlist.place(Ports::Registered, &self.seed)?;
        let Placement { seed, timing, .. } = median(&placements).expect("there is a seed").clone();
        Ok(Clock {
            registered_fmax_mhz: timing.fmax_mhz,
            registered_seed: seed,
            registered_critical_path: timing.critical_path,
            rates: placements.iter().map(|each| (each.seed, each.timing.fmax_mhz)).collect(),
        })
    }

    fn print(&self, report: &Report) -> Result<()> {
        let (used, capacity) = (report.area, self.device.capacity());
        let rows = [
            (&*self.device.lut_name(), used.luts, capacity.luts),
            ("flip-flops", used.flip_flops, capacity.flip_flops),
            ("block RAMs", used.brams, capacity.brams),
        ]
        .map(|(resource, used, available)| {
            vec![resource.to_owned(), used.to_string(), available.to_string()]
        });
        output::print(format_args!("{} on the {}\n", report.options, report.device))?;
        output::print(output::table(&["", "used", "available"], rows))?;

        let Some(clock) = &report.clock else { return Ok(()) };
        let rates = clock.rates.iter().map(|(seed, mhz)| format!("{mhz:.1} with seed {seed}"));
        output::print(format_args!(
            "\n{:.1} MHz with a register on every port, the median of: {}",
            clock.registered_fmax_mhz,
            Vec::from_iter(rates).join(", ")
        ))?;
        let hops = clock.registered_critical_path.iter();
        let rows = hops.map(|hop| vec![hop.signal.clone(), format!("{:.2}", hop.arrival_ns)]);
        output::print(format_args!("\n{}", output::table(&["critical path, near", "ns"], rows)))
    }
}
