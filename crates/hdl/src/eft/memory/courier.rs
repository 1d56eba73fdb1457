use hwalloc_spec::{BooksShape, Config};

use super::record::lanes;
use crate::{common::MemoryPort, eft::Widths, kit::*};

states! {
    /// What the courier does in this cycle.
    enum Errand {
        /// Nothing.
        Rest,
        /// Offers to write a lane of the record that is evicted.
        Evict,
        /// Offers to read a lane of the record that is wanted.
        Ask,
        /// Waits for that lane's data.
        Await,
        /// Offers to write a lane of zeros, in an init.
        Clear,
    }
}

module! {
    /// Moves records between the cache and memory, as four accesses to rising addresses. It is all
    /// that drives the memory port, and it makes an address only from the number of a record.
    pub struct Courier(config: &Config) {
        let (records, word) = (BooksShape::of(config).records(), Widths::of(config).word);
        let offset_bits = records.ilog2() + 1;
        // An address in memory counts records.
        let record_shift = BooksShape::RECORD_BYTES.ilog2();
        let address_bits = 32 - record_shift;

        /// log2 of the bytes in a record.
        record_shift: Param[record_shift],
        /// The records that follow the first.
        later_records: Const[records - 1, offset_bits],
        /// Lane 0, one-hot.
        first_lane: Const[1u8, 4],
        /// The number of a record's last lane.
        last_lane: Const[3u8, 2],
        /// To the memory that holds the books.
        pub mem: MemoryPort[config],
        /// Takes books_address, as this edge accepts an init.
        pub place_books: In<bool>,
        /// The byte address of the books.
        pub books_address: In[32],
        /// The records that lie before the level of a swap. It must be there a cycle before swap.
        pub level_offset: In[offset_bits],
        /// Starts to read the record wanted, after writing the record victim if evicts is high.
        pub swap: In<bool>,
        /// With swap: the victim has changed since it was read.
        pub evicts: In<bool>,
        /// With swap: the number of the record that is evicted.
        pub victim: In[word],
        /// The number of the record to read. It must stay until the swap is over.
        pub wanted: In[word],
        /// By lane: the record that is evicted.
        pub record: Vec<In> = lanes(config, In::new),
        /// Starts to write zeros to all the books.
        pub clear: In<bool>,
        /// One-hot or 0: the lane whose data is on mem_rdata.
        pub delivers: Out[4],
        /// This edge ends the swap, or the clearing.
        pub finishes: Out<bool>,
        /// What the courier does in this cycle.
        errand: Reg<Errand> => Errand::Rest,
        /// Where the books start, in records.
        books: Reg[address_bits],
        /// Where the level of the swap starts, in records.
        level_start: Reg[address_bits],
        /// Where the record that is being moved lies, in records.
        address: Reg[address_bits],
        /// The lane that is being moved.
        lane: Reg[2] => 0,
        /// While clearing: the records that follow the one that is being cleared.
        uncleared: Reg[offset_bits],
        /// One-hot: the lane that is being moved.
        moving: Local[4],
        /// The number of the record that is moved next.
        upcoming: Local[word],
        /// This edge is done with a lane.
        lane_ends: Local<bool>,
        /// This edge is done with a record.
        record_ends: Local<bool>,
    }
}

impl Logic for Courier {
    #[hdl_gen]
    fn update(&mut self) {
        self.mem.we.next =
            self.errand.q.val() == Errand::Evict || self.errand.q.val() == Errand::Clear;
        self.mem.valid.next = self.mem.we.val() || self.errand.q.val() == Errand::Ask;
        self.mem.addr.next = 0.into();
        if self.mem.valid.val() {
            self.mem.addr.next =
                self.address.q.val() << self.record_shift.val() | self.lane.q.val() << 2;
        }
        self.moving.next = self.first_lane.val() << self.lane.q.val();
        self.mem.wdata.next = 0.into();
        for i in 0..4 {
            if self.errand.q.val() == Errand::Evict && self.moving.val().get_bit(i) {
                self.mem.wdata.next = self.record[i].val();
            }
        }
        self.delivers.next = 0.into();
        if self.errand.q.val() == Errand::Await && self.mem.rvalid.val() {
            self.delivers.next = self.moving.val();
        }

        self.lane_ends.next =
            (self.mem.we.val() && self.mem.ready.val()) || self.delivers.val().any();
        self.record_ends.next = self.lane_ends.val() && self.lane.q.val() == self.last_lane.val();
        if self.lane_ends.val() {
            self.lane.d.next = self.lane.q.val() + 1;
        }
        if self.place_books.val() {
            self.books.d.next = self.books_address.val() >> self.record_shift.val();
        }
        self.level_start.d.next = self.books.q.val() + self.level_offset.val();
        if self.errand.q.val() == Errand::Rest && self.evicts.val() {
            self.upcoming.next = self.victim.val();
        } else {
            self.upcoming.next = self.wanted.val();
        }

        self.finishes.next = false;
        match self.errand.q.val() {
            Errand::Rest => {
                self.uncleared.d.next = self.later_records.val();
                self.address.d.next = self.level_start.q.val() + self.upcoming.val();
                if self.clear.val() {
                    self.address.d.next = self.books.q.val();
                    self.errand.d.next = Errand::Clear;
                } else if self.swap.val() && self.evicts.val() {
                    self.errand.d.next = Errand::Evict;
                } else if self.swap.val() {
                    self.errand.d.next = Errand::Ask;
                }
            }
            Errand::Evict => {
                if self.record_ends.val() {
                    self.address.d.next = self.level_start.q.val() + self.upcoming.val();
                    self.errand.d.next = Errand::Ask;
                }
            }
            Errand::Ask => {
                if self.mem.ready.val() {
                    self.errand.d.next = Errand::Await;
                }
            }
            Errand::Await => {
                if self.record_ends.val() {
                    self.finishes.next = true;
                    self.errand.d.next = Errand::Rest;
                } else if self.lane_ends.val() {
                    self.errand.d.next = Errand::Ask;
                }
            }
            Errand::Clear => {
                if self.record_ends.val() {
                    self.address.d.next = self.address.q.val() + 1;
                    self.uncleared.d.next = self.uncleared.q.val() - 1;
                    if !self.uncleared.q.val().any() {
                        self.finishes.next = true;
                        self.errand.d.next = Errand::Rest;
                    }
                }
            }
        }
    }
}
