//! Small text files that an option names.

use std::{fs::File, io::Read, path::Path};

use anyhow::{Context, Result, ensure};
use hwalloc_hdl::ModuleName;
use hwalloc_testbench::Source;

/// Far more than a netlist of the largest core, and little enough to hold in memory.
const LARGEST: u64 = 256 << 20;

/// Reads UTF-8, or the UTF-16 that a byte-order mark announces.
pub fn read_text(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes))
        .with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(
        bytes.len() as u64 <= LARGEST,
        "{} is larger than the limit of 256 MiB",
        path.display()
    );
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

/// Reads the Verilog file that holds `top`.
pub fn read_source(path: &Path, top: ModuleName) -> Result<Source> {
    let text = read_text(path)?;
    ensure!(
        text.split(|letter: char| !letter.is_ascii_alphanumeric() && letter != '_')
            .any(|word| word == top.as_str()),
        "{} has no module called {top}\n  help: give its top module with --name",
        path.display()
    );
    Ok(Source { text, top })
}
