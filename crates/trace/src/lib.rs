//! Allocation traces for hwalloc: readers, writers and workloads.
//!
//! ```
//! use hwalloc_trace::{Event, Trace};
//!
//! let trace = Trace::from_bytes("example", "1 7 24\n0 7\n", None)?;
//! let events: Vec<Event> = trace.events()?.collect::<Result<_, _>>()?;
//! assert_eq!(events[1], Event::Free { id: 7, slot: 0, size: 24 });
//! # Ok::<(), hwalloc_trace::TraceError>(())
//! ```

mod call;
mod calls;
pub mod dump;
mod error;
mod event;
mod events;
mod format;
mod input;
mod ledger;
mod options;
mod stats;
mod trace;
pub mod workload;
mod writer;

pub use call::{Block, Call};
pub use calls::Calls;
pub use error::{TraceError, Warning};
pub use event::Event;
pub use events::Events;
pub use format::{Format, PatternError, Patterns};
pub use ledger::{Conflict, Ledger};
pub use options::ReadOptions;
pub use stats::{Bucket, Stats};
pub use trace::Trace;
pub use writer::NativeWriter;
