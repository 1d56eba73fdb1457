use hwalloc_spec::Config;

use super::{
    grid::{Grid, Layout},
    thermometer::Thermometer,
};
use crate::kit::*;

module! {
    /// Inverts a range of chunks, one cycle after it is given. The range may run past the end.
    pub struct Inverters(config: &Config) {
        let Layout { column_bits, columns, rows } = Layout::of(config.blocks());
        let position_bits = config.levels() + 1;
        let row_bits = position_bits - column_bits;

        /// log2 of the chunks in a row.
        column_bits: Param[column_bits],
        /// The range's first chunk.
        pub first: In[config.levels()],
        /// The range's last chunk.
        pub last: In[position_bits],
        /// One bit a chunk: it is used.
        pub used: In<Wide>[config.blocks()],
        /// The vector with the range inverted.
        pub inverted: Out<Wide>[config.blocks()],
        /// Some chunk in the range is free.
        pub holds_free: Out<bool>,
        /// The rows above the range's first.
        after_first_row: Local[rows],
        /// The rows above the range's last.
        after_last_row: Local[rows],
        /// The columns above that of the range's last chunk.
        after_last_column: Local[columns],
        /// The rows that the range touches.
        covered: Local[rows],
        /// The range's first row, and its whole rows after that.
        head_rows: Reg[rows],
        /// The range's whole rows, and its last row.
        tail_rows: Reg[rows],
        /// The columns that the range takes of its first row.
        head_columns: Reg[columns],
        /// The columns that the range takes of its last row.
        tail_columns: Reg[columns],
        /// The rows from the first chunk's up.
        first_row: Thermometer[row_bits, rows],
        /// The rows from the last chunk's up.
        last_row: Thermometer[row_bits, rows],
        /// The columns from the first chunk's up.
        first_column: Thermometer[column_bits, columns],
        /// The columns from the last chunk's up.
        last_column: Thermometer[column_bits, columns],
        /// The range, with one bit a chunk.
        range: Grid[config.blocks()],
    }
}

impl Logic for Inverters {
    #[hdl_gen]
    fn update(&mut self) {
        self.first_row.position.next = self.first.val() >> self.column_bits.val();
        self.last_row.position.next = self.last.val() >> self.column_bits.val();
        self.first_column.position.next = self.first.val();
        self.last_column.position.next = self.last.val();
        self.after_first_row.next = self.first_row.onward.val() << 1;
        self.after_last_row.next = self.last_row.onward.val() << 1;
        self.after_last_column.next = self.last_column.onward.val() << 1;

        // The first row is a head, the last a tail, and those between are both. A lone row is a head.
        self.covered.next = self.first_row.onward.val() & !self.after_last_row.val();
        self.tail_rows.d.next = self.covered.val() & self.after_first_row.val();
        self.head_rows.d.next =
            self.covered.val() & !(self.after_first_row.val() & self.last_row.onward.val());
        self.tail_columns.d.next = !self.after_last_column.val();
        self.head_columns.d.next = self.first_column.onward.val();
        if self.first_row.position.val() == self.last_row.position.val() {
            self.head_columns.d.next =
                self.first_column.onward.val() & !self.after_last_column.val();
        }

        self.range.head_rows.next = self.head_rows.q.val();
        self.range.tail_rows.next = self.tail_rows.q.val();
        self.range.head_columns.next = self.head_columns.q.val();
        self.range.tail_columns.next = self.tail_columns.q.val();
        self.inverted.next = self.used.val() ^ self.range.cells.val();
        self.holds_free.next = (self.range.cells.val() & !self.used.val()).any();
    }
}
