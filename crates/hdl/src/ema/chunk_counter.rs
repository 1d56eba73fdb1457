use hwalloc_spec::Config;

use crate::kit::*;

#[derive(LogicBlock)]
pub struct ChunkCounter {
    about: About,
    shift: Param,
    size_bits: Param,
    longest: Const,
    pub size: In,
    pub to_the_end: In<bool>,
    pub span: Out,
    low_size: Local,
    last_byte: Local,
}

impl ChunkCounter {
    pub fn new(config: &Config) -> Self {
        let size_bits = config.levels() + config.block_shift();
        Self {
            about: About::new(
                "chunk_counter",
                "span is the chunks that hold size, less one. It saturates at all ones, which is more than\n\
                 the heap has, so only the bits of a size that can fit go through the adder.",
            ),
            shift: config.block_shift().into(),
            size_bits: size_bits.into(),
            longest: Const::new(u64::MAX, config.levels()),
            size: In::new(32),
            to_the_end: In::default(),
            span: Out::new(config.levels()),
            low_size: Local::new(size_bits),
            last_byte: Local::new(size_bits),
        }
    }
}

impl Logic for ChunkCounter {
    #[hdl_gen]
    fn update(&mut self) {
        self.low_size.next = self.size.val();
        self.last_byte.next = self.low_size.val() - 1;
        if self.to_the_end.val() || (self.size.val() >> self.size_bits.val()).any() {
            self.span.next = self.longest.val();
        } else {
            self.span.next = self.last_byte.val() >> self.shift.val();
        }
    }
}
