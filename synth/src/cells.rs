//! A design as the standard cells of a Liberty library, with its RAMs left whole.

use std::{fs, path::Path};

use hwalloc_host::FileError;

use crate::{Error, Workspace, YOSYS};

/// The logic of a design, mapped by Yosys and ABC.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct StandardCells {
    /// In the library's unit, which is usually a square micrometre.
    pub area: f64,
    /// That, over the area of a NAND gate of two inputs.
    pub gate_equivalents: f64,
    /// The cells, models of them from the library, and the RAMs as arrays.
    #[serde(skip)]
    pub netlist: String,
}

const MAP: &str = "dfflibmap -liberty cells.lib\nabc -liberty cells.lib\nopt_clean -purge";

impl StandardCells {
    /// Maps the module `top` of `verilog` to the cells of `liberty`.
    pub fn map(
        workspace: &Workspace,
        liberty: &Path,
        verilog: &str,
        top: &str,
    ) -> Result<Self, Error> {
        // A copy keeps the user's path out of the script.
        workspace.write(
            "cells.lib",
            fs::read(liberty).map_err(|cause| FileError::new(liberty, cause))?,
        )?;
        workspace.write(
            "nand.sv",
            "module gate (input a, b, output y);\n  assign y = !(a && b);\nendmodule\n",
        )?;
        let gate =
            format!("read_liberty -lib cells.lib\nread_verilog nand.sv\nsynth -top gate\n{MAP}");
        let nand = area(workspace, "nand", &gate, "").map_err(|cause| match cause {
            Error::Tool(hwalloc_host::ToolError::Failed { log, .. }) => {
                let cause = log.lines().rfind(|line| line.contains("ERROR")).unwrap_or(&log);
                Error::unreadable(&liberty.display().to_string(), cause)
            }
            Error::Unreadable { .. } => {
                Error::unreadable(&liberty.display().to_string(), "it has no cells with an area")
            }
            other => other,
        })?;

        workspace.write("core.v", verilog)?;
        let map = format!(
            "read_verilog core.v\nhierarchy -top {top}\nproc -norom\nsynth -flatten -top {top} -run coarse:fine\n\
             opt -full\ntechmap\nopt -fast\n{MAP}"
        );
        // Where one bit of a vector depends on another, Verilator 5.006 can evaluate them out of order.
        let write = format!(
            "splitnets\nopt_clean -purge\nread_liberty -ignore_miss_func cells.lib\nhierarchy -check -top {top}\nwrite_verilog -noattr netlist.v"
        );
        let area = area(workspace, "cells", &map, &write)?;
        Ok(Self {
            area,
            gate_equivalents: area / nand,
            netlist: workspace.read(YOSYS, "netlist.v")?,
        })
    }
}

fn area(workspace: &Workspace, stem: &str, before: &str, after: &str) -> Result<f64, Error> {
    let report = format!("{stem}.out");
    workspace.yosys::<Error>(
        stem,
        &format!("{before}\ntee -o {report} stat -liberty cells.lib\n{after}\n"),
    )?;
    let text = workspace.read(YOSYS, &report)?;
    let line = text.lines().find(|line| line.trim_start().starts_with("Chip area for"));
    let area = line.and_then(|line| line.rsplit(' ').next()?.parse().ok());
    area.filter(|&area| area > 0.0).ok_or_else(|| Error::unreadable(&report, "it gives no area"))
}
