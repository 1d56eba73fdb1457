//! Synthesis.

use std::collections::BTreeMap;

use serde::Deserialize;

use crate::{Area, Device, Error, Workspace, YOSYS, family::Family};

pub(crate) const NETLIST: &str = "netlist.json";

/// A design mapped to a device's cells.
#[derive(Debug)]
pub struct Netlist<'a> {
    pub(crate) workspace: &'a Workspace,
    pub(crate) device: Device,
    pub(crate) top: &'a str,
    area: Area,
}

#[derive(Deserialize)]
struct Statistics {
    design: Cells,
}

#[derive(Deserialize)]
struct Cells {
    num_cells_by_type: BTreeMap<String, u64>,
}

impl<'a> Netlist<'a> {
    /// Runs Yosys's plain script for `device` on `verilog`. `top` must be a plain identifier.
    pub fn synthesize(
        workspace: &'a Workspace,
        device: Device,
        verilog: &str,
        top: &'a str,
    ) -> Result<Self, Error> {
        workspace.write("core.v", verilog)?;
        let Family { yosys, synth, .. } = *device.family();
        // Newer versions of Yosys note each flattened module in a cell, which older placers refuse.
        let script = format!(
            "read_verilog core.v\n{synth} -top {top}\ndelete t:$scopeinfo\nwrite_json {NETLIST}\ntee -q -o cells.json stat -json\n"
        );
        workspace.script::<Error>(yosys, "synth", &script)?;
        let statistics: Statistics = serde_json::from_str(&workspace.read(yosys, "cells.json")?)
            .map_err(|cause| Error::unreadable("Yosys's statistics", cause))?;
        Ok(Self { workspace, device, top, area: device.area(&statistics.design.num_cells_by_type) })
    }

    /// What it uses.
    pub fn area(&self) -> Area {
        self.area
    }

    /// Whether [`Self::verilog`] works for `device`.
    pub fn check_cell_models(device: Device) -> Result<(), Error> {
        if device == Device::Ice40Hx8k { Ok(()) } else { Err(Error::NoCellModels(device)) }
    }

    /// The netlist, followed by Yosys's models of its cells: one file that a simulator can run.
    pub fn verilog(&self) -> Result<String, Error> {
        Self::check_cell_models(self.device)?;
        // Whole vectors would look like combinational loops to Verilator, and slow it down.
        let script = format!(
            "read_json {NETLIST}\nsplitnets\nopt_clean -purge\nwrite_verilog -noattr netlist.v\n\
             write_file cells.v +/ice40/cells_sim.v\n"
        );
        self.workspace.yosys::<Error>("netlist", &script)?;
        Ok(format!(
            "{}\n`define NO_ICE40_DEFAULT_ASSIGNMENTS\n{}",
            self.workspace.read(YOSYS, "netlist.v")?,
            self.workspace.read(YOSYS, "cells.v")?
        ))
    }
}
