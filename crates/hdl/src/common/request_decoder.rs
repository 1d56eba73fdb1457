use hwalloc_spec::{BooksShape, Config, Op};

use super::one_hot::OneHot;
use crate::kit::*;

module! {
    /// Turns a request's bytes into minimum blocks, and makes the checks that need no state.
    pub struct RequestDecoder(config: &Config) {
        let (shift, levels) = (config.block_shift(), config.levels());
        let origin = u64::from(config.base()) + u64::from(config.header());
        let code = |op: Op| Const::new(op.code(), config.op_bits());
        // Behind an arbiter these checks are the deep pipeline's longest path, unless made side by side.
        let check = || if config.latency() == Some(4) && config.ports() > 1 { Local::kept(1) } else { Local::new(1) };

        /// log2 of the minimum block.
        shift: Param[shift],
        /// The bits of a number of minimum blocks.
        levels: Param[levels],
        /// The bits of the largest size that an init can take.
        size_bits: Param[levels + shift],
        /// Whether a free must give its block's size.
        sized_free: Param<bool>[config.free_needs_size()],
        /// Whether the core serves a resize.
        resizes: Param<bool>[config.serves(Op::Resize)],
        /// Whether an init must say where the core's books lie.
        places_books: Param<bool>[config.description().books_in_memory],
        /// Whether an init must name the whole heap.
        inits_all: Param<bool>[config.description().has_pools()],
        /// The bits of the books' address that must be 0.
        books_alignment: Const[BooksShape::ALIGNMENT - 1, 32],
        /// The highest address at which the books end within 2^32.
        highest_books: Const[config.books_bytes().wrapping_neg(), 32],
        /// The code of an alloc.
        op_alloc: Const = code(Op::Alloc),
        /// The code of a free.
        op_free: Const = code(Op::Free),
        /// The code of an init.
        op_init: Const = code(Op::Init),
        /// The code of a request for a block's size.
        op_size: Const = code(Op::Size),
        /// The code of a resize.
        op_resize: Const = code(Op::Resize),
        /// The code of an aligned alloc.
        op_aligned: Const = code(Op::Aligned),
        /// The code of a retain.
        op_retain: Const = code(Op::Retain),
        /// The code of a mark.
        op_mark: Const = code(Op::Mark),
        /// The code of a step of a sweep.
        op_sweep: Const = code(Op::Sweep),
        /// The code of a request for an extent.
        op_extent: Const = code(Op::Extent),
        /// The code of a request for the longest free extent.
        op_largest: Const = code(Op::Largest),
        /// Minimum blocks in the heap.
        blocks: Const[config.blocks(), levels],
        /// The bits of an offset within a minimum block.
        block_mask: Const[config.min_block() - 1, shift],
        /// The first payload's address, in minimum blocks.
        origin_block: Const[origin >> shift, 33 - shift],
        /// Every payload's offset within its minimum block.
        origin_byte: Const[origin % u64::from(config.min_block()), shift],
        /// The request's code, from req_op.
        pub op: In[config.op_bits()],
        /// The request's size, from req_size.
        pub size: In[32],
        /// The request's address, from req_addr.
        pub addr: In[32],
        /// The request is an alloc that passes the checks.
        pub alloc: Out<bool>,
        /// The request is a free that passes the checks.
        pub free: Out<bool>,
        /// The request is an init that passes the checks.
        pub init: Out<bool>,
        /// The request is a request for a size that passes the checks.
        pub query: Out<bool> = Out::when(config.serves(Op::Size)),
        /// The request is a resize that passes the checks.
        pub resize: Out<bool> = Out::when(config.serves(Op::Resize)),
        /// The request is an aligned alloc that passes the checks.
        pub aligned: Out<bool> = Out::when(config.serves(Op::Aligned)),
        /// The request is a retain that passes the checks.
        pub retain: Out<bool> = Out::when(config.serves(Op::Retain)),
        /// The request is a mark that passes the checks.
        pub mark: Out<bool> = Out::when(config.serves(Op::Mark)),
        /// The request is a step of a sweep that passes the checks.
        pub sweep: Out<bool> = Out::when(config.serves(Op::Sweep)),
        /// The request is a request for an extent that passes the checks.
        pub extent: Out<bool> = Out::when(config.serves(Op::Extent)),
        /// The request is for the longest free extent.
        pub largest: Out<bool> = Out::when(config.serves(Op::Largest)),
        /// The request fails the checks.
        pub refused: Out<bool>,
        /// If the request is refused, that is for its op or size, and not for its address.
        pub bad_request: Out<bool>,
        /// op is alloc, whatever the checks say.
        pub op_is_alloc: Out<bool>,
        /// op is init, whatever the checks say.
        pub op_is_init: Out<bool>,
        /// op is retain, whatever the checks say.
        pub op_is_retain: Out<bool> = Out::when(config.serves(Op::Retain)),
        /// op is that of a request about a block or an extent, whatever the checks say.
        pub op_has_address: Out<bool>,
        /// The block to free, or the number of blocks to manage.
        pub index: Out[levels],
        /// The minimum block at addr, even in an init.
        pub block: Out[config.index_bits()],
        /// The request is a free with the size that it needs.
        names_free: Local<bool>,
        /// The request is a request for a size.
        names_query: Local<bool> = Local::when(config.serves(Op::Size)),
        /// The request is a resize to at least a byte.
        names_resize: Local<bool> = Local::when(config.serves(Op::Resize)),
        /// The request is a retain that adds something.
        names_retain: Local<bool> = Local::when(config.serves(Op::Retain)),
        /// The request is a mark.
        names_mark: Local<bool> = Local::when(config.serves(Op::Mark)),
        /// The request is a request for an extent.
        names_extent: Local<bool> = Local::when(config.serves(Op::Extent)),
        /// The low bits of number are less than blocks.
        below_the_end: Local<bool>,
        /// whole_blocks is at most blocks.
        manageable: Local<bool>,
        /// size is not 0.
        has_size: Local = check(),
        /// size is a number of minimum blocks that fits whole_blocks.
        is_whole: Local = check(),
        /// The same as manageable.
        is_manageable: Local = check(),
        /// addr is that of a minimum block in the heap.
        in_heap: Local<bool>,
        /// The whole minimum blocks in size, if an init can take that many.
        whole_blocks: Local[levels],
        /// The minimum block at addr, with a spare bit, so that an address below the heap cannot wrap into it.
        number: Local[33 - shift],
        /// Says whether an alignment is a power of two.
        power_of_two: OneHot[],
    }
}

impl Logic for RequestDecoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.op_is_alloc.next = self.op.val() == self.op_alloc.val();
        self.op_is_init.next = self.op.val() == self.op_init.val();
        self.whole_blocks.next = self.size.val() >> self.shift.val();
        self.number.next = (self.addr.val() >> self.shift.val()) - self.origin_block.val();
        self.block.next = self.number.val();
        if self.op_is_init.val() {
            self.index.next = self.whole_blocks.val();
        } else {
            self.index.next = self.number.val();
        }

        // Bit by bit, as a comparison with a constant would else become a slow carry chain.
        self.below_the_end.next = false;
        self.manageable.next = true;
        for i in 0..self.levels.val() {
            if self.blocks.val().get_bit(i) {
                self.below_the_end.next = self.below_the_end.val() || !self.number.val().get_bit(i);
                self.manageable.next = self.manageable.val() || !self.whole_blocks.val().get_bit(i);
            } else {
                self.below_the_end.next = self.below_the_end.val() && !self.number.val().get_bit(i);
                self.manageable.next = self.manageable.val() && !self.whole_blocks.val().get_bit(i);
            }
        }

        if self.inits_all.val() {
            self.manageable.next = self.whole_blocks.val() == self.blocks.val();
        }

        self.has_size.next = self.size.val().any().into();
        self.is_whole.next = (!(self.size.val() >> self.size_bits.val()).any()
            && !(self.size.val() & self.block_mask.val()).any())
        .into();
        self.is_manageable.next = self.manageable.val().into();
        self.alloc.next = self.op_is_alloc.val() && self.has_size.val().any();
        self.init.next = self.op_is_init.val()
            && self.has_size.val().any()
            && self.is_whole.val().any()
            && self.is_manageable.val().any()
            && (!self.places_books.val()
                || (!(self.addr.val() & self.books_alignment.val()).any()
                    && self.addr.val() <= self.highest_books.val()));
        self.power_of_two.bits.next = self.addr.val();
        self.aligned.next = self.op.val() == self.op_aligned.val()
            && self.has_size.val().any()
            && self.power_of_two.holds.val();
        self.sweep.next = self.op.val() == self.op_sweep.val();
        self.largest.next = self.op.val() == self.op_largest.val();

        self.names_free.next = self.op.val() == self.op_free.val()
            && (!self.sized_free.val() || self.has_size.val().any());
        self.names_query.next = self.op.val() == self.op_size.val();
        self.names_resize.next = self.op.val() == self.op_resize.val() && self.has_size.val().any();
        self.op_is_retain.next = self.op.val() == self.op_retain.val();
        self.names_retain.next = self.op_is_retain.val() && self.has_size.val().any();
        self.names_mark.next = self.op.val() == self.op_mark.val();
        self.names_extent.next = self.op.val() == self.op_extent.val();
        self.op_has_address.next = self.op.val() == self.op_free.val()
            || self.names_query.val()
            || (self.resizes.val() && self.op.val() == self.op_resize.val())
            || self.op_is_retain.val()
            || self.names_mark.val()
            || self.names_extent.val();
        self.in_heap.next = (self.addr.val() & self.block_mask.val()) == self.origin_byte.val()
            && !(self.number.val() >> self.levels.val()).any()
            && self.below_the_end.val();
        self.free.next = self.names_free.val() && self.in_heap.val();
        self.query.next = self.names_query.val() && self.in_heap.val();
        self.resize.next = self.names_resize.val() && self.in_heap.val();
        self.retain.next = self.names_retain.val() && self.in_heap.val();
        self.mark.next = self.names_mark.val() && self.in_heap.val();
        self.extent.next = self.names_extent.val() && self.in_heap.val();

        self.bad_request.next = !(self.names_free.val()
            || self.names_query.val()
            || self.names_resize.val()
            || self.names_retain.val()
            || self.names_mark.val()
            || self.names_extent.val());
        self.refused.next = !(self.alloc.val()
            || self.init.val()
            || self.aligned.val()
            || self.sweep.val()
            || self.largest.val()
            || (!self.bad_request.val() && self.in_heap.val()));
    }
}
