//! The ways to run a core, behind one set of pins.

mod bare;
mod harness;
mod icarus;
mod in_process;
mod pinout;
mod verilator;

use hwalloc_hdl::{CLEAN_PINS, Design, Interface, ModuleName, Simulator};
use hwalloc_model::{Model, Probe};
use hwalloc_spec::{Config, Inputs, Outputs};

use crate::{Error, Fault, Source};
use bare::Bare;
use harness::Harness;
pub use pinout::{Pinout, Wire};

/// What runs a core.
#[derive(
    Clone,
    Copy,
    Debug,
    PartialEq,
    Eq,
    serde::Serialize,
    strum::Display,
    strum::EnumString,
    strum::VariantArray,
    strum::VariantNames,
)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Backend {
    /// The cycle-level model.
    Model,
    /// The rust-hdl kernels, in this process.
    RustHdl,
    /// The Verilog in Icarus, where registers and RAM start as X.
    Icarus,
    /// The same, read as SystemVerilog.
    IcarusSv,
    /// The Verilog in Verilator, where registers and RAM start as garbage.
    Verilator,
}

impl Backend {
    /// Whether it runs the printed text, and so can run a file or a wrapper.
    pub fn reads_verilog(self) -> bool {
        !matches!(self, Self::Model | Self::RustHdl)
    }
}

/// A core under simulation.
pub trait RunningCore {
    /// Returns the outputs just before a rising edge, and then takes that edge.
    /// `probe` sees the registers as they are before it.
    fn tick(&mut self, inputs: &Inputs, probe: Option<&mut Probe<'_>>) -> Result<Outputs, Error>;

    /// What the RAMs did in the last tick, if that can be seen.
    fn ram_accesses(&self) -> Option<RamAccesses<'_>>;
}

/// What a design's RAMs do on one edge.
#[derive(Clone, Copy)]
pub struct RamAccesses<'a> {
    pub reads: u32,
    pub writes: u32,
    /// A RAM that has an X on an enable, or on an enabled address.
    pub unknown: Option<&'a str>,
}

/// Any top module in a Verilog simulator.
pub trait Simulation {
    /// As [`RunningCore::tick`], on the words of its [`Pinout`]. Returns the outputs that are X or Z.
    fn tick(
        &mut self,
        inputs: &[u32],
        outputs: &mut [u32],
        probe: Option<&mut Probe<'_>>,
    ) -> Result<Vec<Unknown>, Error>;

    /// As [`RunningCore::ram_accesses`].
    fn ram_accesses(&self) -> Option<RamAccesses<'_>>;
}

/// An output that is no number, which is a fault if it is looked at.
pub struct Unknown {
    pub slot: usize,
    pub fault: Fault,
}

/// Whether the top module is the core itself.
pub fn is_bare(config: &Config, interface: Interface) -> bool {
    interface == Interface::Native && config.ports() == 1
}

/// A core compiled for a back end, from which any number of runs can start.
pub struct CompiledDesign {
    config: Config,
    build: Build,
    wrapper: Option<Wrapper>,
    /// What [`Pinout::strap`] shows at power-up. A core ignores it; a file of mutants picks one by it.
    pub strap: u32,
}

struct Wrapper {
    interface: Interface,
    pinout: Pinout,
    /// It keeps every promise of today's registers, which one of the first release does not.
    is_current: bool,
    has_stocked: bool,
}

enum Build {
    Model,
    RustHdl,
    Icarus(icarus::Program),
    Verilator(verilator::Library),
}

impl CompiledDesign {
    /// The model, which needs no compiling.
    pub fn model(config: &Config) -> Self {
        Self { config: *config, build: Build::Model, wrapper: None, strap: 0 }
    }

    /// Compiles the core, or `source` in its place. Only a `probed` build shows its registers.
    pub fn build(
        config: &Config,
        backend: Backend,
        source: Option<&Source>,
        probed: bool,
    ) -> Result<Self, Error> {
        if backend != Backend::Model {
            config.check_rtl_limits()?;
        }
        let build = match (backend, source) {
            (Backend::Model | Backend::RustHdl, Some(_)) => {
                return Err(Error::NotASimulator(backend));
            }
            (Backend::Model, None) => Build::Model,
            (Backend::RustHdl, None) => Build::RustHdl,
            _ => {
                let design = Design::new(&config.bare(), Interface::Native)?;
                compile(&design, &Pinout::bare(config), backend, source, probed)?
            }
        };
        Ok(Self { config: *config, build, wrapper: None, strap: 0 })
    }

    /// Compiles the core behind `interface`, or `source` in its place.
    pub fn behind(
        interface: Interface,
        config: &Config,
        backend: Backend,
        source: Option<&Source>,
        probed: bool,
    ) -> Result<Self, Error> {
        if is_bare(config, interface) {
            return Self::build(config, backend, source, probed);
        }
        if !backend.reads_verilog() {
            return Err(Error::OnlyBare(backend));
        }
        let printed = Source::print(config, interface, ModuleName::default_for(config.core()))?;
        let pinout = Pinout::of(&printed);
        let build = compile(&Design::new(config, interface)?, &pinout, backend, source, probed)?;
        let is_current = !source.is_some_and(Source::has_first_registers);
        let has_stocked = source.is_none_or(|source| source.text.contains("STOCKED"));
        let wrapper = Wrapper { interface, pinout, is_current, has_stocked };
        Ok(Self { config: *config, build, wrapper: Some(wrapper), strap: 0 })
    }

    /// The ports of its top module.
    pub fn interface(&self) -> Interface {
        self.wrapper.as_ref().map_or(Interface::Native, |wrapper| wrapper.interface)
    }

    pub fn is_current(&self) -> bool {
        self.wrapper.as_ref().is_none_or(|wrapper| wrapper.is_current)
    }

    /// Whether its file is known to have the register `STOCKED`. An older one gives 0 there.
    pub fn has_stocked(&self) -> bool {
        self.wrapper.as_ref().is_some_and(|wrapper| wrapper.has_stocked)
    }

    /// A fresh instance before any reset, or `None` for a bare core.
    #[allow(clippy::type_complexity, reason = "it is a pair")]
    pub fn start_wrapper(&self) -> Result<Option<(&Pinout, Box<dyn Simulation + '_>)>, Error> {
        let Some(Wrapper { pinout, .. }) = &self.wrapper else { return Ok(None) };
        Ok(match &self.build {
            Build::Icarus(program) => Some((pinout, Box::new(program.start()?))),
            Build::Verilator(library) => Some((pinout, Box::new(library.instantiate()))),
            Build::Model | Build::RustHdl => None,
        })
    }

    /// What it was built for.
    pub fn config(&self) -> &Config {
        &self.config
    }

    pub fn is_model(&self) -> bool {
        matches!(self.build, Build::Model)
    }

    /// A fresh instance, after the two cycles of reset that give its outputs a meaning.
    pub fn power_up(&self) -> Result<Box<dyn RunningCore + '_>, Error> {
        let mut device: Box<dyn RunningCore> = match &self.build {
            Build::Model => Box::new(Model::new(&self.config)),
            Build::RustHdl => Box::new(Simulator::new(&self.config)?),
            Build::Icarus(program) => Box::new(Bare(program.start()?)),
            Build::Verilator(library) => Box::new(Bare(library.instantiate())),
        };
        let mut reset = Inputs { rst: true, ..Inputs::default() };
        reset.req.addr = self.strap;
        for _ in 0..2 {
            match device.tick(&reset, None) {
                Ok(_) | Err(Error::Fault(Fault::Unknown { .. })) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(device)
    }
}

/// Compiles `design`, or `file` in its place.
fn compile(
    design: &Design,
    pinout: &Pinout,
    backend: Backend,
    file: Option<&Source>,
    probed: bool,
) -> Result<Build, Error> {
    let top = ModuleName::default_for(design.config().core());
    let source = file.cloned().unwrap_or_else(|| Source { text: design.text(&top, None), top });
    let signals = design.signals();
    let rams = signals.iter().filter_map(|signal| match &signal.path[..] {
        [ram @ .., pin] if pin == "write_data" && !signal.is_register => Some(ram.join(".")),
        _ => None,
    });
    let rams = (file.is_none() || source.text.contains(CLEAN_PINS)).then(|| rams.collect());
    let looks_inside = probed || rams.is_some();
    let shown = if probed { signals } else { Vec::new() };
    match compile_harness(backend, Harness::new(pinout, &source, shown, rams)) {
        // A netlist or an older file has other signals inside, so it shows its pins alone.
        Err(_) if file.is_some() && looks_inside => {
            compile_harness(backend, Harness::new(pinout, &source, Vec::new(), None))
        }
        built => built,
    }
}

fn compile_harness(backend: Backend, harness: Harness) -> Result<Build, Error> {
    Ok(match backend {
        Backend::Icarus => Build::Icarus(icarus::Program::compile(harness, "-g2005")?),
        Backend::IcarusSv => Build::Icarus(icarus::Program::compile(harness, "-g2012")?),
        _ => Build::Verilator(verilator::Library::compile(harness)?),
    })
}
