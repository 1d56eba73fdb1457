//! malloc and free as hardware, with a worst case counted in clock cycles.
//!
//! The API is the module [`v2`]. A [`v2::Config`] describes a core. From it, [`v2::Model`] gives a
//! cycle-exact model for your own simulator, and [`v2::Verilog`] gives the RTL, bare or on a bus.
//! With `default-features = false`, the command-line tool's dependencies are left out.
//!
//! # Tick a model from your own simulator
//!
//! ```
//! use hwalloc::v2::{Config, Core, Inputs, Model, Request, Response};
//!
//! let config = Config::builder(Core::Pbs).heap(16 << 10).base(0x8000_0000).build()?;
//! let mut core = Model::new(&config);
//!
//! // Offer a request until an edge accepts it.
//! while !core.tick(&Inputs::idle().offer(Request::alloc(100))).ready() {}
//!
//! // Count the edges to its answer.
//! let answer = (1..).find_map(|edge| Some((edge, core.tick(&Inputs::idle()).response()?)));
//! assert_eq!(answer, Some((config.worst_case(1).alloc.answer, Response::granted(0x8000_0000))));
//! # Ok::<(), hwalloc::v2::ConfigError>(())
//! ```
//!
//! For a core with a memory port, your simulator also serves each [`v2::Access`]. For several ports,
//! streams or a free list, take a [`v2::PinModel`], whose pins have the Verilog's names:
//!
//! ```
//! use hwalloc::v2::{Config, Core, Interface, PinModel};
//!
//! let config = Config::builder(Core::Pbs).heap(4096).base(0x1000).ports(2).build()?;
//! let mut model = PinModel::new(&config, Interface::Native)?;
//! let [valid, size, answered, address] = ["req_valid", "req_size", "rsp_valid", "rsp_addr"]
//!     .map(|name| model.pin(&format!("p1_{name}")).unwrap());
//!
//! assert!(model.set(valid, 1) && model.set(size, 40));
//! while model.get(answered) == Some(0) {
//!     model.tick();
//! }
//! assert_eq!(model.get(address), Some(0x1000));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Emit Verilog from a build script
//!
//! ```
//! use std::{env, fs, path::Path};
//!
//! use hwalloc::v2::{Config, Core, Interface, Verilog};
//!
//! fn main() -> Result<(), Box<dyn std::error::Error>> {
//! #   let folder = tempfile::tempdir()?;
//! #   // SAFETY: this example has one thread.
//! #   unsafe { env::set_var("OUT_DIR", folder.path()) };
//!     let config = Config::builder(Core::Obs).heap(1 << 20).header(8).build()?;
//!     let verilog = Verilog::new(&config).name("heap".parse()?).interface(Interface::Axi4Lite);
//!     let path = Path::new(&env::var("OUT_DIR")?).join("heap.v");
//!     fs::write(&path, verilog.text()?)?;
//! #   assert!(fs::read_to_string(path)?.contains("s_axi_awvalid"));
//!     Ok(())
//! }
//! ```
//!
//! # Programs written for the first API
//!
//! The types in the crate's root still work, but their enums are exhaustive, so they know only
//! `rbs`, `obs`, `ema` and `pbs`, and only alloc, free and init. To move on, import from [`v2`].

#[cfg(feature = "cli")]
mod args;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod command_line;
#[cfg(feature = "cli")]
mod commands;
#[cfg(feature = "cli")]
mod log;
#[cfg(feature = "cli")]
mod output;
#[cfg(feature = "cli")]
mod progress;
#[cfg(feature = "cli")]
mod read_ahead;
#[cfg(feature = "cli")]
mod sink;

#[doc(hidden)]
pub use hwalloc_api::v1::*;
#[doc(inline)]
pub use hwalloc_api::v2;
