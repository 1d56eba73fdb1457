//! Top modules that put a core on a bus, or give it several requesters or its heap RAM.
//!
//! On a bus, the parts stand side by side, joined by whole [`ports`]:
//!
//! ```text
//! slave adapter ── register block ── core ── master adapter
//!   requesters ── arbiter ── core ── heap RAM
//! ```

mod apb;
mod arbiter;
mod axi4_lite;
mod axi4_stream;
mod counters;
mod decoder;
mod direct;
mod gauge;
mod heap_ram;
mod instructions;
mod interface;
mod native;
mod operands;
mod ports;
mod register_block;
mod sequencer;
mod size_table;
mod sweeper;
mod wishbone;

use hwalloc_spec::Config;

use instructions::{cfu, pcpi};
pub use interface::{Addressing, Interface, InterfaceError};

use crate::{AnyCore, kit::Node, parity::GuardedFreeList, pool::FreeList, print::Clocking};

/// The top module of a core with `interface`.
pub fn top(config: &Config, interface: Interface) -> Result<(Node, Clocking), InterfaceError> {
    interface.check(config)?;
    config.check_rtl_limits()?;
    Ok(match interface {
        Interface::Native if config.ports() == 1 => {
            (Node::of(&AnyCore::new(config)).without("meter"), Clocking::PLAIN)
        }
        Interface::Native | Interface::NativeWithRam => {
            let has_ram = interface == Interface::NativeWithRam;
            (Node::of(&native::Native::new(config, has_ram)), Clocking::PLAIN)
        }
        Interface::FreeList if config.has_parity() => {
            (Node::of(&GuardedFreeList::new(config)), Clocking::PLAIN)
        }
        Interface::FreeList => (Node::of(&FreeList::new(config)), Clocking::PLAIN),
        Interface::Apb => (Node::of(&apb::Apb::new(config)), apb::CLOCKING),
        Interface::Cfu => (Node::of(&cfu::Cfu::new(config)), cfu::CLOCKING),
        Interface::Pcpi => (Node::of(&pcpi::Pcpi::new(config)), pcpi::CLOCKING),
        Interface::Axi4Stream => {
            (Node::of(&axi4_stream::Axi4Stream::new(config)), axi4_lite::CLOCKING)
        }
        Interface::Axi4Lite => (Node::of(&axi4_lite::Axi4Lite::new(config)), axi4_lite::CLOCKING),
        Interface::Wishbone(addressing) => {
            (Node::of(&wishbone::Wishbone::new(config, addressing)), Clocking::PLAIN)
        }
    })
}
