use hwalloc_spec::Config;

use crate::kit::*;

#[derive(LogicBlock)]
pub struct SizeMask {
    about: About,
    shift: Param,
    has_header: Param<bool>,
    header_bits: Param,
    header_slack: Const,
    pub size: In,
    pub fits: Out,
    header_part: Local,
    /// By level: the bits of `size` below the block's own.
    below: Vec<Local>,
}

impl SizeMask {
    pub fn new(config: &Config) -> Self {
        let rounded_header = config.header().next_power_of_two();
        let header_bits = rounded_header.ilog2();
        Self {
            about: About::new(
                "size_mask",
                "Bit k of fits says that a block of level k holds size and the header. It needs no adder:\n\
                 a header pushes a size over a power of two only if the bits between them are all ones.",
            ),
            shift: config.block_shift().into(),
            has_header: (config.header() != 0).into(),
            header_bits: header_bits.into(),
            header_slack: Const::new(rounded_header - config.header(), header_bits),
            size: In::new(32),
            fits: Out::new(config.levels()),
            header_part: Local::new(header_bits),
            below: (0..config.levels())
                .map(|level| Local::new(level + config.block_shift()))
                .collect(),
        }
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
