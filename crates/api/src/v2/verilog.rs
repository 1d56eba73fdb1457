//! A core's RTL.

use hwalloc_hdl::Design;

use super::{Config, Interface, InterfaceError, ModuleName, RamShape, Timescale};

/// Options for one self-contained Verilog-2005 file: what `hwalloc generate` writes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Verilog {
    config: Config,
    name: ModuleName,
    interface: Interface,
    timescale: Option<Timescale>,
}

impl Verilog {
    /// The bare core, in a module called `hwalloc_pbs` or the like.
    pub fn new(config: &Config) -> Self {
        let name = ModuleName::default_for(config.core());
        Self { config: *config, name, interface: Interface::Native, timescale: None }
    }

    /// Names the top module. The other modules' names start with it.
    pub fn name(self, name: ModuleName) -> Self {
        Self { name, ..self }
    }

    /// Puts the core on a bus, or gives it its heap RAM.
    pub fn interface(self, interface: Interface) -> Self {
        Self { interface, ..self }
    }

    /// Opens the file with a timescale, for simulators that insist on one.
    pub fn timescale(self, units: Timescale) -> Self {
        Self { timescale: Some(units), ..self }
    }

    /// The file.
    pub fn text(&self) -> Result<String, InterfaceError> {
        Design::new(&self.config.0, self.interface)?.verilog(&self.name, self.timescale.as_ref())
    }

    /// The RAMs in it, deepest first.
    pub fn rams(&self) -> Result<Vec<RamShape>, InterfaceError> {
        Ok(Design::new(&self.config.0, self.interface)?.rams())
    }
}
