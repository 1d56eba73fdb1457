//! Requests that are wrong, or nearly right.

use hwalloc_spec::{InAddr, Op, Request, operands};
use rand::{Rng, seq::IndexedRandom};

use super::{Action, RandomSteps};

impl RandomSteps {
    /// A request that is refused, and so changes nothing, whatever the heap holds.
    pub fn refused(&mut self) -> Action {
        let (heap, block) = (self.config.heap(), u64::from(self.config.min_block()));
        let origin = u64::from(self.config.base()) + u64::from(self.config.header());
        let anywhere = origin + self.random.random_range(0..heap / block) * block;
        let any_bit = 1u64 << self.random.random_range(0..32);
        let within_block = 1u64 << self.random.random_range(0..self.config.block_shift().max(1));
        let small = self.random.random_range(1..=block.min(heap));
        // Past the heap, but within the bits that the core keeps, or one more.
        let reach = heap / block * self.pick(&[1, 1, 3]);
        let past = heap + self.random.random_range(0..=reach) * block;
        let any_op = Op::from_code(self.random.random_range(0..1 << self.config.op_bits()));
        loop {
            let (op, size, address) = self.pick(&[
                (Op::Alloc, 0, anywhere),
                (Op::Alloc, heap + 1, anywhere),
                (Op::Alloc, past + small, anywhere),
                (Op::Alloc, any_bit | small, anywhere),
                (Op::Alloc, u32::MAX.into(), anywhere),
                (Op::from_code(3), block, anywhere),
                (any_op, 0, anywhere),
                (any_op, small, anywhere + within_block),
                (any_op, small, anywhere ^ any_bit),
                (any_op, any_bit | small, any_bit),
                (Op::Init, 0, anywhere),
                (Op::Init, heap + block, anywhere),
                (Op::Init, past, anywhere),
                (Op::Init, any_bit | block, anywhere),
                (Op::Init, block + within_block, anywhere),
                (Op::Free, small, anywhere + within_block),
                (Op::Free, small, anywhere ^ any_bit),
                (Op::Free, small, origin + heap),
                (Op::Free, small, origin + past),
                (Op::Free, small, origin.wrapping_sub(block)),
                (Op::Free, small, 0),
            ]);
            let request = Request::new(op, size as u32, address as u32);
            let (size, offset) =
                (u64::from(request.size), u64::from(request.addr).wrapping_sub(origin));
            let astray = offset >= heap || !offset.is_multiple_of(block);
            let wrong_size = match op {
                Op::Init => size > heap || !size.is_multiple_of(block),
                Op::Alloc | Op::Aligned | Op::Resize => size > heap,
                _ => false,
            };
            let refused = operands(&self.config, op).is_none_or(|operands| {
                let wrong_address = match operands.addr {
                    InAddr::Block => astray,
                    InAddr::Alignment => !request.addr.is_power_of_two(),
                    InAddr::Nothing | InAddr::Books => false,
                };
                wrong_address || wrong_size || operands.size && size == 0
            });
            if refused {
                return Action::Raw(request);
            }
        }
    }

    /// A request about something like a block: stale, inside one, beside one, or of the wrong size.
    pub(super) fn near_miss(&mut self) -> Action {
        let slot = match self.random.random_range(0..3) {
            0 => self.spare.last(),
            1 => self.spare.choose(&mut self.random),
            _ => self.live.choose(&mut self.random),
        }
        .copied()
        .unwrap_or(0);
        let distance = (self.config.min_block() as i32)
            .wrapping_shl(self.random.random_range(0..self.config.levels()));
        let (block, any_bit) =
            (self.config.min_block() as i32, 1 << self.random.random_range(0..32));
        let (offset, excess) = self.pick(&[
            (0, 0),
            (0, 0),
            (0, 0),
            (1, 0),
            (distance, 0),
            (distance.wrapping_neg(), 0),
            (any_bit, 0),
            (0, block),
            (0, any_bit),
            (0, block.wrapping_neg()),
        ]);
        match self.op_about_a_block() {
            Op::Free => Action::Free { slot, offset, excess },
            op => Action::Ask { op, slot, offset, size: 1 },
        }
    }

    /// For each bit, the least size and address that are too large because of that bit alone.
    pub(super) fn plan_a_walk_past_the_end(&mut self) {
        let (blocks, shift) = (u64::from(self.config.blocks()), self.config.block_shift());
        let origin = u64::from(self.config.base()) + u64::from(self.config.header());
        let beyond = |last: u64| {
            let zeros = (0..self.config.levels()).filter(move |bit| last >> bit & 1 == 0);
            zeros.map(move |bit| (last >> bit | 1) << bit << shift)
        };
        let sizes = beyond(blocks).filter_map(|bytes| u32::try_from(bytes).ok());
        let addresses = beyond(blocks - 1).filter_map(|bytes| u32::try_from(origin + bytes).ok());
        let requests = sizes.map(Request::init).chain(addresses.map(|at| Request::free(at, 1)));
        self.planned.extend(requests.map(Action::Raw));
    }

    /// A request that is sound but for one high bit, once for each such bit. Chance alone would take
    /// long to try them all.
    pub(super) fn plan_a_walk_over_the_high_bits(&mut self) {
        let slot = self.any_block().and_then(|block| block.slot).unwrap_or(0);
        let block = self.config.min_block();
        let serves = |op| self.config.serves(op);
        let kinds: [(bool, &dyn Fn(u32) -> Action); 11] = [
            (true, &|bit| Action::Raw(Request::alloc(bit))),
            (true, &|bit| Action::Raw(Request::alloc(bit - 1))),
            (true, &|bit| Action::Raw(Request::alloc(bit | block))),
            (true, &|bit| Action::Raw(Request::init(bit | block))),
            (true, &|bit| Action::Free { slot, offset: bit as i32, excess: 0 }),
            (self.config.free_needs_size(), &|bit| Action::Free {
                slot,
                offset: 0,
                excess: bit as i32,
            }),
            (serves(Op::Aligned), &|bit| Action::Raw(Request::aligned(block, bit))),
            (serves(Op::Aligned), &|bit| Action::Raw(Request::aligned(block, bit | block))),
            (serves(Op::Aligned), &|bit| Action::Raw(Request::aligned(bit | block, block))),
            (serves(Op::Resize), &|bit| Action::ask(Op::Resize, slot, bit | 1)),
            (serves(Op::Retain), &|bit| Action::ask(Op::Retain, slot, bit | 1)),
        ];
        let kinds = Vec::from_iter(kinds.into_iter().filter(|(served, _)| *served));
        let (_, kind) = kinds[self.walks % kinds.len()];
        self.walks += 1;
        let bits = (self.config.heap().ilog2() + 1..32).map(|bit| 1u32 << bit);
        let walk = Vec::from_iter(bits.map(kind));
        if self.buddies() && matches!(walk[..], [Action::Raw(Request { op: Op::Alloc, .. }), ..]) {
            // Each level judges a size for itself, which shows only while its list is stocked.
            let all = self.config.blocks();
            self.spare.append(&mut self.live);
            self.planned.extend(walk.iter().copied().take(8).chain([self.init(all)]));
            self.planned
                .extend(walk.into_iter().chain([self.init(((1 << all.ilog2()) - 1).max(1))]));
        } else {
            self.planned.extend(walk);
        }
    }
}
