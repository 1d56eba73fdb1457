//! Modules that several cores use.

mod answer_word;
mod counts;
mod fast_find;
mod forwarding_ram;
mod front_end;
mod one_hot;
mod ports;
mod request_decoder;
mod responder;
mod response_queue;
mod size_mask;
mod sklansky;
mod slot_ring;

pub use counts::Counts;
pub use fast_find::FastFind;
pub use forwarding_ram::ForwardingRam;
pub use front_end::{FrontEnd, Start};
pub use ports::{
    AlarmPort, Answer, CorePins, MemoryPort, MeterPort, RequestPort, ResponsePort, Status,
    number_bits,
};
pub use request_decoder::RequestDecoder;
pub use size_mask::SizeMask;
pub use sklansky::Sklansky;
pub use slot_ring::SlotRing;
