//! The options that choose a core's ports.

use anyhow::{Result, bail};
use hwalloc_hdl::{Design, Interface};
use hwalloc_spec::{Config, ConfigBuilder};

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bus {
    #[default]
    Native,
    Axi4Lite,
    Wishbone,
    Apb,
    Axi4Stream,
    FreeList,
    Cfu,
    Pcpi,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addressing {
    Word,
    Byte,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Bus")]
pub struct BusArgs {
    /// The core's own ports, streams, a free list of one pool, a CPU's instructions, or registers on a bus; there a core with a memory port also gets a bus master
    #[arg(long, value_enum, default_value_t)]
    pub bus: Bus,
    /// wishbone: what an address counts [default: word]
    #[arg(long, value_enum, value_name = "UNIT")]
    pub addressing: Option<Addressing>,
    /// rbs, obs with native ports: include the heap's RAM, with a port to the payloads
    #[arg(long)]
    pub heap_ram: bool,
    /// With native ports or streams: serve this many requesters in turn, from 2 to 16
    #[arg(long, value_name = "N")]
    pub ports: Option<u32>,
    /// pbs, eft, pool with registers: add a window in which malloc is one read and free one write, which need no lock; its malloc is no faster
    #[arg(long)]
    pub direct: bool,
}

/// A core, and the ports of its top module.
#[derive(Clone, Copy, PartialEq)]
pub struct Top {
    pub config: Config,
    pub interface: Interface,
}

impl Top {
    pub fn is_bare(&self) -> bool {
        self.interface == Interface::Native && self.config.ports() == 1
    }

    /// Whether there is a core with requests inside. A free list is a circuit of its own.
    pub fn has_a_wrapper(&self) -> bool {
        !self.is_bare() && self.interface != Interface::FreeList
    }

    pub fn arguments(&self) -> String {
        self.config.arguments() + self.interface.arguments()
    }
}

impl BusArgs {
    /// As [`Self::design`], but a bare core need not be within the limits of RTL.
    pub fn top(&self, core: &Config) -> Result<Top> {
        let interface = self.interface()?;
        if interface == Interface::Native && self.ports.is_none() && !self.direct {
            return Ok(Top { config: *core, interface });
        }
        Ok(Top { config: *self.design(core.to_builder())?.config(), interface })
    }

    /// The core that `options` describe, behind these ports.
    pub fn design(&self, mut options: ConfigBuilder) -> Result<Design> {
        if let Some(ports) = self.ports {
            options = options.ports(ports);
        }
        if self.direct {
            options = options.direct();
        }
        Ok(Design::new(&options.build()?, self.interface()?)?)
    }

    pub fn interface(&self) -> Result<Interface> {
        Ok(match (self.bus, self.addressing, self.heap_ram) {
            (Bus::Native, None, false) => Interface::Native,
            (Bus::Native, None, true) => Interface::NativeWithRam,
            (Bus::Axi4Lite, None, false) => Interface::Axi4Lite,
            (Bus::FreeList, None, false) => Interface::FreeList,
            (Bus::Apb, None, false) => Interface::Apb,
            (Bus::Cfu, None, false) => Interface::Cfu,
            (Bus::Pcpi, None, false) => Interface::Pcpi,
            (Bus::Axi4Stream, None, false) => Interface::Axi4Stream,
            (Bus::Wishbone, Some(Addressing::Byte), false) => {
                Interface::Wishbone(hwalloc_hdl::Addressing::Byte)
            }
            (Bus::Wishbone, _, false) => Interface::Wishbone(hwalloc_hdl::Addressing::Word),
            (Bus::Wishbone, _, true) | (_, None, true) => bail!(
                "--heap-ram makes sense only with --bus native: on a bus, the heap is the system's own memory"
            ),
            (_, Some(_), _) => bail!("--addressing makes sense only with --bus wishbone"),
        })
    }
}
