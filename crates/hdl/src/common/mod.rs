//! Modules that several cores use.

mod fast_find;
mod meter;
mod ports;
mod request_decoder;
mod responder;
mod size_mask;
mod sklansky;

pub use fast_find::FastFind;
pub use meter::{Meter, MeterPort};
pub use ports::{MemoryPort, RequestPort, ResponsePort, Status};
pub use request_decoder::RequestDecoder;
pub use responder::Responder;
pub use size_mask::SizeMask;
pub use sklansky::Sklansky;
