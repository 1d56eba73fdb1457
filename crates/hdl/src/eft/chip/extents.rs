use hwalloc_spec::{Config, EftShape, Op};

use crate::{
    eft::{
        Widths,
        parts::{Sight, WordReader},
    },
    kit::*,
};

states! {
    /// What becomes of the cursor's place when its word is taken in hand.
    pub enum Edit {
        /// The place stays as it is.
        Keep,
        /// The place loses its mark.
        Remove,
        /// The place gets a free mark.
        Free,
        /// The place gets a live mark.
        Live,
    }
}

port! {
    /// What the controller has the marks do on this edge.
    pub struct Orders(config: &Config) {
        /// Moves the cursor to the first position of the word that a search has found.
        jump: In<bool>,
        /// Moves the cursor to the next mark.
        advance: In<bool>,
        /// Where the cursor goes without jump or advance, unless sum says so; then this is 0.
        target: In[Widths::of(config).position],
        /// Where the cursor goes if that takes an adder, and so is known late in the cycle; else 0.
        sum: In[Widths::of(config).position],
        /// Nothing looks at the cursor's word in the next cycle, so it is not read.
        blind: In<bool>,
        /// Copies the cursor's word into the word in hand, with edit applied.
        take: In<bool>,
        /// What take does to the cursor's place.
        edit: In<Edit>,
        /// Writes the word in hand back. If that is the cursor's word, the next cycle sees garbage.
        write: In<bool>,
        /// Records the extent from low to the cursor in a link and a lead, if it crosses words.
        link: In<bool>,
        /// The mark before the extent that ends at the cursor.
        low: In[Widths::of(config).position],
        /// The extent that link records is free.
        link_is_free: In<bool>,
        /// Takes an empty word in hand, to clear the RAMs with.
        start_clearing: In<bool>,
        /// Writes the word in hand, and steps to the word below.
        clear: In<bool>,
    }
}

module! {
    /// The marks, as a doubly linked list. Within a word, the next and the previous mark are found by
    /// looking. A word with a mark also has a link to the first mark after it, and the length of its
    /// lead. So a long extent costs nothing in the words that it crosses. The RAMs always show the
    /// cursor's word. A word is edited by taking it in hand, and writing it back a cycle or more later.
    pub struct Extents(config: &Config) {
        let (shape, Widths { place, word, position, length, plane }) = (EftShape::of(config), Widths::of(config));

        /// The bits of a place.
        place_bits: Param[place],
        /// The bit that is set only in position -1.
        before_bit: Param[position - 1],
        /// The places in a word.
        plane: Param[plane],
        /// Whether the last word's number differs from that of position -1, which is all ones.
        ragged: Param<bool>[shape.words != 1 << word],
        /// A position of all ones.
        every_bit: Const[u64::MAX, position],
        /// The last word. No mark follows it, so it lends its link to the mark before the heap.
        last_word: Const[shape.words - 1, word],
        /// The word at which clearing starts.
        last_to_clear: Const[shape.clearing_cycles() - 1, word],
        /// From the controller.
        pub orders: Orders[config],
        /// The word that a search has found. It is known only late in the cycle.
        pub found: In[word],
        /// The colour of the live mark that an edit makes.
        pub paint: In<bool> = In::when(config.serves(Op::Mark)),
        /// What stands at the cursor.
        pub at: Sight[config],
        /// The number of the cursor's word.
        pub word: Out[word],
        /// The length from the mark low to the cursor.
        pub span: Out[length],
        /// The lead of the cursor's word is free.
        pub lead_is_free: Out<bool>,
        /// The length of the lead of the cursor's word.
        pub lead_length: Out[length],
        /// The first plane of the word in hand: its live marks.
        pub held_live: Out[plane],
        /// The second plane of the word in hand: its free marks, and the colours of its live ones.
        pub held_second: Out[plane],
        /// While clearing: the word that this cycle clears. It counts down to 0.
        pub cleared: Out[word],
        /// The cursor. Reset puts it on the heap's last block.
        position: Reg[position] => u64::from(config.blocks() - 1),
        /// The number of the word in hand.
        held_word: Reg[word],
        /// By plane: the word in hand.
        held: Vec<Reg> = (0..2).map(|_| Reg::new(plane)).collect(),
        /// By plane: the cursor's word, as the RAM has it.
        stored: Vec<Local> = (0..2).map(|_| Local::new(plane)).collect(),
        /// One-hot or 0: the place that an edit changes.
        edited: Local[plane],
        /// By plane: the bit that the edited place gets.
        code: Vec<Local<bool>> = (0..2).map(|_| Local::default()).collect(),
        /// The cursor steps to a mark within its own word.
        stays: Local<bool>,
        /// This edge reads a word.
        fetching: Local<bool>,
        /// The word that this edge reads.
        fetched: Local[word],
        /// Where the cursor goes unless it stays.
        landing: Local[position],
        /// All ones if the cursor steps within its word. As a mask, this stays off the slower clock enable.
        stepping: Local[position],
        /// The landing if it is known early in the cycle, else 0.
        early: Local = Local::kept(position),
        /// The landing if it comes from an adder, else 0.
        late: Local = Local::kept(position),
        /// This edge links an extent that starts in an earlier word than it ends.
        crosses: Local<bool>,
        /// Reads the cursor's word.
        reader: WordReader[config],
        /// By word: its marks, as {second plane, first plane}.
        marks: Ram[2 * plane, shape.words],
        /// By word with a mark: the position of the first mark in a later word.
        links: Ram[config.index_bits(), shape.words],
        /// By word with a mark: its lead, as {length, is free}.
        leads: Ram[length + 1, shape.words],
    }
}

impl Logic for Extents {
    #[hdl_gen]
    fn update(&mut self) {
        // What the cursor sees.
        self.stored[0].next = self.marks.read_data.val();
        self.stored[1].next = self.marks.read_data.val() >> self.plane.val();
        self.lead_length.next = self.leads.read_data.val() >> 1;
        self.lead_is_free.next = self.leads.read_data.val().get_bit(0);
        self.reader.cursor.next = self.position.q.val();
        self.reader.live.next = self.stored[0].val();
        self.reader.second.next = self.stored[1].val();
        self.reader.lead_length.next = self.lead_length.val();
        Sight::link(&mut self.at, &mut self.reader.at);
        self.word.next = self.position.q.val() >> self.place_bits.val();
        self.span.next = self.position.q.val() - self.orders.low.val();

        // Moving it. A step within the word holds the read back, which is quicker than choosing an address.
        self.stays.next = self.orders.advance.val() && self.reader.has_following.val();
        self.fetching.next = !self.stays.val() && !self.orders.blind.val();
        if self.orders.jump.val() {
            self.early.next = 0.into();
        } else if self.orders.advance.val() {
            self.early.next = self.links.read_data.val();
        } else {
            self.early.next = self.orders.target.val();
        }
        self.late.next = self.orders.sum.val();
        self.landing.next = self.early.val() | self.late.val();
        if self.orders.jump.val() {
            self.landing.next = self.landing.val() | self.found.val() << self.place_bits.val();
        }
        self.fetched.next = self.landing.val() >> self.place_bits.val();
        if self.ragged.val() && self.landing.val().get_bit(self.before_bit.val()) {
            self.fetched.next = self.fetched.val() & self.last_word.val();
        }
        self.marks.read.next = self.fetching.val();
        self.marks.read_address.next = self.fetched.val();
        self.links.read.next = self.fetching.val();
        self.links.read_address.next = self.fetched.val();
        self.leads.read.next = self.fetching.val();
        self.leads.read_address.next = self.fetched.val();
        self.stepping.next = 0.into();
        if self.stays.val() {
            self.stepping.next = self.every_bit.val();
        }
        self.position.d.next = self.landing.val() & !self.stepping.val()
            | self.reader.following.val() & self.stepping.val();

        // Editing the word in hand.
        self.edited.next = 0.into();
        if self.orders.edit.val() != Edit::Keep {
            self.edited.next = self.reader.at.spot.val();
        }
        self.code[0].next = self.orders.edit.val() == Edit::Live;
        self.code[1].next = self.orders.edit.val() == Edit::Free
            || (self.orders.edit.val() == Edit::Live && self.paint.val());
        for i in 0..2 {
            if self.orders.start_clearing.val() {
                self.held[i].d.next = 0.into();
            } else if self.orders.take.val() && self.code[i].val() {
                self.held[i].d.next = self.stored[i].val() | self.edited.val();
            } else if self.orders.take.val() {
                self.held[i].d.next = self.stored[i].val() & !self.edited.val();
            }
        }
        if self.orders.start_clearing.val() {
            self.held_word.d.next = self.last_to_clear.val();
        } else if self.orders.clear.val() {
            self.held_word.d.next = self.held_word.q.val() - 1;
        } else if self.orders.take.val() {
            self.held_word.d.next = self.word.val();
        }
        self.cleared.next = self.held_word.q.val();
        self.held_live.next = self.held[0].q.val();
        self.held_second.next = self.held[1].q.val();
        self.marks.write.next = self.orders.write.val() || self.orders.clear.val();
        self.marks.write_address.next = self.held_word.q.val();
        self.marks.write_data.next =
            self.held[1].q.val() << self.plane.val() | self.held[0].q.val();

        // Linking an extent: the word before it learns where it ends, and its last word how long it is.
        self.crosses.next = self.orders.link.val()
            && self.orders.low.val() >> self.place_bits.val()
                != self.position.q.val() >> self.place_bits.val();
        // Links and leads that do not count are read all the same, so clearing gives each some value.
        self.links.write.next = self.crosses.val() || self.orders.clear.val();
        if self.orders.clear.val() {
            self.links.write_address.next = self.held_word.q.val();
        } else if self.ragged.val() && self.orders.low.val().get_bit(self.before_bit.val()) {
            self.links.write_address.next = self.last_word.val();
        } else {
            self.links.write_address.next = self.orders.low.val() >> self.place_bits.val();
        }
        self.links.write_data.next = self.position.q.val();
        self.leads.write.next = self.links.write.val();
        if self.orders.clear.val() {
            self.leads.write_address.next = self.held_word.q.val();
        } else {
            self.leads.write_address.next = self.word.val();
        }
        self.leads.write_data.next = self.span.val() << 1 | self.orders.link_is_free.val();
    }
}
