//! `hwalloc generate`

use std::path::PathBuf;

use anyhow::Result;
use hwalloc_hdl::ModuleName;
use hwalloc_host::write_file;
use serde_json::json;

use crate::{args::core::CoreArgs, commands::Verdict, output};

/// Write a core as one self-contained Verilog-2005 file
#[derive(clap::Args)]
#[command(after_help = "Example:\n  hwalloc generate --core pbs --heap 16K --name heap -o heap.v")]
pub struct Generate {
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The top module, and the prefix of the others [default: hwalloc_CORE]
    #[arg(long, value_name = "MODULE")]
    name: Option<ModuleName>,
    /// Print a description of the core as JSON, with the Verilog in it unless -o is given
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

impl Generate {
    pub fn run(self) -> Result<Verdict> {
        let config = self.core.config()?;
        let name = self.name.unwrap_or_else(|| ModuleName::default_for(config.core()));
        let verilog = hwalloc_hdl::verilog(&config, &name)?;
        if let Some(path) = &self.output {
            write_file(path, &verilog)?;
        }

        let (worst, ram_bits) = (config.worst_case(1), hwalloc_hdl::ram_bits(&config));
        if self.json {
            output::json(&json!({
                "module": name.as_str(),
                "options": config.arguments(),
                "ram_bits": ram_bits,
                "worst_case": worst,
                "verilog": self.output.is_none().then_some(verilog),
            }))?;
            return Ok(Verdict::Done);
        }
        if self.output.is_none() {
            output::print(verilog.trim_end())?;
        }
        output::note(format_args!(
            "{name}: {ram_bits} RAM bits; worst case in cycles: alloc answer {}, busy {}; free answer {}, busy {}",
            worst.alloc.answer, worst.alloc.busy, worst.free.answer, worst.free.busy
        ));
        Ok(Verdict::Done)
    }
}
