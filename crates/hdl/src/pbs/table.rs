use crate::kit::*;

#[derive(LogicBlock)]
pub struct Table {
    about: About,
    pub clk: In<bool>,
    pub read: In<bool>,
    pub read_pair: In,
    pub read_data: Out,
    pub write: In<bool>,
    pub write_pair: In,
    pub write_data: In,
    ram: Ram,
    collided: Maybe<Reg<bool>>,
    forwarded: Maybe<Reg>,
}

impl Table {
    pub fn new(width: u32, pairs: u32, forward: bool) -> Self {
        let pair_bits = pairs.next_power_of_two().ilog2();
        Self {
            about: About::new(
                "table",
                if forward {
                    "One word a buddy pair. A read on the edge that writes the same word gets the new value."
                } else {
                    "One word a buddy pair."
                },
            ),
            clk: In::default(),
            read: In::default(),
            read_pair: In::new(pair_bits),
            read_data: Out::new(width),
            write: In::default(),
            write_pair: In::new(pair_bits),
            write_data: In::new(width),
            ram: Ram::new(width, pairs),
            collided: Maybe::when(forward, Reg::default),
            forwarded: Maybe::when(forward, || Reg::new(width)),
        }
    }
}

impl Logic for Table {
    #[hdl_gen]
    fn update(&mut self) {
        self.ram.clk.next = self.clk.val();
        self.ram.read.next = self.read.val();
        self.ram.read_address.next = self.read_pair.val();
        self.ram.write.next = self.write.val();
        self.ram.write_address.next = self.write_pair.val();
        self.ram.write_data.next = self.write_data.val();
        self.read_data.next = self.ram.read_data.val();

        for i in 0..self.forwarded.len() {
            self.collided[i].clock.next = self.clk.val();
            self.forwarded[i].clock.next = self.clk.val();
            if self.read.val() {
                self.collided[i].d.next =
                    self.write.val() && self.write_pair.val() == self.read_pair.val();
                self.forwarded[i].d.next = self.write_data.val();
            } else {
                self.collided[i].d.next = self.collided[i].q.val();
                self.forwarded[i].d.next = self.forwarded[i].q.val();
            }
            if self.collided[i].q.val() {
                self.read_data.next = self.forwarded[i].q.val();
            }
        }
    }
}
