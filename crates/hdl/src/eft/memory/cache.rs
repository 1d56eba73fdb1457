use hwalloc_spec::{BooksShape, Config};

use super::{
    courier::Courier,
    record::{RecordName, lanes, level_bits},
    shelves::Shelves,
};
use crate::{common::MemoryPort, eft::Widths, kit::*};

states! {
    /// What the cache does in this cycle.
    enum Activity {
        /// Has the record that was asked for in hand, so the controller acts.
        Ready,
        /// Puts the record in hand back into its line, takes the wanted line in hand, and checks its tag.
        Look,
        /// Sends the courier to swap the record in hand for the one that was asked for.
        Miss,
        /// Waits for the courier.
        Swap,
        /// Clears a line, in an init.
        Wipe,
    }
}

module! {
    /// A direct-mapped, write-back cache of records. One line is always in hand, in registers, where
    /// the controller reads and changes it. A fetch takes one cycle more if it hits. No edge both reads
    /// and writes the RAMs. A cleared line holds its level's first record for that line, as that is all
    /// zeros too after an init, so no line is ever empty.
    pub struct Cache(config: &Config) {
        let (lines, word) = (BooksShape::of(config).lines(), Widths::of(config).word);
        let line_bits = lines.next_power_of_two().ilog2();

        /// The line at which clearing starts.
        last_line: Const[lines - 1, line_bits],
        /// The record that was asked for is in hand, and the inputs count.
        pub ready: Out<bool>,
        /// Asks for the record called wanted.
        pub fetch: In<bool>,
        /// The record that fetch asks for.
        pub wanted: RecordName[config],
        /// The level of the record that was asked for last.
        pub level: Out[level_bits(config)],
        /// The number of the record that was asked for last.
        pub index: Out[word],
        /// By lane: the record in hand.
        pub record: Vec<Out> = lanes(config, Out::new),
        /// A bit for each lane of the record in hand that this edge changes.
        pub amend: In[4],
        /// By lane: what amend changes it to.
        pub amended: Vec<In> = lanes(config, In::new),
        /// Takes books_address, as this edge accepts an init.
        pub place_books: In<bool>,
        /// The byte address of the books.
        pub books_address: In[32],
        /// Clears every line, and then the books in memory.
        pub clear: In<bool>,
        /// To the memory that holds the books.
        pub mem: MemoryPort[config],
        /// What the cache does in this cycle.
        activity: Reg<Activity> => Activity::Ready,
        /// The level of the record that was asked for last.
        asked_level: Reg[level_bits(config)],
        /// The number of the record that was asked for last.
        asked_index: Reg[word],
        /// The line of the record that was asked for last.
        asked_line: Reg[line_bits],
        /// The line that is in hand. Its copy in the RAMs is stale.
        held_line: Reg[line_bits],
        /// By lane: the record in hand.
        held: Vec<Reg> = lanes(config, Reg::new),
        /// The number of the record in hand, without the bits that choose its line.
        held_tag: Reg[word],
        /// The record in hand differs from its copy in memory.
        dirty: Reg<bool>,
        /// The line of the record that fetch asks for.
        wanted_line: Local[line_bits],
        /// The tag of the record that was asked for last.
        asked_tag: Local[word],
        /// The record that was asked for lies in another line than the one in hand.
        leaving: Local<bool>,
        /// The line of the record that was asked for holds another.
        misses: Local<bool>,
        /// This edge writes the line in hand to the RAMs.
        storing: Local<bool>,
        /// Looks up the level that fetch asks for.
        wanted_shelf: Shelves[config],
        /// Looks up the level that was asked for last.
        asked_shelf: Shelves[config],
        /// Moves records to and from memory.
        courier: Courier[config],
        /// By lane: each line's record.
        lanes: Vec<Ram> = lanes(config, |width| Ram::single_ported(width, lines)),
        /// Each line's {tag, dirty}.
        tags: Ram = Ram::single_ported(word + 1, lines),
    }
}

impl Logic for Cache {
    #[hdl_gen]
    fn update(&mut self) {
        self.ready.next = self.activity.q.val() == Activity::Ready;
        self.level.next = self.asked_level.q.val();
        self.index.next = self.asked_index.q.val();
        self.wanted_shelf.level.next = self.wanted.level.val();
        self.wanted_line.next = self.wanted_shelf.first_line.val()
            | self.wanted.index.val() & self.wanted_shelf.mask.val();

        // A level that stays in the cache never misses. Nor does a number beyond its level, which
        // only damaged books can give, so that the core never strays from them.
        self.asked_shelf.level.next = self.asked_level.q.val();
        self.asked_tag.next = self.asked_index.q.val() & !self.asked_shelf.mask.val();
        self.leaving.next = self.asked_line.q.val() != self.held_line.q.val();
        self.misses.next = self.asked_index.q.val() < self.asked_shelf.records.val()
            && ((self.leaving.val() && self.tags.read_data.val() >> 1 != self.asked_tag.val())
                || (!self.leaving.val() && self.held_tag.q.val() != self.asked_tag.val()));

        match self.activity.q.val() {
            Activity::Ready => {
                self.dirty.d.next = self.dirty.q.val() || self.amend.val().any();
                if self.fetch.val() {
                    self.asked_level.d.next = self.wanted.level.val();
                    self.asked_index.d.next = self.wanted.index.val();
                    self.asked_line.d.next = self.wanted_line.val();
                    self.activity.d.next = Activity::Look;
                } else if self.clear.val() {
                    self.activity.d.next = Activity::Wipe;
                }
                if self.clear.val() {
                    self.held_line.d.next = self.last_line.val();
                    self.held_tag.d.next = 0.into();
                    self.dirty.d.next = false;
                }
            }
            Activity::Look => {
                self.held_line.d.next = self.asked_line.q.val();
                if self.leaving.val() {
                    self.held_tag.d.next = self.tags.read_data.val() >> 1;
                    self.dirty.d.next = self.tags.read_data.val().get_bit(0);
                }
                if self.misses.val() {
                    self.activity.d.next = Activity::Miss;
                } else {
                    self.activity.d.next = Activity::Ready;
                }
            }
            Activity::Miss => {
                self.held_tag.d.next = self.asked_tag.val();
                self.dirty.d.next = false;
                self.activity.d.next = Activity::Swap;
            }
            Activity::Swap => {
                if self.courier.finishes.val() {
                    self.activity.d.next = Activity::Ready;
                }
            }
            Activity::Wipe => {
                if self.held_line.q.val().any() {
                    self.held_line.d.next = self.held_line.q.val() - 1;
                } else {
                    self.activity.d.next = Activity::Swap;
                }
            }
        }

        MemoryPort::link(&mut self.mem, &mut self.courier.mem);
        self.courier.place_books.next = self.place_books.val();
        self.courier.books_address.next = self.books_address.val();
        self.courier.level_offset.next = self.asked_shelf.offset.val();
        self.courier.swap.next = self.activity.q.val() == Activity::Miss;
        self.courier.evicts.next = self.dirty.q.val();
        self.courier.victim.next =
            self.held_tag.q.val() | self.asked_index.q.val() & self.asked_shelf.mask.val();
        self.courier.wanted.next = self.asked_index.q.val();
        self.courier.clear.next =
            self.activity.q.val() == Activity::Wipe && !self.held_line.q.val().any();

        self.storing.next = self.activity.q.val() == Activity::Wipe
            || (self.activity.q.val() == Activity::Look && self.leaving.val());
        for i in 0..4 {
            if self.clear.val() {
                self.held[i].d.next = 0.into();
            } else if self.activity.q.val() == Activity::Look && self.leaving.val() {
                self.held[i].d.next = self.lanes[i].read_data.val();
            } else if self.courier.delivers.val().get_bit(i) {
                self.held[i].d.next = self.mem.rdata.val();
            } else if self.amend.val().get_bit(i) {
                self.held[i].d.next = self.amended[i].val();
            }
            self.record[i].next = self.held[i].q.val();
            self.courier.record[i].next = self.held[i].q.val();
            self.lanes[i].read.next = self.fetch.val();
            self.lanes[i].read_address.next = self.wanted_line.val();
            self.lanes[i].write.next = self.storing.val();
            self.lanes[i].write_address.next = self.held_line.q.val();
            self.lanes[i].write_data.next = self.held[i].q.val();
        }
        self.tags.read.next = self.fetch.val();
        self.tags.read_address.next = self.wanted_line.val();
        self.tags.write.next = self.storing.val();
        self.tags.write_address.next = self.held_line.q.val();
        self.tags.write_data.next = self.held_tag.q.val() << 1 | self.dirty.q.val();
    }
}
