use crate::kit::*;

/// The chunks as a square. Decoding rows and columns leaves one LUT a chunk, not a comparator.
#[derive(Clone, Copy)]
pub struct Layout {
    pub column_bits: u32,
    pub columns: u32,
    pub rows: u32,
}

impl Layout {
    pub fn of(chunks: u32) -> Self {
        let column_bits = chunks.next_power_of_two().ilog2().div_ceil(2).max(1);
        Self { column_bits, columns: 1 << column_bits, rows: chunks.div_ceil(1 << column_bits) }
    }
}

module! {
    /// Spreads row and column lines over the chunks, with four inputs to each. A row that is both a
    /// head and a tail is set throughout.
    pub struct Grid(chunks: u32) {
        let Layout { columns, rows, .. } = Layout::of(chunks);

        /// Chunks in a row.
        columns: Param[columns],
        /// The highest row.
        top: Param[rows - 1],
        /// The mask of every column.
        whole_row: Const[u64::MAX, columns],
        /// The rows that are heads.
        pub head_rows: In[rows],
        /// The columns that are set in a head row.
        pub head_columns: In[columns],
        /// The rows that are tails.
        pub tail_rows: In[rows],
        /// The columns that are set in a tail row.
        pub tail_columns: In[columns],
        /// One bit a chunk: its row and column lines set it.
        pub cells: Out<Wide>[chunks],
        /// The chunks that are set, a row at a time.
        row: Vec<Local> = (0..rows).map(|_| Local::new(columns)).collect(),
    }
}

impl Logic for Grid {
    #[hdl_gen]
    fn update(&mut self) {
        for r in 0..self.row.len() {
            if self.head_rows.val().get_bit(r) && self.tail_rows.val().get_bit(r) {
                self.row[r].next = self.whole_row.val();
            } else if self.head_rows.val().get_bit(r) {
                self.row[r].next = self.head_columns.val();
            } else if self.tail_rows.val().get_bit(r) {
                self.row[r].next = self.tail_columns.val();
            } else {
                self.row[r].next = 0.into();
            }
        }
        self.cells.next = 0.into();
        for r in 0..self.row.len() {
            self.cells.next =
                self.cells.val() << self.columns.val() | self.row[self.top.val() - r].val();
        }
    }
}
