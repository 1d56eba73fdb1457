//! Rigs for a core inside a wrapper. They see only the top module's pins.

mod board;
mod free_list;
mod ports;
mod registers;

pub use board::Board;
pub use free_list::FreeListRig;
pub use ports::PortRig;
pub use registers::Cpu;
