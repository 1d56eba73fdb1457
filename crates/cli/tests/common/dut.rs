//! The core that a test of a bus or a driver generates.

use std::path::Path;

use hwalloc_spec::{Config, ConfigBuilder, Core, Extension};

/// What eft has on a bus, unless told otherwise.
pub const ON_A_BUS: [Extension; 3] = [Extension::Size, Extension::Resize, Extension::Aligned];

/// Writes `dut.v` into `folder`, and returns its description.
pub fn generate(folder: &Path, options: &str) -> serde_json::Value {
    let mut command = super::hwalloc();
    command.current_dir(folder).args(["generate", "--name", "dut", "-o", "dut.v"]);
    super::json(command.args(options.split_whitespace()))
}

/// A heap that is no power of two, at a base that is not aligned to it.
pub fn small(core: Core) -> ConfigBuilder {
    Config::builder(core).heap(1504).base(0x8000_0430)
}

/// The options of `core` on a heap of so many bytes, which for `pool` are some pools.
pub fn on_heap(core: Core, bytes: u64) -> String {
    Config::builder(core).heap(bytes).build().unwrap().arguments()
}
