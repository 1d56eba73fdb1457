//! What a simulation measured.

use hwalloc_spec::{Op, Status};
use serde::{Serialize, Serializer, ser::SerializeStruct};

/// One request that was issued.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// What was asked.
    pub op: Op,
    /// The block's id in the trace.
    pub id: u64,
    /// The block's size in the trace; 0 counts as 1.
    pub size: u64,
    /// The core's answer.
    pub status: Status,
    /// The address returned, resized or freed.
    pub address: u32,
    /// Edges from acceptance to `rsp_valid`.
    pub answer: u64,
    /// Edges from acceptance to `req_ready`, no earlier than the answer.
    pub busy: u64,
}

/// How often each number of cycles occurred.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Histogram(Vec<u64>);

impl Histogram {
    #[inline(always)]
    pub(super) fn add(&mut self, cycles: u64) {
        match self.0.get_mut(cycles as usize) {
            Some(count) => *count += 1,
            None => self.add_longest(cycles as usize),
        }
    }

    #[cold]
    fn add_longest(&mut self, cycles: usize) {
        self.0.resize(cycles, 0);
        self.0.push(1);
    }

    /// Each number of cycles that occurred, in rising order, with its count.
    pub fn counts(&self) -> impl Iterator<Item = (u64, u64)> + '_ {
        (0..).zip(self.0.iter().copied()).filter(|&(_, count)| count > 0)
    }

    /// How many were counted.
    pub fn total(&self) -> u64 {
        self.0.iter().sum()
    }

    /// The fewest cycles, or 0 if none were counted.
    pub fn min(&self) -> u64 {
        self.counts().next().map_or(0, |(cycles, _)| cycles)
    }

    /// The most cycles, or 0 if none were counted.
    pub fn max(&self) -> u64 {
        self.0.len().saturating_sub(1) as u64
    }

    /// The mean, or 0 if none were counted.
    pub fn mean(&self) -> f64 {
        self.counts().map(|(cycles, count)| cycles * count).sum::<u64>() as f64
            / self.total().max(1) as f64
    }
}

impl Serialize for Histogram {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut summary = serializer.serialize_struct("Histogram", 3)?;
        summary.serialize_field("min", &self.min())?;
        summary.serialize_field("mean", &self.mean())?;
        summary.serialize_field("max", &self.max())?;
        summary.end()
    }
}

/// The two times of one kind of request.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cycles {
    /// See [`Row::answer`].
    pub answer: Histogram,
    /// See [`Row::busy`].
    pub busy: Histogram,
}

impl Cycles {
    /// Whether no such request was made.
    pub fn is_empty(&self) -> bool {
        self.answer.total() == 0
    }
}

/// A whole run.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// Allocs issued, the aligned and the failed ones included.
    pub allocs: u64,
    /// Frees issued. That of a failed alloc is skipped.
    pub frees: u64,
    /// Resizes issued, the refused ones included.
    pub resizes: u64,
    /// Allocs that got no block, where the program needed one.
    pub failed: u64,
    /// From the edge that accepts the first request to the end of the last one's busy time.
    pub cycles: u64,
    /// Over all allocs but the aligned.
    pub alloc: Cycles,
    /// Over all frees.
    pub free: Cycles,
    /// Over all aligned allocs.
    #[serde(skip_serializing_if = "Cycles::is_empty")]
    pub aligned: Cycles,
    /// Over all resizes.
    #[serde(skip_serializing_if = "Cycles::is_empty")]
    pub resize: Cycles,
    /// Over granted allocs: until the block's link arrives from memory, or else until the answer.
    pub find: Histogram,
    /// Over granted allocs: the rest of the busy time.
    pub block: Histogram,
    /// Words read through the memory port.
    pub memory_reads: u64,
    /// Words written through the memory port.
    pub memory_writes: u64,
    /// With a gap, the share of requests that found the core still busy with an earlier one.
    pub waited: Option<f64>,
}

impl Report {
    /// The sustained rate.
    pub fn cycles_per_request(&self) -> f64 {
        self.cycles as f64 / (self.allocs + self.frees + self.resizes).max(1) as f64
    }
}
