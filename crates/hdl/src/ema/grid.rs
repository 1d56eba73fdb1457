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

#[derive(LogicBlock)]
pub struct Grid {
    about: About,
    columns: Param,
    top: Param,
    whole_row: Const,
    pub head_rows: In,
    pub head_columns: In,
    pub tail_rows: In,
    pub tail_columns: In,
    pub cells: Out<Wide>,
    row: Vec<Local>,
}

impl Grid {
    pub fn new(chunks: u32) -> Self {
        let Layout { columns, rows, .. } = Layout::of(chunks);
        Self {
            about: About::new(
                "grid",
                "Spreads row and column lines over the chunks, with four inputs to each. A head row takes\n\
                 head_columns, a tail row takes tail_columns, and a row that is both is set throughout.",
            ),
            columns: columns.into(),
            top: (rows - 1).into(),
            whole_row: Const::new(u64::MAX, columns),
            head_rows: In::new(rows),
            head_columns: In::new(columns),
            tail_rows: In::new(rows),
            tail_columns: In::new(columns),
            cells: Out::new(chunks),
            row: (0..rows).map(|_| Local::new(columns)).collect(),
        }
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
