use hwalloc_spec::Config;

use crate::{common::*, kit::*};

module! {
    /// Says whether a word has an odd number of ones.
    struct Odd() {
        /// The word.
        pub word: In[32],
        /// It has.
        pub is_odd: Out<bool>,
        /// The word, with its upper half folded onto its lower, again and again.
        folds: Vec<Local> = [16, 8, 4, 2, 1].map(Local::new).into(),
    }
}

impl Logic for Odd {
    #[hdl_gen]
    fn update(&mut self) {
        self.folds[0].next = self.word.val() ^ (self.word.val() >> 16);
        for i in 1..5 {
            self.folds[i].next = self.folds[i - 1].val() ^ (self.folds[i - 1].val() >> (16 >> i));
        }
        self.is_odd.next = self.folds[4].val().any();
    }
}

module! {
    /// Gives each record of the books even parity, through the top bit of its last word, which the core
    /// neither sets nor reads. The core moves the four words of a record in rising order. Once the core is
    /// not trusted, only the access that is under way is finished.
    pub struct RecordGuard(config: &Config) {
        /// The core is trusted.
        pub running: In<bool>,
        /// The record whose last word arrives has wrong parity.
        pub wrong: Out<bool>,
        /// An access is under way.
        pub busy: Out<bool>,
        /// The core's accesses.
        pub core: MemoryPort = MemoryPort::new(config).flipped(),
        /// To the memory that holds the books.
        pub mem: MemoryPort[config],
        /// An access was on offer a cycle ago, and was not accepted.
        waiting: Reg<bool> => false,
        /// A read has been accepted, and not answered.
        reading: Reg<bool> => false,
        /// The read under way is of a record's last word.
        reads_last: Reg<bool>,
        /// The words read so far of this record have an odd number of ones.
        read_odd: Reg<bool> => false,
        /// The words written so far of this record have an odd number of ones.
        written_odd: Reg<bool> => false,
        /// The access on offer is to a record's last word.
        is_last: Local<bool>,
        /// Of the word that arrives.
        incoming: Odd[],
        /// Of the word to write.
        outgoing: Odd[],
    }
}

impl Logic for RecordGuard {
    #[hdl_gen]
    fn update(&mut self) {
        self.is_last.next = self.core.addr.val().get_bit(2) && self.core.addr.val().get_bit(3);
        self.incoming.word.next = self.mem.rdata.val();
        self.outgoing.word.next = self.core.wdata.val();
        self.mem.valid.next = self.core.valid.val() && (self.running.val() || self.waiting.q.val());
        self.mem.we.next = self.core.we.val();
        self.mem.addr.next = self.core.addr.val();
        self.mem.wdata.next = self.core.wdata.val();
        if self.core.we.val() && self.is_last.val() {
            self.mem.wdata.next = self
                .mem
                .wdata
                .val()
                .replace_bit(31, self.written_odd.q.val() != self.outgoing.is_odd.val());
        }
        self.core.ready.next = self.mem.ready.val();
        self.core.rvalid.next = self.mem.rvalid.val();
        self.core.rdata.next = self.mem.rdata.val();
        self.busy.next = self.waiting.q.val() || self.reading.q.val();
        self.waiting.d.next = self.mem.valid.val() && !self.mem.ready.val();

        self.wrong.next = self.mem.rvalid.val()
            && self.reads_last.q.val()
            && self.read_odd.q.val() != self.incoming.is_odd.val();
        if self.mem.rvalid.val() {
            self.reading.d.next = false;
            self.read_odd.d.next = self.read_odd.q.val() != self.incoming.is_odd.val();
        }
        if self.mem.valid.val() && self.mem.ready.val() {
            if self.core.we.val() {
                self.written_odd.d.next =
                    !self.is_last.val() && self.written_odd.q.val() != self.outgoing.is_odd.val();
            } else {
                self.reading.d.next = true;
                self.reads_last.d.next = self.is_last.val();
            }
        }
        if !self.running.val() && !self.waiting.q.val() {
            self.read_odd.d.next = false;
            self.written_odd.d.next = false;
        }
    }
}
