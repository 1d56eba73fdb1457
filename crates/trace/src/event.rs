//! One request of a trace.

/// A request. In a trace that was read, each `Free` matches a live `Alloc`.
///
/// - `id` is unique among live blocks. It is the file's own in the native format. In the others,
///   where a realloc gives two live blocks one name, it counts allocations from 1.
/// - `slot` is a dense index, unique among live blocks and reused after a free. It is never more
///   than one above the highest so far, so a `Vec` can stand in for a map.
/// - `size` is the number of bytes asked for. It may be 0, which is replayed as 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Alloc { id: u64, slot: u32, size: u64 },
    Free { id: u64, slot: u32, size: u64 },
}
