use hwalloc_spec::Config;

use crate::kit::*;

module! {
    /// Says which levels hold a request. It needs no adder: a header pushes a size over a power of
    /// two only if the bits between them are all ones.
    pub struct SizeMask(config: &Config) {
        let (shift, levels) = (config.block_shift(), config.levels());
        let rounded_header = config.header().next_power_of_two();
        let header_bits = rounded_header.ilog2();

        /// log2 of the minimum block.
        shift: Param[shift],
        /// Whether blocks have headers.
        has_header: Param<bool>[config.header() != 0],
        /// log2 of the header, rounded up.
        header_bits: Param[header_bits],
        /// The bytes that rounding the header up to a power of two adds.
        header_slack: Const[rounded_header - config.header(), header_bits],
        /// Bytes asked for.
        pub size: In[32],
        /// Bit k says that a block of level k holds the bytes asked for and the header.
        pub fits: Out[levels],
        /// The bits of size below the rounded header.
        header_part: Local[header_bits],
        /// By level: the bits of size below the block's own.
        below: Vec<Local> = (0..levels).map(|level| Local::new(level + shift)).collect(),
    }
}

impl Logic for SizeMask {
    #[hdl_gen]
    fn update(&mut self) {
        self.header_part.next = self.size.val();
        for k in 0..self.below.len() {
            self.below[k].next = self.size.val();
            if !self.has_header.val() {
                self.fits.next = self.fits.val().replace_bit(
                    k,
                    !((self.size.val() >> (k + self.shift.val() + 1)).any()
                        || (k + self.shift.val() > 0
                            && self.size.val().get_bit(k + self.shift.val())
                            && self.below[k].val().any())),
                );
            } else if k + self.shift.val() >= self.header_bits.val() {
                self.fits.next = self.fits.val().replace_bit(
                    k,
                    !(self.size.val() >> (k + self.shift.val())).any()
                        && ((!self.below[k].val() >> self.header_bits.val()).any()
                            || self.header_part.val() <= self.header_slack.val()),
                );
            } else {
                self.fits.next = self.fits.val().replace_bit(k, false);
            }
        }
    }
}
