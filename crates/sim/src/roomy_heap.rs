//! A heap for a trace when the user names none.

use hwalloc_spec::Config;
use hwalloc_trace::Event;

use crate::{Error, Events, replayed_size};

/// A small heap saves nothing in simulation, and a few blocks can fragment it.
const SMALLEST_HEAP_BLOCKS: u64 = 256;

/// What a trace asks of a core, in bytes of whole blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RoomyHeap {
    /// The most that is ever live.
    pub peak: u64,
    /// Twice that, rounded up to a power of two, within the core's limits.
    pub heap: u64,
    /// The most that these options allow.
    pub limit: u64,
    /// Requests larger than that, which are left out.
    pub oversized: u64,
}

/// Sizes a heap for the options of `config`, whose own heap is ignored.
///
/// This leaves room for any fragmentation seen in practice, but guarantees nothing. A request that
/// no heap of this core could hold is left out, to fail.
pub fn roomy_heap(
    config: &Config,
    as_rtl: bool,
    events: &mut Events<'_>,
) -> Result<RoomyHeap, Error> {
    let min_block = u64::from(config.min_block());
    let limits = &config.description().limits;
    let limit =
        limits.heap.min(limits.blocks * min_block).min((1 << 32) - u64::from(config.base()));
    let block = |size| {
        let bytes = config.block_for(replayed_size(size));
        if bytes > limit { 0 } else { bytes }
    };

    let (mut live, mut peak, mut oversized) = (0, min_block, 0);
    for event in events {
        match event? {
            Event::Alloc { size, .. } if block(size) == 0 => oversized += 1,
            Event::Alloc { size, .. } => live += block(size),
            Event::Free { size, .. } => live -= block(size),
        }
        peak = peak.max(live);
    }
    // A trace that cannot fit the RTL keeps its larger heap, and so meets that limit's refusal.
    let rtl_limit = limits.rtl_blocks * min_block;
    let limit = if as_rtl && peak <= rtl_limit { limit.min(rtl_limit) } else { limit };
    Ok(RoomyHeap {
        peak,
        heap: (2 * peak).max(SMALLEST_HEAP_BLOCKS * min_block).next_power_of_two().min(limit),
        limit,
        oversized,
    })
}
