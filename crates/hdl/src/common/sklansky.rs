use crate::kit::*;

#[derive(LogicBlock)]
pub struct Sklansky {
    about: About,
    width: Param,
    stages: Param,
    pub flags: In,
    pub first: Out,
    pub seen: Out,
    prefix: Vec<Local>,
}

impl Sklansky {
    pub fn new(width: u32) -> Self {
        let stages = width.next_power_of_two().ilog2();
        Self {
            about: About::new(
                "sklansky",
                "Leading-zero detector on Sklansky's parallel prefix, log2(width) gates deep. Bit 0 leads.\n\
                 With flags = 01011, first is 00100 and seen is 11100; with no zero, both are 0.",
            ),
            width: width.into(),
            stages: stages.into(),
            flags: In::new(width),
            first: Out::new(width),
            seen: Out::new(width),
            prefix: (0..=stages).map(|_| Local::new(width)).collect(),
        }
    }
}

impl Logic for Sklansky {
    #[hdl_gen]
    fn update(&mut self) {
        self.prefix[0].next = !self.flags.val();
        // In each group of 2^(s+1) bits, the upper half takes in the last bit of the lower half.
        for s in 0..self.stages.val() {
            for i in 0..self.width.val() {
                if (i >> s) & 1 == 1 {
                    self.prefix[s + 1].next = self.prefix[s + 1].val().replace_bit(
                        i,
                        self.prefix[s].val().get_bit(i)
                            | self.prefix[s].val().get_bit(((i >> s) << s) - 1),
                    );
                } else {
                    self.prefix[s + 1].next =
                        self.prefix[s + 1].val().replace_bit(i, self.prefix[s].val().get_bit(i));
                }
            }
        }
        self.seen.next = self.prefix[self.stages.val()].val();
        self.first.next = !self.flags.val() & !(self.seen.val() << 1);
    }
}
