//! What the CPU does between requests: it reads the counters, and makes accesses that must do no harm.

use hwalloc_hdl::Interface;
use hwalloc_regmap::{
    self as regmap, DIRECT_STRIDE_BITS, address_bits, field, has_size_table, register, registers,
    registers_end,
};
use hwalloc_sim::{Error, Fault};

use super::{Cpu, bus::Access, require_read};
use crate::Situation;

impl Cpu<'_> {
    pub(super) fn between_requests(&mut self) -> Result<(), Error> {
        if self.board.noise.chance(6) {
            match self.board.noise.below(8) {
                0 => self.clear()?,
                1 | 2 if register("POOL").is_in(self.config) => self.choose_a_pool()?,
                1 | 2 => self.query_the_table()?,
                3 | 4 => self.refused_access()?,
                5 if self.has_instructions() => self.instruct_in_vain()?,
                5 => self.drop_a_cycle()?,
                _ => self.idle_access()?,
            }
        }
        // A case is shrunk by taking its noise away, and must still show a counter's fault.
        if self.board.noise.is_calm() || self.board.noise.chance(16) {
            self.audit()?;
        }
        Ok(())
    }

    /// Reads PROGRESS, and gives its `bit`.
    pub(super) fn is_in_progress(&mut self, bit: &str) -> Result<bool, Error> {
        let [wanted, busy, unanswered, sweeping] =
            [bit, "BUSY", "UNANSWERED", "SWEEPING"].map(|name| field("PROGRESS", name).mask());
        let progress = self.read(register("PROGRESS"), true)?;
        let of_the_sweep = if self.sweeping { progress & sweeping } else { 0 };
        if ![0, busy].contains(&(progress ^ of_the_sweep)) {
            require_read("PROGRESS", progress, busy | unanswered | of_the_sweep)?;
        }
        Ok(progress & wanted != 0)
    }

    /// Reads PROGRESS until `bit` is 0. Returns true.
    pub(super) fn poll(&mut self, bit: &str) -> Result<bool, Error> {
        for _ in 0..self.patience {
            if !self.is_in_progress(bit)? {
                return Ok(true);
            }
        }
        Err(Fault::Stuck(format!("PROGRESS.{bit} stayed high for {} reads", self.patience)).into())
    }

    /// Reads every register that changes.
    pub(super) fn audit(&mut self) -> Result<(), Error> {
        let mut idle = self.board.noise.chance(4) && self.poll("BUSY")?;
        let (expected, shift) = (&self.expected, self.config.block_shift());
        let gauge = expected.gauges.get(expected.chosen_pool as usize).copied().unwrap_or_default();
        let mut counters = vec![
            ("POOL_FREE", gauge.free),
            ("POOL_LEAST", gauge.least),
            ("POOL_SIZE", gauge.size << shift),
            ("IN_USE", expected.layout.used() << shift),
            ("PEAK", expected.peak << shift),
            ("FAILED_ALLOCS", expected.failed_allocs),
            ("BAD_FREES", expected.bad_frees),
            ("BLOCK_SIZE", expected.block_size),
        ];
        if register("STOCKED").is_in(self.config) && self.design.has_stocked() {
            counters.push(("STOCKED", field("STOCKED", "KNOWN").mask() | expected.stocked()));
        }
        counters.retain(|(name, _)| register(name).is_in(self.config));
        // Only the first has to wait, so each gets its turn at that.
        let first = self.board.noise.below(counters.len() as u32);
        counters.rotate_left(first as usize);
        for (name, value) in counters {
            let prompt = std::mem::replace(&mut idle, true);
            match self.posts() {
                true => self.post_read(register(name).offset, name, value)?,
                false => self.expect(name, value, prompt)?,
            }
        }
        // This read ends behind any posted one, and so after the last access that memory can fail.
        self.expect("PROGRESS", 0, true)?;
        let fault = |name, is_set: bool| field("FAULTS", name).mask() * u32::from(is_set);
        let faults =
            fault("ACCESS", self.expected.access_fault) | fault("MEMORY", self.heap.failed);
        self.expect("FAULTS", faults, true)?;
        self.expect_the_shown_answer()
    }

    pub(super) fn expect_the_shown_answer(&mut self) -> Result<(), Error> {
        self.expect("ADDRESS", self.expected.shown.addr, true)?;
        self.expect("STATUS", self.expected.shown.status.code(), true)
    }

    fn clear(&mut self) -> Result<(), Error> {
        let any = self.board.noise.draw() as u32;
        self.access(Access::write(register("CLEAR").offset, any))?;
        self.expected.clear();
        self.heap.failed = false;
        Ok(())
    }

    /// Mostly one of the pools; else a number that differs from one in a single bit.
    fn choose_a_pool(&mut self) -> Result<(), Error> {
        let noise = &mut self.board.noise;
        let wrong_bit = u32::from(noise.chance(4)) << noise.below(32);
        self.expected.chosen_pool = noise.below(self.expected.gauges.len() as u32) ^ wrong_bit;
        self.write(register("POOL").offset, self.expected.chosen_pool)?;
        self.audit()
    }

    /// Asks the registers' own table for a live block's size, or for one outside the heap.
    fn query_the_table(&mut self) -> Result<(), Error> {
        let (layout, noise) = (&self.expected.layout, &mut self.board.noise);
        let block =
            layout.block_at(noise.below(layout.managed())).or(layout.blocks().next().copied());
        let Some(block) = block.filter(|_| has_size_table(self.config)) else { return Ok(()) };
        let address = layout.address(block.start);
        let stray = address ^ 1 << noise.below(32);
        let outside = u64::from(stray.wrapping_sub(self.config.base())) >= self.config.heap();
        let (address, blocks) = if outside && noise.chance(2) {
            (stray, 0)
        } else {
            (address, block.end - block.start)
        };
        self.write(register("QUERY").offset, address)?;
        self.expected.block_size = blocks << self.config.block_shift();
        self.expect("BLOCK_SIZE", self.expected.block_size, false)
    }

    fn is_written(&self, offset: u32) -> bool {
        registers(self.config).any(|it| it.offset == offset && it.access == regmap::Access::Write)
    }

    fn any_offset(&mut self) -> u32 {
        4 * self.board.noise.below(registers_end(self.config) / 4)
    }

    /// One beyond the registers, or a write of some bytes, or where nothing is written.
    pub(super) fn refused_access(&mut self) -> Result<(), Error> {
        let (offset, window) = (self.any_offset(), self.window());
        // An instruction has 32 bits of offset, and no strobes.
        let is_instruction = self.has_instructions();
        let offset_bits = if is_instruction { 32 } else { address_bits(self.config) };
        let noise = &mut self.board.noise;
        let (low, data) =
            (registers_end(self.config).ilog2(), noise.draw() as u32 >> noise.below(32));
        let high_bits = offset_bits - low - u32::from(window.is_some());
        let beyond = offset | 1 << (low + noise.below(high_bits));
        let some_bytes = Some((data, 1 + noise.below(14)));
        let access = match (noise.below(5), window) {
            (0, _) => Access::read(beyond),
            (1, _) => Access::write(beyond, data),
            (2, Some(window)) if offset > 0 => Access::write(window + offset, data),
            (3, Some(window)) => Access { write: some_bytes, ..Access::read(window) },
            _ if self.is_written(offset) && is_instruction => Access::write(beyond, data),
            _ if self.is_written(offset) => Access { write: some_bytes, ..Access::read(offset) },
            _ => Access::write(offset, data),
        };
        let read = self.access(Access { refused: true, ..access })?.data;
        Ok(require_read(&format!("offset {:#x}", access.offset), read, 0)?)
    }

    /// A read of a constant or of nothing, or a write of no bytes.
    fn idle_access(&mut self) -> Result<(), Error> {
        let (mut offset, current) = (self.any_offset(), self.design.is_current());
        let readable = |it: &&regmap::Register| it.access == regmap::Access::Read;
        match registers(self.config).filter(readable).find(|it| it.offset == offset) {
            Some(register) => match register.constant(self.config) {
                Some(value) if current || register.name != "FEATURES" => match self.posts() {
                    true => self.post_read(offset, register.name, value),
                    false => self.expect(register.name, value, true),
                },
                _ => Ok(()),
            },
            None if !current => Ok(()),
            None if !self.has_instructions() && self.board.noise.chance(2) => {
                self.write_no_bytes(offset)
            }
            None => {
                if offset % (1 << DIRECT_STRIDE_BITS) > 0 && self.board.noise.chance(2) {
                    offset += self.window().unwrap_or(0);
                }
                let read = self.access(Access::read(offset))?.data;
                Ok(require_read(&format!("offset {offset:#x}"), read, 0)?)
            }
        }
    }

    fn write_no_bytes(&mut self, offset: u32) -> Result<(), Error> {
        self.access(Access { write: Some((1, 0)), ..Access::read(offset) }).map(drop)
    }

    /// On Wishbone: gives up a write, or a read that has started an alloc.
    fn drop_a_cycle(&mut self) -> Result<(), Error> {
        if !matches!(self.design.interface(), Interface::Wishbone(_)) {
            return Ok(());
        }
        let Some(window) = self.window().filter(|_| self.board.noise.chance(2)) else {
            let offset = self.any_offset();
            return self.access(Access { hasty: true, ..Access::write(offset, 1) }).map(drop);
        };
        self.poll("BUSY")?;
        // A pool would put the block behind all others, and the reference does not hear of this.
        let blocks = u32::from(!self.config.description().has_pools());
        self.access(Access {
            hasty: true,
            ..Access::read(window + (blocks << DIRECT_STRIDE_BITS))
        })?;
        if blocks == 1 {
            self.expected.count_a_dropped_alloc();
        }
        self.board.outcome.situations.note(Situation::DirectDropped, || true);
        // Either of these waits until the block is on its way back, which a read of IN_USE would not.
        if self.board.noise.chance(2) {
            self.ask_for_too_much(window)
        } else {
            self.write_no_bytes(0)
        }
    }
}
