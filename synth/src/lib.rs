//! Yosys and nextpnr flows for the hwalloc cores.
//!
//! [`Netlist::synthesize`] maps Verilog to a [`Device`], and [`Netlist::place`] places and routes it.

mod cells;
mod device;
mod family;
mod netlist;
mod pins;
mod place;
mod timing;
mod workspace;

use hwalloc_host::{FileError, ToolError};

pub use cells::StandardCells;
pub use device::{Area, Device, tool_versions};
pub use netlist::Netlist;
pub use place::{Placement, Ports, SEEDS, median};
pub use timing::{Hop, Timing};
pub use workspace::{Workspace, YOSYS};

/// Why a flow stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The device has too little of something.
    #[error(
        "the design does not fit the {device}: it needs {needed} {resource}, and there are {available}\n  help: {}",
        device.way_out()
    )]
    DoesNotFit {
        /// The device.
        device: Device,
        /// What ran out, in the plural.
        resource: String,
        /// How many the design needs.
        needed: u64,
        /// How many the device has.
        available: u64,
    },
    /// Yosys cannot describe every cell of this device to a simulator.
    #[error(
        "Yosys has no simulation model of the {0}'s block RAM\n  help: use --device ice40-hx8k"
    )]
    NoCellModels(Device),
    /// The device has no placer.
    #[error("there is only the area for the {0}")]
    AreaOnly(Device),
    /// A tool succeeded, but left something else than was expected.
    #[error("cannot use {file}: {cause}")]
    Unreadable {
        /// The tool's output.
        file: String,
        /// What is wrong with it.
        cause: String,
    },
    /// A tool is missing or failed.
    #[error(transparent)]
    Tool(#[from] ToolError),
    /// A file cannot be written.
    #[error(transparent)]
    File(#[from] FileError),
}

impl Error {
    fn unreadable(file: &str, cause: impl ToString) -> Self {
        Self::Unreadable { file: file.to_owned(), cause: cause.to_string() }
    }
}
