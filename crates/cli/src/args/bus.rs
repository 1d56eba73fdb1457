//! The options that choose a core's ports.

use anyhow::{Result, bail};
use hwalloc_hdl::Interface;

#[derive(clap::ValueEnum, Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bus {
    #[default]
    Native,
    Axi4Lite,
    Wishbone,
}

#[derive(clap::ValueEnum, Clone, Copy, Debug, PartialEq, Eq)]
pub enum Addressing {
    Word,
    Byte,
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Bus")]
pub struct BusArgs {
    /// The core's own ports, or registers on a bus; there rbs and obs also get a bus master
    #[arg(long, value_enum, default_value_t)]
    pub bus: Bus,
    /// wishbone: what an address counts [default: word]
    #[arg(long, value_enum, value_name = "UNIT")]
    pub addressing: Option<Addressing>,
    /// rbs, obs with native ports: include the heap's RAM, with a port to the payloads
    #[arg(long)]
    pub heap_ram: bool,
}

impl BusArgs {
    pub fn interface(&self) -> Result<Interface> {
        Ok(match (self.bus, self.addressing, self.heap_ram) {
            (Bus::Native, None, false) => Interface::Native,
            (Bus::Native, None, true) => Interface::NativeWithRam,
            (Bus::Axi4Lite, None, false) => Interface::Axi4Lite,
            (Bus::Wishbone, Some(Addressing::Byte), false) => {
                Interface::Wishbone(hwalloc_hdl::Addressing::Byte)
            }
            (Bus::Wishbone, _, false) => Interface::Wishbone(hwalloc_hdl::Addressing::Word),
            (Bus::Native | Bus::Axi4Lite, Some(_), _) => {
                bail!("--addressing makes sense only with --bus wishbone")
            }
            (_, _, true) => bail!(
                "--heap-ram makes sense only with --bus native: on a bus, the heap is the system's own memory"
            ),
        })
    }
}
