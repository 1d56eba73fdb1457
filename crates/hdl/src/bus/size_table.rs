use hwalloc_spec::Config;

use crate::kit::*;

/// The bits that tell a core's block sizes apart.
pub fn level_bits(config: &Config) -> u32 {
    config.levels().next_power_of_two().ilog2().max(1)
}

#[derive(LogicBlock)]
pub struct SizeTable {
    about: About,
    shift: Param,
    base_block: Const,
    heap_blocks: Const,
    min_block: Const,
    /// Entry i has a bit for each level whose number has bit i set.
    levels_with_bit: Vec<Const>,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub record: In<bool>,
    pub granted: In,
    pub blocks: In,
    pub query: In<bool>,
    pub queried: In,
    pub size: Out,
    levels: Ram,
    in_heap: Reg<bool>,
    level: Local,
    number: Local,
}

impl SizeTable {
    pub fn new(config: &Config) -> Self {
        let (shift, levels) = (config.block_shift(), config.levels());
        let with_bit = |bit: u32| (0..levels).map(|level| (level >> bit & 1) << level).sum::<u32>();
        Self {
            about: About::new(
                "size_table",
                "Remembers log2 of the size of each granted block, which realloc needs and pbs does not tell.\n\
                 size answers a query from the next cycle on.",
            ),
            shift: shift.into(),
            base_block: Const::new(config.base() >> shift, 33 - shift),
            heap_blocks: Const::new(config.blocks(), levels),
            min_block: Const::new(config.min_block(), levels + shift),
            levels_with_bit: (0..level_bits(config))
                .map(|bit| Const::new(with_bit(bit), levels))
                .collect(),
            clk: In::default(),
            rst: In::default(),
            record: In::default(),
            granted: In::new(32),
            blocks: In::new(levels),
            query: In::default(),
            queried: In::new(32),
            size: Out::new(32),
            levels: Ram::new(level_bits(config), config.blocks()),
            in_heap: Reg::default(),
            level: Local::new(level_bits(config)),
            number: Local::new(33 - shift),
        }
    }
}

impl Logic for SizeTable {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, in_heap);
        for i in 0..self.levels_with_bit.len() {
            self.level.next = self
                .level
                .val()
                .replace_bit(i, (self.blocks.val() & self.levels_with_bit[i].val()).any());
        }
        self.levels.clk.next = self.clk.val();
        self.levels.write.next = self.record.val();
        self.levels.write_address.next =
            (self.granted.val() >> self.shift.val()) - self.base_block.val();
        self.levels.write_data.next = self.level.val();

        self.number.next = (self.queried.val() >> self.shift.val()) - self.base_block.val();
        self.levels.read.next = self.query.val();
        self.levels.read_address.next = self.number.val();
        if self.query.val() {
            self.in_heap.d.next = self.number.val() < self.heap_blocks.val();
        }
        if self.rst.val() {
            self.in_heap.d.next = false;
        }
        self.size.next = 0.into();
        if self.in_heap.q.val() {
            self.size.next = self.min_block.val() << self.levels.read_data.val();
        }
    }
}
