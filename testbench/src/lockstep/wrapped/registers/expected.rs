//! What the registers must hold once the core is idle.

use hwalloc_spec::{Config, Op, Pools, Response, Status};

use crate::lockstep::{layout::Layout, run::Exchange};

pub struct Expected {
    pub layout: Layout,
    /// ADDRESS and STATUS.
    pub shown: Response,
    /// FREE_SIZE or OPERAND.
    pub second: u32,
    pub block_size: u32,
    /// In minimum blocks.
    pub peak: u32,
    pub failed_allocs: u32,
    pub bad_frees: u32,
    pub access_fault: bool,
    /// By pool.
    pub gauges: Vec<Gauge>,
    /// POOL.
    pub chosen_pool: u32,
}

/// A pool's free blocks, and the fewest that there have been.
#[derive(Clone, Copy, Default)]
pub struct Gauge {
    pub free: u32,
    pub least: u32,
    /// In minimum blocks.
    pub size: u32,
    count: u32,
}

impl Expected {
    /// After reset.
    pub fn new(config: &Config) -> Self {
        Self {
            layout: Layout::new(config),
            shown: Response::default(),
            second: 0,
            block_size: 0,
            peak: 0,
            failed_allocs: 0,
            bad_frees: 0,
            access_fault: false,
            gauges: Vec::from_iter(config.pools().iter().flat_map(Pools::iter).map(
                |(bytes, count)| Gauge {
                    free: count,
                    least: count,
                    size: bytes >> config.block_shift(),
                    count,
                },
            )),
            chosen_pool: 0,
        }
    }

    /// Counts a request, whichever way it came.
    pub fn count(&mut self, Exchange { request, answer }: Exchange) {
        let [granted, freed] =
            [self.layout.granted(request, answer), self.layout.freed(request, answer)]
                .map(|span| span.map(|span| span.end - span.start));
        for Gauge { free, least, size, count } in &mut self.gauges {
            *free = *free + u32::from(freed == Some(*size)) - u32::from(granted == Some(*size));
            *least = (*least).min(*free);
            if (request.op, answer.status) == (Op::Init, Status::Ok) {
                (*free, *least) = (*count, *count);
            }
        }
        self.layout.follow(request, answer, None);
        self.peak = self.peak.max(self.layout.used());
        match (request.op, answer.status) {
            (Op::Init, Status::Ok) => self.peak = 0,
            (Op::Alloc | Op::Aligned, Status::OutOfMemory) => {
                self.failed_allocs = self.failed_allocs.wrapping_add(1)
            }
            (Op::Free, Status::BadRequest | Status::BadAddress) => {
                self.bad_frees = self.bad_frees.wrapping_add(1)
            }
            (Op::Size, _) => self.block_size = answer.addr,
            _ => {}
        }
    }

    /// Counts the alloc of a minimum block that is freed again at once.
    pub fn count_a_dropped_alloc(&mut self) {
        match self.layout.used() < self.layout.managed() {
            true => self.peak = self.peak.max(self.layout.used() + 1),
            false => self.failed_allocs = self.failed_allocs.wrapping_add(1),
        }
    }

    /// Of a buddy system, which merges all that it can: the levels with a free block.
    pub fn stocked(&self) -> u32 {
        let mut levels = 0;
        for mut gap in self.layout.gaps() {
            while !gap.is_empty() {
                let level = gap.start.trailing_zeros().min(gap.len().ilog2());
                levels |= 1 << level;
                gap.start += 1 << level;
            }
        }
        levels
    }

    pub fn clear(&mut self) {
        (self.peak, self.failed_allocs, self.bad_frees) = (self.layout.used(), 0, 0);
        self.access_fault = false;
        self.gauges.iter_mut().for_each(|gauge| gauge.least = gauge.free);
    }
}
