use super::{address_enables::AddressEnables, detect_first::DetectFirst, grid::Layout};
use crate::kit::*;

#[derive(LogicBlock)]
pub struct Countdown {
    about: About,
    rows: Param,
    columns: Param,
    column_bits: Param,
    /// Each row's or column's own number.
    number: Vec<Param<u64>>,
    first_step: Const,
    every_column: Const,
    pub clk: In<bool>,
    pub rst: In<bool>,
    pub load: In<bool>,
    pub candidates: In<Wide>,
    pub done: Out<bool>,
    pub found: Out<bool>,
    pub address: Out,
    /// One-hot: the address bit under test, shifted up by one. Bit 0 means done.
    step: Reg,
    decided: Reg,
    one_rows: Local,
    one_columns: Local,
    enables: AddressEnables,
    tree: DetectFirst,
}

impl Countdown {
    pub fn new(chunks: u32) -> Self {
        let Layout { column_bits, columns, rows } = Layout::of(chunks);
        let address_bits = chunks.next_power_of_two().ilog2();
        Self {
            about: About::new(
                "countdown",
                "Finds the highest candidate, one address bit a cycle from the top: if any enabled address has\n\
                 a 1 there, those with a 0 drop out. candidates must be 0 except with load. done is high for one\n\
                 cycle, after as many as an address has bits. A load must wait until the edge after that.",
            ),
            rows: rows.into(),
            columns: columns.into(),
            column_bits: column_bits.into(),
            number: (0..u64::from(columns)).map(Param::from).collect(),
            first_step: Const::new(1u32 << address_bits, address_bits + 1),
            every_column: Const::new(u64::MAX, columns),
            clk: In::default(),
            rst: In::default(),
            load: In::default(),
            candidates: In::new(chunks),
            done: Out::default(),
            found: Out::default(),
            address: Out::new(address_bits),
            step: Reg::new(address_bits + 1),
            decided: Reg::new(address_bits),
            one_rows: Local::new(rows),
            one_columns: Local::new(columns),
            enables: AddressEnables::new(chunks),
            tree: DetectFirst::new(chunks),
        }
    }
}

impl Logic for Countdown {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, step, decided);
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
        self.enables.clk.next = self.clk.val();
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
        if self.rst.val() {
            self.step.d.next = 0.into();
        }
        self.done.next = self.step.q.val().get_bit(0);
        self.found.next = self.tree.any_enabled.val();
        self.address.next = self.decided.q.val();
    }
}
