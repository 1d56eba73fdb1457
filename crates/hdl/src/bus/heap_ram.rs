use hwalloc_spec::{Config, ConfigError};

use crate::{
    AnyCore,
    common::{RequestPort, ResponsePort},
    kit::*,
};

bundle!(HeapPort {
    valid: In<bool> = In::default(),
    ready: Out<bool> = Out::default(),
    we: In<bool> = In::default(),
    addr: In = In::new(32),
    wdata: In = In::new(32),
    wstrb: In = In::new(4),
    rvalid: Out<bool> = Out::default(),
    rdata: Out = Out::new(32),
});

#[derive(LogicBlock)]
pub struct WithHeapRam {
    about: About,
    base_word: Const,
    heap_words: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub req: RequestPort,
    pub rsp: ResponsePort,
    pub heap: HeapPort,
    core: AnyCore,
    lanes: Vec<Ram>,
    core_read: Reg<bool>,
    owner_read: Reg<bool>,
    owner_hit: Reg<bool>,
    owner_word: Local,
    in_heap: Local<bool>,
    word: Local,
    reading: Local<bool>,
    strobes: Local,
    write_data: Local,
    read_data: Local,
}

impl WithHeapRam {
    pub fn new(config: &Config) -> Result<Self, ConfigError> {
        let words = (config.heap() / 4) as u32;
        Ok(Self {
            about: About::new(
                "with_heap_ram",
                "The core with its heap RAM. The heap port reaches the payloads in cycles that the core leaves\n\
                 free, so it never slows the core. Read data comes one edge after a read is accepted.\n\
                 Outside the heap, a write does nothing and a read gives 0.",
            ),
            // One bit wider than an address needs, so that one below the heap cannot wrap into it.
            base_word: Const::new(config.base() / 4, 31),
            heap_words: Const::new(words, 31),
            clk: In::default(),
            rst: In::default(),
            req: RequestPort::default(),
            rsp: ResponsePort::default(),
            heap: HeapPort::default(),
            core: AnyCore::new(config)?,
            lanes: (0..4).map(|_| Ram::new(8, words)).collect(),
            core_read: Reg::default(),
            owner_read: Reg::default(),
            owner_hit: Reg::default(),
            owner_word: Local::new(31),
            in_heap: Local::default(),
            word: Local::new(words.next_power_of_two().ilog2()),
            reading: Local::default(),
            strobes: Local::new(4),
            write_data: Local::new(32),
            read_data: Local::new(32),
        })
    }
}

impl Logic for WithHeapRam {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, core_read, owner_read, owner_hit);
        self.core.clk.next = self.clk.val();
        self.core.rst.next = self.rst.val();
        self.core.req.valid.next = self.req.valid.val();
        self.core.req.op.next = self.req.op.val();
        self.core.req.size.next = self.req.size.val();
        self.core.req.addr.next = self.req.addr.val();
        self.req.ready.next = self.core.req.ready.val();
        self.core.rsp.ready.next = self.rsp.ready.val();
        self.rsp.valid.next = self.core.rsp.valid.val();
        self.rsp.status.next = self.core.rsp.status.val();
        self.rsp.addr.next = self.core.rsp.addr.val();

        self.heap.ready.next = !self.core.mem.valid.val();
        self.owner_word.next = (self.heap.addr.val() >> 2) - self.base_word.val();
        self.in_heap.next = self.owner_word.val() < self.heap_words.val();
        self.strobes.next = 0.into();
        if self.core.mem.valid.val() {
            self.word.next = (self.core.mem.addr.val() >> 2) - self.base_word.val();
            self.reading.next = !self.core.mem.we.val();
            self.write_data.next = self.core.mem.wdata.val();
            if self.core.mem.we.val() {
                self.strobes.next = 15.into();
            }
        } else {
            self.word.next = self.owner_word.val();
            self.reading.next = self.heap.valid.val() && !self.heap.we.val();
            self.write_data.next = self.heap.wdata.val();
            if self.heap.valid.val() && self.heap.we.val() && self.in_heap.val() {
                self.strobes.next = self.heap.wstrb.val();
            }
        }

        self.read_data.next = 0.into();
        for i in 0..self.lanes.len() {
            self.lanes[i].clk.next = self.clk.val();
            self.lanes[i].read.next = self.reading.val();
            self.lanes[i].read_address.next = self.word.val();
            self.lanes[i].write.next = self.strobes.val().get_bit(i);
            self.lanes[i].write_address.next = self.word.val();
            self.lanes[i].write_data.next = self.write_data.val() >> (8 * i);
            self.read_data.next = self.read_data.val() | (self.lanes[i].read_data.val() << (8 * i));
        }

        self.core_read.d.next = !self.rst.val() && self.reading.val() && !self.heap.ready.val();
        self.owner_read.d.next = !self.rst.val() && self.reading.val() && self.heap.ready.val();
        self.owner_hit.d.next = self.in_heap.val();
        self.core.mem.ready.next = true;
        self.core.mem.rvalid.next = self.core_read.q.val();
        self.core.mem.rdata.next = self.read_data.val();
        self.heap.rvalid.next = self.owner_read.q.val();
        self.heap.rdata.next = 0.into();
        if self.owner_read.q.val() && self.owner_hit.q.val() {
            self.heap.rdata.next = self.read_data.val();
        }
    }
}
