//! malloc and free as hardware, with a worst case counted in clock cycles.
//!
//! A [`Config`] describes a core. From it, [`Model`] gives a cycle-exact model for your own
//! simulator, and [`verilog`] gives the RTL. With `default-features = false`, the command-line
//! tool's dependencies are left out.
//!
//! # Tick a model from your own simulator
//!
//! ```
//! use hwalloc::{Config, Core, Inputs, Model, Request, Response};
//!
//! let config = Config::builder(Core::Pbs).heap(16 << 10).base(0x8000_0000).build()?;
//! let mut core = Model::new(&config);
//!
//! // Offer a request until an edge accepts it.
//! let idle = Inputs { rsp_ready: true, ..Inputs::default() };
//! let offer = Inputs { req_valid: true, req: Request::alloc(100), ..idle };
//! while !core.tick(&offer).req_ready {}
//!
//! // Count the edges to its answer.
//! let (edges, pins) = (1..).map(|edge| (edge, core.tick(&idle))).find(|(_, pins)| pins.rsp_valid).unwrap();
//! assert_eq!(pins.rsp, Response::granted(0x8000_0000));
//! assert_eq!(edges, config.worst_case(1).alloc.answer);
//! # Ok::<(), hwalloc::ConfigError>(())
//! ```
//!
//! For `rbs` and `obs`, your simulator also serves the `mem_*` pins.
//!
//! # Emit Verilog from a build script
//!
//! ```
//! use std::{env, fs, path::Path};
//!
//! use hwalloc::{Config, Core};
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//! #   let folder = tempfile::tempdir()?;
//! #   // SAFETY: this example has one thread.
//! #   unsafe { env::set_var("OUT_DIR", folder.path()) };
//!     let config = Config::builder(Core::Obs).heap(1 << 20).header(8).build()?;
//!     let path = Path::new(&env::var("OUT_DIR")?).join("heap.v");
//!     fs::write(&path, hwalloc::verilog(&config, &"heap".parse()?)?)?;
//! #   assert!(fs::read_to_string(path)?.contains("module heap ("));
//!     Ok(())
//! }
//! ```
#![warn(missing_docs)]

pub use hwalloc_hdl::{ModuleName, NameError, verilog};
pub use hwalloc_model::Model;
pub use hwalloc_spec::{
    Config, ConfigBuilder, ConfigError, Core, Fit, Inputs, Latency, Op, Outputs, Request, Response,
    Status, WorstCase,
};
