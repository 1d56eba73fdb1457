use hwalloc_spec::Config;

use crate::kit::*;

#[derive(LogicBlock)]
pub struct HeadPointers {
    about: About,
    pub clk: In<bool>,
    pub clear: In<bool>,
    pub write: In<bool>,
    pub write_level: In,
    pub write_data: In,
    pub select: In,
    pub head: Out,
    pub stocked: Out,
    pointer: Vec<Reg>,
    selected: Vec<Local>,
}

impl HeadPointers {
    pub fn new(config: &Config) -> Self {
        let levels = config.levels();
        Self {
            about: About::new(
                "head_pointers",
                "The head of each free list; bit 0 set means that the list is empty.\n\
                 A block of level k is aligned, so its k low address bits are not stored.",
            ),
            clk: In::default(),
            clear: In::default(),
            write: In::default(),
            write_level: In::new(levels),
            write_data: In::new(levels + 1),
            select: In::new(levels),
            head: Out::new(levels),
            stocked: Out::new(levels),
            selected: (0..levels).map(|_| Local::new(levels)).collect(),
            pointer: (0..levels).map(|level| Reg::new(config.index_bits() - level + 1)).collect(),
        }
    }
}

impl Logic for HeadPointers {
    #[hdl_gen]
    fn update(&mut self) {
        self.head.next = 0.into();
        for k in 0..self.pointer.len() {
            self.pointer[k].clock.next = self.clk.val();
            self.pointer[k].d.next = self.pointer[k].q.val();
            if self.write.val() && self.write_level.val().get_bit(k) {
                self.pointer[k].d.next =
                    (self.write_data.val() >> (k + 1)) << 1 | self.write_data.val().get_bit(0);
            }
            if self.clear.val() {
                self.pointer[k].d.next = self.pointer[k].d.val().replace_bit(0, true);
            }
            self.stocked.next =
                self.stocked.val().replace_bit(k, !self.pointer[k].q.val().get_bit(0));
            if self.select.val().get_bit(k) {
                self.selected[k].next = (self.pointer[k].q.val() >> 1) << k;
            } else {
                self.selected[k].next = 0.into();
            }
            self.head.next = self.head.val() | self.selected[k].val();
        }
    }
}
