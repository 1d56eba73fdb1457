use hwalloc_spec::Config;

use super::level::Level;
use crate::kit::*;

#[derive(LogicBlock)]
pub struct Tree {
    about: About,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub read: In<bool>,
    pub read_heads: In<bool>,
    pub read_index: In,
    pub query: In,
    pub split: Out,
    pub live: Out,
    pub buddy_free: Out,
    pub stocked: Out,
    pub select: In,
    pub head: Out,
    pub block: In,
    pub seed: In<bool>,
    pub remove: In,
    pub insert: In,
    pub allocating: In<bool>,
    pub fits: In,
    last: Local,
    selected: Vec<Local>,
    levels: Vec<Level>,
}

impl Tree {
    pub fn new(config: &Config) -> Self {
        let levels = config.levels();
        Self {
            about: About::new(
                "tree",
                "Every level side by side, with one bit each in the masks. head is the first free block of the\n\
                 level in select. seed makes the first `block` minimum blocks the whole heap.",
            ),
            clk: In::default(),
            rst: In::default(),
            read: In::default(),
            read_heads: In::default(),
            read_index: In::new(levels),
            query: In::new(levels),
            split: Out::new(levels),
            live: Out::new(levels),
            buddy_free: Out::new(levels),
            stocked: Out::new(levels),
            select: In::new(levels),
            head: Out::new(levels),
            block: In::new(levels),
            seed: In::default(),
            remove: In::new(levels),
            insert: In::new(levels),
            allocating: In::default(),
            fits: In::new(levels),
            last: Local::new(levels),
            selected: (0..levels).map(|_| Local::new(levels)).collect(),
            levels: (0..levels).map(|level| Level::new(config, level)).collect(),
        }
    }
}

impl Logic for Tree {
    #[hdl_gen]
    fn update(&mut self) {
        // Only levels that fit are written in an alloc, so the lowest is the one with none below it.
        self.last.next = !(self.fits.val() << 1);
        self.head.next = 0.into();
        for k in 0..self.levels.len() {
            self.levels[k].clk.next = self.clk.val();
            self.levels[k].rst.next = self.rst.val();
            self.levels[k].read.next = self.read.val();
            self.levels[k].read_head.next = self.read_heads.val();
            self.levels[k].read_index.next = self.read_index.val();
            self.levels[k].query.next = self.query.val();
            self.levels[k].block.next = self.block.val();
            self.levels[k].seed.next = self.seed.val();
            self.levels[k].remove.next = self.remove.val().get_bit(k);
            self.levels[k].insert.next = self.insert.val().get_bit(k);
            self.levels[k].allocating.next = self.allocating.val();
            self.levels[k].last.next = self.last.val().get_bit(k);
            self.split.next = self.split.val().replace_bit(k, self.levels[k].split.val());
            self.live.next = self.live.val().replace_bit(k, self.levels[k].live.val());
            self.buddy_free.next =
                self.buddy_free.val().replace_bit(k, self.levels[k].buddy_free.val());
            self.stocked.next = self.stocked.val().replace_bit(k, self.levels[k].stocked.val());
            if self.select.val().get_bit(k) {
                self.selected[k].next = self.levels[k].head_index.val();
            } else {
                self.selected[k].next = 0.into();
            }
            self.head.next = self.head.val() | self.selected[k].val();
        }
    }
}
