use hwalloc_spec::Config;

use crate::{common::*, kit::*};

port! {
    /// The owners' way to their payloads.
    pub struct HeapPort() {
        /// An access is offered.
        valid: In<bool>,
        /// An edge where this and heap_valid are high accepts the access.
        ready: Out<bool>,
        /// 1 for a write, 0 for a read.
        we: In<bool>,
        /// A byte address. Outside the heap, a write does nothing and a read gives 0.
        addr: In[32],
        /// The word to write.
        wdata: In[32],
        /// The bytes of heap_wdata that count.
        wstrb: In[4],
        /// High for the cycle after a read is accepted.
        rvalid: Out<bool>,
        /// The word that was read.
        rdata: Out[32],
    }
}

module! {
    /// A heap's RAM. Owners get the cycles that the core leaves free, so they never slow it.
    pub struct HeapRam(config: &Config) {
        let words = (config.heap() / 4) as u32;

        /// The heap's first word. It has a bit to spare, so that no address below it wraps into the heap.
        base_word: Const[config.base() / 4, 31],
        /// Words in the heap.
        heap_words: Const[words, 31],
        /// The core's accesses.
        pub mem: MemoryPort = MemoryPort::new(config).flipped(),
        /// The owners' accesses to their payloads.
        pub heap: HeapPort[],
        /// The last edge read for the core.
        core_read: Reg<bool> => false,
        /// The last edge read for an owner.
        owner_read: Reg<bool> => false,
        /// The owner's last read was in the heap.
        owner_hit: Reg<bool>,
        /// The owner's word, from the heap's start.
        owner_word: Local[31],
        /// The owner's word is in the heap.
        in_heap: Local<bool>,
        /// The word that this edge accesses.
        word: Local[words.next_power_of_two().ilog2()],
        /// This edge reads the accessed word.
        reading: Local<bool>,
        /// The bytes of the accessed word that are written.
        strobes: Local[4],
        /// What the written bytes become.
        write_data: Local[32],
        /// The word that was read last.
        read_data: Local[32],
        /// One RAM for each byte of a word.
        lanes: Vec<Ram> = (0..4).map(|_| Ram::new(8, words)).collect(),
    }
}

impl Logic for HeapRam {
    #[hdl_gen]
    fn update(&mut self) {
        self.heap.ready.next = !self.mem.valid.val();
        self.owner_word.next = (self.heap.addr.val() >> 2) - self.base_word.val();
        self.in_heap.next = self.owner_word.val() < self.heap_words.val();
        self.strobes.next = 0.into();
        if self.mem.valid.val() {
            self.word.next = (self.mem.addr.val() >> 2) - self.base_word.val();
            self.reading.next = !self.mem.we.val();
            self.write_data.next = self.mem.wdata.val();
            if self.mem.we.val() {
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
            self.lanes[i].read.next = self.reading.val();
            self.lanes[i].read_address.next = self.word.val();
            self.lanes[i].write.next = self.strobes.val().get_bit(i);
            self.lanes[i].write_address.next = self.word.val();
            self.lanes[i].write_data.next = self.write_data.val() >> (8 * i);
            self.read_data.next = self.read_data.val() | (self.lanes[i].read_data.val() << (8 * i));
        }

        self.core_read.d.next = self.reading.val() && !self.heap.ready.val();
        self.owner_read.d.next = self.reading.val() && self.heap.ready.val();
        self.owner_hit.d.next = self.in_heap.val();
        self.mem.ready.next = true;
        self.mem.rvalid.next = self.core_read.q.val();
        self.mem.rdata.next = self.read_data.val();
        self.heap.rvalid.next = self.owner_read.q.val();
        self.heap.rdata.next = 0.into();
        if self.owner_read.q.val() && self.owner_hit.q.val() {
            self.heap.rdata.next = self.read_data.val();
        }
    }
}
