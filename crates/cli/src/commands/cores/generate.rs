//! `hwalloc generate`

use std::{fs, path::PathBuf};

use anyhow::{Context, Result, ensure};
use hwalloc_hdl::{Interface, ModuleName, RamShape, Timescale};
use hwalloc_host::{Access, FileError, OutputFile};
use hwalloc_regmap::Reach;
use hwalloc_spec::{Config, Latency, SizeSource, bound_of};
use serde_json::json;

use crate::{
    args::{bus::BusArgs, core::CoreArgs},
    commands::Verdict,
    output,
};

/// Write a core as one self-contained Verilog-2005 file, and its C driver
#[derive(clap::Args)]
#[command(after_help = "Examples:
  hwalloc generate --core pbs --heap 16K --name heap -o heap.v
  hwalloc generate --core pbs --heap 16K --name heap -o heap.v --bus axi4-lite --driver firmware")]
pub struct Generate {
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The top module, and the prefix of the others and of the driver [default: hwalloc_CORE]
    #[arg(long, value_name = "MODULE")]
    name: Option<ModuleName>,
    /// Open the file with this timescale, such as 1ns/1ps, for simulators that insist on one
    #[arg(long, value_name = "UNIT/PRECISION")]
    timescale: Option<Timescale>,
    /// With a bus: write the C driver there, as MODULE.c, MODULE.h and MODULE_regs.h
    #[arg(long, value_name = "FOLDER")]
    driver: Option<PathBuf>,
    /// With a bus: write the registers as SystemRDL
    #[arg(long, value_name = "FILE")]
    rdl: Option<PathBuf>,
    /// Write the module MODULE_checker, which watches an instance in your own simulation; not for registers
    #[arg(long, value_name = "FILE")]
    checker: Option<PathBuf>,
    /// Print a description of the core as JSON, with the Verilog in it unless -o is given
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
    #[command(flatten)]
    bus: BusArgs,
}

impl Generate {
    pub fn run(mut self) -> Result<Verdict> {
        self.output.take_if(|path| hwalloc_host::is_stdout(path));
        if self.output.is_none() && !self.json {
            hwalloc_host::reserve_stdout("the Verilog")?;
        }
        let design = self.bus.design(self.core.builder().with_its_own_pools()?)?;
        let (config, interface) = (*design.config(), design.interface());
        for (option, path) in [("--driver", &self.driver), ("--rdl", &self.rdl)] {
            ensure!(
                path.is_none() || interface.has_registers(),
                "{option} needs registers, which native ports and streams do not have\n  help: add `--bus axi4-lite` or `--bus wishbone`"
            );
        }
        let name = self.name.clone().unwrap_or_else(|| ModuleName::default_for(config.core()));
        if self.driver.is_some() {
            hwalloc_regmap::check_c_name(name.as_str())?;
        }
        let timescale = self.timescale.as_ref();
        let verilog = design.verilog(&name, timescale)?;
        let mut files =
            self.software(&config, interface, name.as_str(), &design.command(&name, timescale))?;
        files.extend(self.output.clone().map(|path| (path, verilog.clone())));
        if let Some(path) = &self.checker {
            let checker = hwalloc_sim::checker(&design, &name, timescale).context(
                "--checker serves native ports, streams and a free list, but no registers\n  help: generate it without --bus, and bind it to the wrapper's instance `core`",
            )?;
            files.push((path.clone(), checker));
        }
        if let Some(folder) = &self.driver {
            fs::create_dir_all(folder).map_err(|cause| FileError::new(folder, cause))?;
        }
        write_together(&files)?;

        let worst = config.worst_case(1);
        let at_a_port = (config.ports() > 1)
            .then(|| [false, true].map(|inits| config.port_worst_case(1, inits)));
        let (rams, ram_bits) = (design.rams(), design.ram_bits());
        let fits =
            hwalloc_study::on_devices(&config, &rams, ram_bits).iter().any(|device| device.fits);
        if !fits
            && config.description().sizes == SizeSource::Core
            && config.books_bytes() == 0
            && config.pools().is_none()
        {
            output::note(format_args!(
                "warning: the core's {ram_bits} bits of RAM fit no FPGA that `synth` knows\n  help: --core eft --books memory keeps its books in outside memory, such as SDRAM"
            ));
        }
        if self.json {
            let offsets = hwalloc_regmap::registers(&config)
                .map(|register| (register.name.to_owned(), register.offset.into()));
            output::json(&json!({
                "module": name.as_str(),
                "options": design.arguments(),
                "heap": config.heap(),
                "ram_bits": ram_bits,
                "rams": Vec::from_iter(rams.iter().map(describe)),
                "books_bytes": config.books_bytes(),
                "worst_case": worst,
                "port_worst_case": at_a_port.map(|[_, with_inits]| with_inits),
                "port_worst_case_without_inits": at_a_port.map(|[without, _]| without),
                "window_bytes": (interface.has_registers() && !interface.has_instructions()).then(|| 1u64 << hwalloc_regmap::address_bits(&config)),
                "registers": interface.has_registers().then(|| serde_json::Map::from_iter(offsets)),
                "files": Vec::from_iter(files.iter().map(|(path, _)| path.to_string_lossy())),
                "verilog": self.output.is_none().then_some(verilog),
            }))?;
            return Ok(Verdict::Done);
        }
        if self.output.is_none() {
            output::print(verilog.trim_end())?;
        }
        let times = match interface {
            Interface::FreeList => "a grant and a free in every cycle".to_owned(),
            _ => format!(
                "worst case in cycles: alloc answer {}, busy {}; free answer {}, busy {}",
                worst.alloc.answer, worst.alloc.busy, worst.free.answer, worst.free.busy
            ),
        };
        output::note(format_args!("{name}: {ram_bits} RAM bits; {times}"));
        let further = config.requests().skip(3).map(|op| {
            let Latency { answer, busy } = bound_of(&worst, op);
            format!("{op} answer {answer}, busy {busy}")
        });
        if config.op_bits() > 2 && interface != Interface::FreeList {
            output::note(Vec::from_iter(further).join("; "));
        }
        if let Some([usual, with_inits]) = at_a_port {
            output::note(format_args!(
                "at each port: alloc answer {}, free answer {}; if any port may ask for an init, {} and {}",
                usual.alloc.answer,
                usual.free.answer,
                with_inits.alloc.answer,
                with_inits.free.answer
            ));
        }
        if !rams.is_empty() {
            let shapes: Vec<_> = rams.iter().map(ToString::to_string).collect();
            output::note(format_args!("RAMs, as words x bits: {}", shapes.join(", ")));
        }
        if let bytes @ 1.. = config.books_bytes() {
            output::note(format_args!(
                "books: {bytes} bytes of memory, which an init clears in {} cycles",
                worst.init.busy
            ));
        }
        Ok(Verdict::Done)
    }

    /// The files for `--driver` and `--rdl`.
    fn software(
        &self,
        config: &Config,
        interface: Interface,
        name: &str,
        command: &str,
    ) -> Result<Vec<(PathBuf, String)>> {
        let reach = match interface {
            Interface::Cfu => Reach::Cfu,
            Interface::Pcpi => Reach::Pcpi,
            _ => Reach::Memory,
        };
        let driver = self.driver.iter().flat_map(|folder| {
            hwalloc_regmap::c_driver(config, reach, name, command)
                .map(|(file, text)| (folder.join(file), text))
        });
        let mut files = Vec::from_iter(driver);
        for (path, _) in &files {
            hwalloc_host::claim("a file of --driver", path, Access::Write)?;
        }
        files.extend(
            self.rdl.clone().map(|path| (path, hwalloc_regmap::systemrdl(config, name, command))),
        );
        Ok(files)
    }
}

fn describe(ram: &RamShape) -> serde_json::Value {
    let mut described = json!(ram);
    described["single_port"] = ram.single_port.into();
    described
}

/// Replaces no file until all are written, so that a driver never comes to mismatch its core.
fn write_together(files: &[(PathBuf, String)]) -> Result<()> {
    let mut drafts = Vec::new();
    for (path, text) in files {
        let mut draft = OutputFile::create(path)?;
        draft.put(text)?;
        drafts.push(draft);
    }
    Ok(drafts.into_iter().try_for_each(OutputFile::commit)?)
}
