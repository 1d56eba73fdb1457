use hwalloc_spec::Config;

use super::{
    grid::{Grid, Layout},
    thermometer::Thermometer,
};
use crate::kit::*;

#[derive(LogicBlock)]
pub struct Inverters {
    about: About,
    column_bits: Param,
    pub clk: In<bool>,
    pub first: In,
    pub last: In,
    pub used: In<Wide>,
    pub inverted: Out<Wide>,
    pub holds_free: Out<bool>,
    first_row: Thermometer,
    last_row: Thermometer,
    first_column: Thermometer,
    last_column: Thermometer,
    after_first_row: Local,
    after_last_row: Local,
    after_last_column: Local,
    covered: Local,
    head_rows: Reg,
    tail_rows: Reg,
    head_columns: Reg,
    tail_columns: Reg,
    range: Grid,
}

impl Inverters {
    pub fn new(config: &Config) -> Self {
        let Layout { column_bits, columns, rows } = Layout::of(config.blocks());
        let position_bits = config.levels() + 1;
        let row_bits = position_bits - column_bits;
        Self {
            about: About::new(
                "inverters",
                "One cycle after first and last, inverted is used with those chunks inverted, and holds_free\n\
                 says whether any of them is free. The range may run past the end.",
            ),
            column_bits: column_bits.into(),
            clk: In::default(),
            first: In::new(config.levels()),
            last: In::new(position_bits),
            used: In::new(config.blocks()),
            inverted: Out::new(config.blocks()),
            holds_free: Out::default(),
            first_row: Thermometer::new(row_bits, rows),
            last_row: Thermometer::new(row_bits, rows),
            first_column: Thermometer::new(column_bits, columns),
            last_column: Thermometer::new(column_bits, columns),
            after_first_row: Local::new(rows),
            after_last_row: Local::new(rows),
            after_last_column: Local::new(columns),
            covered: Local::new(rows),
            head_rows: Reg::new(rows),
            tail_rows: Reg::new(rows),
            head_columns: Reg::new(columns),
            tail_columns: Reg::new(columns),
            range: Grid::new(config.blocks()),
        }
    }
}

impl Logic for Inverters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, head_rows, tail_rows, head_columns, tail_columns);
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
