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
    /// How the core's accesses to the heap fare.
    pub struct HeapWatch() {
        /// An access of the core's has yet to reach memory.
        pending: In<bool>,
        /// Memory answers an access of the core's with an error.
        failed: In<bool>,
    }
}
