use super::{address_enables::AddressEnables, detect_first::DetectFirst, grid::Layout};
use crate::kit::*;

module! {
    /// Finds the highest candidate, one address bit a cycle from the top: if any enabled address has
    /// a 1 there, those with a 0 drop out.
    pub struct Countdown(chunks: u32) {
        let Layout { column_bits, columns, rows } = Layout::of(chunks);
        let address_bits = chunks.next_power_of_two().ilog2();

        /// Rows of chunks.
        rows: Param[rows],
        /// Chunks in a row.
        columns: Param[columns],
        /// log2 of the chunks in a row.
        column_bits: Param[column_bits],
        /// Each row's or column's own number.
        number: Vec<Param<u64>> = (0..columns).map(Param::new).collect(),
        /// The step that tests the highest address bit.
        first_step: Const[1u32 << address_bits, address_bits + 1],
        /// The mask that lets no column drop out.
        every_column: Const[u64::MAX, columns],
        /// Starts a search. The next must wait until the edge after done.
        pub load: In<bool>,
        /// One bit an address: it is a candidate. All are 0 except with load.
        pub candidates: In<Wide>[chunks],
        /// High for one cycle, as many cycles after load as an address has bits.
        pub done: Out<bool>,
        /// With done: there was a candidate.
        pub found: Out<bool>,
        /// With found: the highest candidate.
        pub address: Out[address_bits],
        /// One-hot: the address bit under test, shifted up by one. Bit 0 means done.
        step: Reg[address_bits + 1] => 0,
        /// The address bits that are decided so far.
        decided: Reg[address_bits],
        /// The rows in which the bit under test is 1.
        one_rows: Local[rows],
        /// The columns in which the bit under test is 1.
        one_columns: Local[columns],
        /// The addresses still in the running.
        enables: AddressEnables[chunks],
        /// Looks for an enabled address with a 1 in the bit under test.
        tree: DetectFirst[chunks],
    }
}

impl Logic for Countdown {
    #[hdl_gen]
    fn update(&mut self) {
        for r in 0..self.rows.val() {
            self.one_rows.next = self.one_rows.val().replace_bit(
                r,
                ((self.step.q.val() >> (self.column_bits.val() + 1)) & self.number[r].val()).any(),
            );
        }
        for c in 0..self.columns.val() {
            self.one_columns.next = self
                .one_columns
                .val()
                .replace_bit(c, ((self.step.q.val() >> 1) & self.number[c].val()).any());
        }
        self.tree.enabled.next = self.enables.enabled.val();
        self.tree.one_rows.next = self.one_rows.val();
        self.tree.one_columns.next = self.one_columns.val();

        // With no bit under test nothing is kept, which clears the enables for the next load.
        self.enables.candidates.next = self.candidates.val();
        self.enables.drop_rows.next = 0.into();
        self.enables.keep_columns.next = self.every_column.val();
        if !(self.step.q.val() >> 1).any() {
            self.enables.keep_columns.next = 0.into();
        } else if self.tree.any_one.val() {
            if (self.step.q.val() >> (self.column_bits.val() + 1)).any() {
                self.enables.drop_rows.next = !self.one_rows.val();
            } else {
                self.enables.keep_columns.next = self.one_columns.val();
            }
        }

        self.step.d.next = self.step.q.val() >> 1;
        self.decided.d.next = self.decided.q.val() << 1 | self.tree.any_one.val();
        if self.load.val() {
            self.step.d.next = self.first_step.val();
        }
        self.done.next = self.step.q.val().get_bit(0);
        self.found.next = self.tree.any_enabled.val();
        self.address.next = self.decided.q.val();
    }
}
