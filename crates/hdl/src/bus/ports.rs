//! The register block's ports to the adapters, as it sees them.

use hwalloc_spec::Config;

use crate::kit::*;

/// The bits of an offset in words.
pub fn word_bits(config: &Config) -> u32 {
    hwalloc_regmap::address_bits(config) - 2
}

port! {
    /// A read of a register.
    pub struct ReadPort(config: &Config) {
        /// A read is under way, and ends as soon as it may.
        valid: In<bool>,
        /// The read's offset, in words.
        word: In[word_bits(config)],
        /// The read may end. The data is right in every cycle in which this is high.
        ready: Out<bool>,
        /// The read ends on this edge.
        commit: In<bool>,
        /// No register can be read at the read's offset.
        refused: Out<bool>,
        /// The register's value, or 0 if the read is refused.
        data: Out[32],
    }
}

port! {
    /// A write to a register.
    pub struct WritePort(config: &Config) {
        /// The write's offset, in words.
        word: In[word_bits(config)],
        /// The data to write.
        data: In[32],
        /// The write has all four bytes.
        whole: In<bool>,
        /// The write may end, in this cycle or, if no read comes between, in the next.
        ready: Out<bool>,
        /// The write ends, and takes effect, on this edge.
        commit: In<bool>,
        /// The write will only set a fault.
        refused: Out<bool>,
    }
}

port! {
    /// A request that an instruction makes, with all its operands. The registers do not show its answer.
    pub struct AskPort(config: &Config) {
        /// The instruction on offer is a request, so no write to a register can end.
        selected: In<bool>,
        /// The request may start, in this cycle or in the next.
        ready: Out<bool>,
        /// The request starts on this edge.
        start: In<bool>,
        /// The request's req_op.
        op: In[config.op_bits()],
        /// The request's req_size.
        size: In[32],
        /// The request's req_addr.
        addr: In[32],
        /// The core answers the last request in this cycle.
        answered: Out<bool>,
        /// With answered: its rsp_status.
        status: Out[2],
        /// With answered: its rsp_addr.
        address: Out[32],
    }
}

port! {
    /// How the core's accesses to the heap fare.
    pub struct HeapWatch() {
        /// An access of the core's has yet to reach memory.
        pending: In<bool>,
        /// Memory answers an access of the core's with an error.
        failed: In<bool>,
    }
}
