//! Wrappers that put a core on a bus, or give it its heap RAM.
//!
//! [`axi4_lite`] and [`wishbone`] each speak their bus's handshakes to one [`peripheral`], which
//! holds the registers and the core.

mod axi4_lite;
mod counters;
mod decoder;
mod heap_ram;
mod interface;
mod peripheral;
mod sequencer;
mod size_table;
mod wishbone;

use hwalloc_spec::Config;

pub use interface::{Addressing, Interface, InterfaceError};

use crate::{AnyCore, kit::Block};

/// The top module of a core with `interface`.
pub fn top(config: &Config, interface: Interface) -> Result<Box<dyn Block>, InterfaceError> {
    interface.check(config)?;
    Ok(match interface {
        Interface::Native => Box::new(AnyCore::new(config)?),
        Interface::NativeWithRam => Box::new(heap_ram::WithHeapRam::new(config)?),
        Interface::Axi4Lite => Box::new(axi4_lite::Axi4Lite::new(config)?),
        Interface::Wishbone(addressing) => Box::new(wishbone::Wishbone::new(config, addressing)?),
    })
}
